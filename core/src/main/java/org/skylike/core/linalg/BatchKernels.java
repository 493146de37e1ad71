package org.skylike.core.linalg;

import java.lang.invoke.MethodHandles;
import org.skylike.core.lanes.Lanes;

/**
 * Updates of a batch of vectors, in every lane at once. Ranges count elements, each of which is one
 * number per lane; "per lane" arrays hold one element, and a column has no lanes.
 */
public interface BatchKernels {
  static BatchKernels of(Lanes lanes) {
    return lanes.kernel(
        MethodHandles.lookup(), BatchKernels.class, "VectorBatchKernels", ScalarBatchKernels::new);
  }

  /** p = z + βp, and adds pᵀNp to {@code sums}. */
  void turn(double[] p, double[] z, double[] beta, double[] noise, double[] sums, int from, int to);

  /** r −= α (s + N p), where s is the signal's part of M p. */
  void descend(
      double[] r, double[] s, double[] p, double[] alpha, double[] noise, int from, int to);

  /** Adds columnᵀx to element {@code at} of {@code sums}. */
  void dotColumn(double[] column, double[] x, double[] sums, int at, int from, int to);

  /** x −= column × element {@code at} of {@code amounts}. */
  default void subtractColumn(
      double[] column, double[] x, double[] amounts, int at, int from, int to) {
    subtractPart(column, 0, x, amounts, at, from, to);
  }

  /** The same for the part of a column that starts at element {@code first}. */
  void subtractPart(
      double[] part, int first, double[] x, double[] amounts, int at, int from, int to);

  /** y += α x. */
  void addScaled(double[] y, double[] x, double[] alpha, int from, int to);

  /** Adds factor × Σ S_ℓ a_ℓm b_ℓm to {@code sums}, over one m from slot {@code at} on. */
  void weighProducts(
      double[] a, double[] b, int at, double[] signals, double factor, int m, double[] sums);

  /** out_ℓm = S_ℓ a_ℓm for one m, which starts at slot {@code from} and goes to slot {@code to}. */
  void filter(double[] alm, int from, double[] signals, int m, double[] out, int to);

  /** As {@link #filter}, but adds to {@code out}. */
  void addFiltered(double[] alm, int from, double[] signals, int m, double[] out, int to);

  /** Adds a_ℓm b_ℓm to element ℓ of {@code power}, over one m from slot {@code at} on. */
  void addProducts(double[] a, double[] b, int at, int m, double[] power);

  /** out += weights × x, with one weight for each element. */
  void addWeighted(double[] weights, double[] x, double[] out, int from, int to);

  /** The same, where each element of {@code out} takes that of x at its own place. */
  void addGathered(double[] weights, int[] places, double[] x, double[] out, int from, int to);

  /** The transpose of {@link #addGathered}: adds each element of x, weighted, at its own place. */
  void addScattered(double[] weights, int[] places, double[] x, double[] out, int from, int to);

  /** Adds xᵀy to {@code sums}. */
  void dot(double[] x, double[] y, double[] sums, int from, int to);
}
