package org.skylike.core.harmonic;

import java.util.Arrays;

/**
 * The weights that turn E and B into the scalar coefficients of sin²θ Q and sin²θ U.
 *
 * <p>Q + iU = −Σ (E + iB) ð²Y / N, with N² = (l + 2)! / (l − 2)!. Write ð² = W + iX. Then, with the
 * ε of {@link Recurrence} and leaving out the function of φ:
 *
 * <pre>
 * sin²θ W λ(l) = (l+1)(l+2) ε(l) ε(l−1) λ(l−2) + l(l−1) ε(l+1) ε(l+2) λ(l+2)
 *              + 2 (l−1)(l+2) (3m² − l(l+1)) / ((2l−1)(2l+3)) λ(l)
 * sin²θ X λ(l) = 2 [(l−1) ε(l+1) λ(l+1) − (l+2) ε(l) λ(l−1)] ∂/∂φ
 * </pre>
 *
 * <p>A table of all weights would outweigh two maps' coefficients, so each order's are made when
 * they are needed, from factors that depend on one index.
 */
final class SpinCoupling {
  /** A degree reaches those from l − 2 to l + 2. */
  static final int TERMS = 5;

  private final int lmax;
  private final double[] roots;

  /** The weights of each degree, without their factors that depend on m. */
  private final double[] factors;

  SpinCoupling(int lmax) {
    this.lmax = lmax;
    roots = new double[2 * lmax + 3];
    Arrays.setAll(roots, Math::sqrt);
    factors = new double[TERMS * (lmax + 1)];
    for (int degree = 2; degree <= lmax; degree++) {
      double l = degree;
      double norm = Math.sqrt((l - 1) * l * (l + 1) * (l + 2));
      int at = TERMS * degree;
      factors[at] = -(l + 1) * (l + 2) / (norm * spread(l) * spread(l - 1));
      factors[at + 1] = -2 * (l + 2) / (norm * spread(l));
      factors[at + 2] = -2 * (l - 1) * (l + 2) / (norm * (2 * l - 1) * (2 * l + 3));
      factors[at + 3] = 2 * (l - 1) / (norm * spread(l + 1));
      factors[at + 4] = -l * (l - 1) / (norm * spread(l + 1) * spread(l + 2));
    }
  }

  /** The lowest degree of an order that spin 2 has. */
  static int lowest(int m) {
    return Math.max(m, 2);
  }

  /**
   * Writes the terms of each degree from {@link #lowest} to lmax: those of −W / N in the even
   * places, and those of X / N, with m for ∂/∂φ, in the odd ones.
   */
  void weights(int m, double[] weights) {
    int lowest = lowest(m);
    double below = root(lowest - 1, m);
    double here = root(lowest, m);
    double above = root(lowest + 1, m);
    for (int l = lowest, to = 0; l <= lmax; l++, to += TERMS) {
      double beyond = root(l + 2, m);
      int at = TERMS * l;
      weights[to] = factors[at] * here * below;
      weights[to + 1] = factors[at + 1] * here * m;
      weights[to + 2] = factors[at + 2] * (3.0 * m * m - l * (l + 1.0));
      weights[to + 3] = factors[at + 3] * above * m;
      weights[to + 4] = factors[at + 4] * above * beyond;
      below = here;
      here = above;
      above = beyond;
    }
  }

  /** The numerator of ε(l). */
  private double root(int l, int m) {
    return roots[Math.max(0, l - m)] * roots[l + m];
  }

  /** The denominator of ε(l). */
  private static double spread(double l) {
    return Math.sqrt(4 * l * l - 1);
  }
}
