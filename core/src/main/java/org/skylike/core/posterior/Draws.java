package org.skylike.core.posterior;

import java.util.List;

/**
 * Draws from a posterior.
 *
 * @param points of all the free parameters; an unconstrained one stays at its reported value
 * @param deltas −2 ln(L/L_max) at each, with the priors
 * @param effective how many independent draws they are worth
 */
public record Draws(List<double[]> points, double[] deltas, double effective) {
  /** One parameter's values, in rising order. */
  public double[] sorted(int parameter) {
    return points.stream().mapToDouble(point -> point[parameter]).sorted().toArray();
  }
}
