package org.skylike.core.likelihood;

import java.util.List;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.solve.Bracket;

/**
 * The absolute log-determinant at one point, with the templates projected out, as a mean over
 * random probes.
 */
public record ProbedDeterminant(List<Bracket> probes) {

  /** The normal distribution function at 2σ. */
  private static final double TWO_SIGMA = 0.97725;

  /** The estimate from each probe alone. */
  public double[] byProbe() {
    return probes.stream().mapToDouble(Bracket::upper).toArray();
  }

  /** The mean of the Gauss rule, which is both the estimate and the upper end of its bracket. */
  public double value() {
    return StatUtils.mean(byProbe());
  }

  /** The mean of the Gauss–Radau rule. The bracket does not cover the scatter between probes. */
  public double lowerEnd() {
    return StatUtils.mean(probes.stream().mapToDouble(Bracket::lower).toArray());
  }

  /** The standard error of {@link #value}, from the scatter and the bracket together. */
  public double error() {
    return Math.hypot(errorOfMean(byProbe()), bracketWidth());
  }

  /** The same for the difference from another point or model, with the same mask and seed. */
  public double errorOfDifference(ProbedDeterminant other) {
    return Math.hypot(
        errorOfMean(MathArrays.ebeSubtract(byProbe(), other.byProbe())),
        Math.max(bracketWidth(), other.bracketWidth()));
  }

  public int iterations() {
    return probes.stream().mapToInt(Bracket::iterations).sum();
  }

  private double bracketWidth() {
    return value() - lowerEnd();
  }

  /** Widened by Student's t, so that twice it covers 95% although the scatter is only estimated. */
  private static double errorOfMean(double[] values) {
    double widening =
        new TDistribution(null, values.length - 1).inverseCumulativeProbability(TWO_SIGMA) / 2;
    return widening * Math.sqrt(StatUtils.variance(values) / values.length);
  }
}
