package org.skylike.core.fit;

import java.util.Arrays;
import org.apache.commons.math3.linear.RealMatrix;
import org.skylike.core.linalg.Matrices;

/** Turns a Fisher matrix into errors, also where some direction has no information. */
final class Errors {
  /** Information along an axis under which the error exceeds a thousand times the scale. */
  private static final double NONE = 1e-6;

  /** A parameter takes part in a blind direction if that moves it by this much of its scale. */
  private static final double TAKES_PART = 1e-3;

  /** The most by which the data's curvature is taken to differ from the expected one. */
  private static final double MOST_BENT = 3;

  private Errors() {}

  /**
   * The errors at a maximum.
   *
   * @param ofSlope the Monte Carlo covariance of the slope of ln L
   * @param curvature the Hessian of −ln L, which turns an error of the slope into one of the
   *     maximum
   */
  static Estimate estimate(
      Domain domain,
      RoundPlan plan,
      double[] maximum,
      RealMatrix fisher,
      RealMatrix ofSlope,
      RealMatrix curvature,
      double fisherError) {
    RealMatrix information = fisher.add(domain.priorPrecision());
    RealMatrix covariance = pseudoInverse(information, plan.axes());

    RealMatrix scatter =
        Matrices.sandwich(response(information, curvature.subtract(fisher), plan.axes()), ofSlope);
    boolean[] known = areConstrained(information, plan.axes(), domain.scales(maximum));
    double[] sigma = new double[maximum.length];
    double[] monteCarlo = new double[maximum.length];
    Arrays.fill(sigma, Double.POSITIVE_INFINITY);
    Arrays.fill(monteCarlo, Double.POSITIVE_INFINITY);
    for (int i = 0; i < maximum.length; i++) {
      if (known[i]) {
        sigma[i] = Math.sqrt(covariance.getEntry(i, i));
        monteCarlo[i] = Math.sqrt(Math.max(0, scatter.getEntry(i, i)));
      }
    }
    return new Estimate(
        maximum, covariance.getData(), sigma, monteCarlo, scatter.getData(), fisherError / 2);
  }

  /**
   * The inverse of the information plus an excess. On a bound that sum need not be positive, so it
   * is kept within a factor of the information.
   */
  private static RealMatrix response(
      RealMatrix information, RealMatrix excess, double[][] axisRows) {
    RealMatrix axes = Matrices.of(axisRows);
    RealMatrix whitener =
        Matrices.product(
            Matrices.mapEigenvalues(
                Matrices.sandwich(axes, information), v -> v > NONE ? 1 / Math.sqrt(v) : 0),
            axes);
    return Matrices.sandwich(
        whitener.transpose(),
        Matrices.mapEigenvalues(
            Matrices.sandwich(whitener, excess),
            v -> 1 / Math.max(1 / MOST_BENT, Math.min(MOST_BENT, 1 + v))));
  }

  /** For each parameter, whether it takes no part in any direction without information. */
  static boolean[] areConstrained(RealMatrix information, double[][] axisRows, double[] scales) {
    RealMatrix axes = Matrices.of(axisRows);
    RealMatrix blind =
        Matrices.sandwich(
            axes.transpose(),
            Matrices.mapEigenvalues(Matrices.sandwich(axes, information), v -> v > NONE ? 0 : 1));
    boolean[] known = new boolean[scales.length];
    for (int i = 0; i < known.length; i++) {
      known[i] = blind.getEntry(i, i) <= Math.pow(TAKES_PART * scales[i], 2);
    }
    return known;
  }

  /** The inverse over the directions that hold information. */
  static RealMatrix pseudoInverse(RealMatrix information, double[][] axisRows) {
    RealMatrix axes = Matrices.of(axisRows);
    return Matrices.sandwich(
        axes.transpose(),
        Matrices.mapEigenvalues(Matrices.sandwich(axes, information), v -> v > NONE ? 1 / v : 0));
  }
}
