package org.skylike.core.posterior;

import java.util.List;

/**
 * −2 ln(L/L_max), priors included, on a grid over one or two parameters.
 *
 * @param nodes each holds a value for each of the names
 * @param deltas one for each node
 * @param calibrated false for the Gaussian of the Fisher matrix
 */
public record LikelihoodSurface(
    List<String> names, List<double[]> nodes, double[] deltas, boolean calibrated) {}
