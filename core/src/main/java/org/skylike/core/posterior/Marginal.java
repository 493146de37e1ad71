package org.skylike.core.posterior;

import org.jspecify.annotations.Nullable;

/**
 * What the posterior says of one parameter, with the others marginalised.
 *
 * @param interval68 central, or from the bound if the parameter has a limit; as is the other
 * @param bound the nearer one, if the posterior comes near it
 */
public record Marginal(
    double median, Interval interval68, Interval interval95, @Nullable Bound bound) {
  private static final double ONE_SIGMA = 0.6827;

  public record Interval(double lower, double upper) {}

  /**
   * A bound that the posterior comes near.
   *
   * @param deltaChiSquared how much worse the best point on it is than the maximum
   * @param ofModel whether it is merely where the model's range ends, and so no physics
   */
  public record Bound(double value, boolean upper, double deltaChiSquared, boolean ofModel) {
    /** A bound that is excluded by less than 2σ is met. */
    private static final double MET = 4;

    public boolean isMet() {
      return deltaChiSquared < MET;
    }

    boolean makesLimit() {
      return isMet() && !ofModel;
    }
  }

  /** That of some samples, in rising order. */
  public static Marginal of(double[] sorted, @Nullable Bound bound) {
    return new Marginal(
        quantile(sorted, 0.5),
        interval(sorted, ONE_SIGMA, bound),
        interval(sorted, 0.95, bound),
        bound);
  }

  /**
   * Whether the posterior meets a physical bound, so that the far end of an interval is a limit.
   */
  public boolean isLimit() {
    return bound != null && bound.makesLimit();
  }

  static double quantile(double[] sorted, double share) {
    double position = share * (sorted.length - 1);
    int below = Math.min(sorted.length - 2, (int) position);
    return sorted[below] + (position - below) * (sorted[below + 1] - sorted[below]);
  }

  private static Interval interval(double[] sorted, double share, @Nullable Bound bound) {
    if (bound == null || !bound.makesLimit()) {
      return new Interval(quantile(sorted, (1 - share) / 2), quantile(sorted, (1 + share) / 2));
    }
    return bound.upper()
        ? new Interval(quantile(sorted, 1 - share), bound.value())
        : new Interval(bound.value(), quantile(sorted, share));
  }
}
