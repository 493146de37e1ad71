package org.skylike.core.fit;

import java.util.stream.IntStream;

/**
 * The maximum of the likelihood with the priors, and its errors.
 *
 * @param covariance the inverse of the Fisher matrix with the priors, leaving out any direction
 *     without information
 * @param sigma marginal errors; infinite for a parameter that moves along such a direction
 * @param monteCarloError how far each value would move with other realizations
 * @param monteCarloCovariance that of all of them; empty in a stored fit that lacks it
 * @param sigmaRelativeError of the errors themselves, as a fraction, at worst
 */
public record Estimate(
    double[] point,
    double[][] covariance,
    double[] sigma,
    double[] monteCarloError,
    double[][] monteCarloCovariance,
    double sigmaRelativeError) {
  /** The largest Monte Carlo error, in σ, among the parameters that are constrained. */
  public double precision() {
    return IntStream.range(0, point.length)
        .mapToDouble(i -> monteCarloError[i] / sigma[i])
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }
}
