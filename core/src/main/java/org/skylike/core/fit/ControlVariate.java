package org.skylike.core.fit;

import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.util.MathArrays;

/**
 * Takes from each of some samples the part that follows a companion whose mean is known to be zero.
 * The samples keep their mean, and lose most of their scatter.
 */
final class ControlVariate {
  /** With fewer samples, their scatter says too little about the error that is left. */
  static final int FEWEST = 7;

  /** A fitted coefficient counts half if it lies so many of its errors from 1. */
  private static final double DOUBT = 2;

  private ControlVariate() {}

  /**
   * Each sample plus a multiple of its companion, which is 1 unless the other samples show that
   * another does better. A sample has no say in its own multiple, so that adds no bias.
   */
  static double[] applied(double[] samples, double[] companions) {
    double[] left = MathArrays.ebeAdd(samples, companions);
    double offset = StatUtils.mean(left);
    SimpleRegression others = new SimpleRegression();
    for (int k = 0; k < left.length; k++) {
      others.addData(companions[k], left[k] - offset);
    }
    double[] result = new double[left.length];
    for (int k = 0; k < left.length; k++) {
      others.removeData(companions[k], left[k] - offset);
      double slope = others.getSlope();
      double weight = 1 / (1 + Math.pow(DOUBT * others.getSlopeStdErr() / slope, 2));
      result[k] = Double.isFinite(weight) ? left[k] - weight * slope * companions[k] : left[k];
      others.addData(companions[k], left[k] - offset);
    }
    return result;
  }

  /**
   * The chance of a mean so far from zero, for companions whose mean is zero.
   *
   * @param negligible a mean that would do no harm, such as rounding leaves
   */
  static double chance(double[] companions, double negligible) {
    double excess = Math.abs(StatUtils.mean(companions)) - negligible;
    double error = Math.sqrt(StatUtils.variance(companions) / companions.length);
    if (!(excess > 0)) {
      return Double.isNaN(excess) ? 0 : 1;
    }
    return 2
        * new TDistribution(null, companions.length - 1).cumulativeProbability(-excess / error);
  }

  /**
   * What a variance from so many samples is multiplied by, so that an offset divided by the error
   * has a variance of 1. It is that of Student's distribution.
   */
  static double widening(int samples) {
    return (samples - 1.0) / (samples - 3);
  }
}
