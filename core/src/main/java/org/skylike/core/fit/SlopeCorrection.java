package org.skylike.core.fit;

import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.linalg.Matrices;

/**
 * What the {@link ControlVariate} does to g, the slope of ln|M| that a round's realizations
 * measure.
 *
 * @param shift is added to their mean; empty if there is no control variate
 * @param scatter the Monte Carlo covariance of g/2 after that
 */
public record SlopeCorrection(double[] shift, double[][] scatter) {
  public static final SlopeCorrection NONE = new SlopeCorrection(new double[0], new double[0][]);

  public boolean isPresent() {
    return shift.length > 0;
  }

  /** The slope, from the plain mean. */
  double[] appliedTo(double[] slope) {
    return isPresent() ? MathArrays.ebeAdd(slope, shift) : slope;
  }

  /** The covariance of g/2. That of a plain mean is known, and is the Fisher matrix over m. */
  RealMatrix scatter(RoundPlan plan, RealMatrix fisher) {
    return isPresent()
        ? Matrices.of(scatter)
        : fisher.scalarMultiply(plan.isExact() ? 0 : 1.0 / plan.realizations());
  }
}
