package org.skylike.core.solve;

/**
 * When a solve may stop: once the estimated error of χ² is under {@code absolute}, or under {@code
 * relative} times what the solve has added to χ².
 *
 * @param maxIterations steps after which it has failed
 * @param strictness it goes on to an absolute error so many times smaller, as far as those allow
 */
public record Tolerance(double absolute, double relative, int maxIterations, double strictness) {
  /** The error of any χ² that is reported. */
  public static final double CHI_SQUARED = 0.01;

  /** Doubles carry χ² no further than this. */
  private static final double ROUNDING = 1e-13;

  public Tolerance(double absolute, double relative, int maxIterations) {
    this(absolute, relative, maxIterations, 1);
  }

  /** For results: χ² to {@link #CHI_SQUARED}. */
  public static Tolerance accurate(int maxIterations) {
    return new Tolerance(CHI_SQUARED, ROUNDING, maxIterations);
  }

  /** For a χ² that will be multiplied by a factor. */
  public Tolerance tightened(double factor) {
    return new Tolerance(absolute / factor, relative, maxIterations, strictness);
  }

  Tolerance withStrictness(double factor) {
    return new Tolerance(absolute, relative, maxIterations, factor);
  }

  /** The error at which a solve that has taken some steps and added this much to χ² does stop. */
  double wanted(int steps, double gained) {
    return steps < maxIterations
        ? Math.max(absolute / strictness, relative * gained)
        : allowed(gained);
  }

  /** The error at which a solve that has added this much to χ² may stop. */
  public double allowed(double gained) {
    return Math.max(absolute, relative * gained);
  }
}
