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

  /** The scatter of the worse end of a parameter's 95% interval, in halves of its 68% interval. */
  double tailError(int parameter) {
    double[] sorted = sorted(parameter);
    double perShare = Math.max(span(sorted, 0.015, 0.035), span(sorted, 0.965, 0.985)) / 0.02;
    return perShare * Math.sqrt(0.025 * 0.975 / effective) / (span(sorted, 0.16, 0.84) / 2);
  }

  private static double span(double[] sorted, double from, double to) {
    return Marginal.quantile(sorted, to) - Marginal.quantile(sorted, from);
  }
}
