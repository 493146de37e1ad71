package org.skylike.core.signal;

import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * The Jacobi polynomials P^(a,b) of degree ℓ − (a + b)/2 that carry a correlation between two
 * spins, with the factor that each ℓ needs.
 */
public enum Jacobi {
  /** Legendre's, between two temperatures. */
  SCALAR(0, 0),
  /** Between temperature and Q + iU. */
  MIXED(2, 2),
  /** Between Q + iU and its conjugate. */
  SUM(0, 4),
  /** Between Q + iU and itself. */
  DIFFERENCE(4, 0);

  private final int a;
  private final int b;

  Jacobi(int a, int b) {
    this.a = a;
    this.b = b;
  }

  /** The one that takes the same values, up to (−1)^ℓ, at the antipode. */
  Jacobi mirrored() {
    return a == b ? this : this == SUM ? DIFFERENCE : SUM;
  }

  int firstMultipole() {
    return (a + b) / 2;
  }

  /** The value at zero angle, with the factor of its ℓ. */
  double peak(int l) {
    double peak = CombinatoricsUtils.binomialCoefficientDouble(l - firstMultipole() + a, a);
    return this == MIXED ? peak * Math.sqrt((l + 2.0) * (l + 1) / (l * (l - 1.0))) : peak;
  }

  /**
   * Takes the polynomials, as shares of their peak, from ℓ to ℓ + 1. The recurrence runs on their
   * differences, which keeps its precision at small angles.
   *
   * @param versine 1 − cos θ
   * @param steps from ℓ − 1 to ℓ
   */
  void advance(int l, double[] versine, double[] steps, double[] values) {
    double n = l - firstMultipole();
    double twice = 2 * n + a + b;
    double below = (n + a + b + 1) * (n + a + 1);
    double kept = n == 0 ? 0 : n * (n + b) * (twice + 2) / (below * twice);
    double bend = (twice + 1) * (twice + 2) / (2 * below);
    for (int i = 0; i < steps.length; i++) {
      steps[i] = kept * steps[i] - bend * versine[i] * values[i];
      values[i] += steps[i];
    }
  }
}
