package org.skylike.core.signal;

import java.lang.invoke.MethodHandles;
import org.skylike.core.lanes.Lanes;

/**
 * Writes entries of the covariance along a row, in every lane at once. Entry j starts at {@code at
 * + j * step}, so a kernel of one lane can also fill a single lane of a wider batch.
 */
public interface EntryKernels {
  static EntryKernels of(Lanes lanes) {
    return lanes.kernel(
        MethodHandles.lookup(), EntryKernels.class, "VectorEntryKernels", ScalarEntryKernels::new);
  }

  /**
   * Sets the chords between one site and each up to it, times a scale. Here the sites fill the
   * vectors, so the arrays must have room for whole ones.
   */
  void chords(double[] x, double[] y, double[] z, int site, double scale, double[] chords);

  /** Sets entries to a table's values at some positions. */
  void interpolate(
      double[] cubics, double[] positions, int count, double[] matrix, int at, int step);

  /** Sets entries to zero. */
  void clear(int count, double[] matrix, int at, int step);

  /** Adds a table's values at some positions, each times its weight. */
  void addInterpolated(
      double[] cubics,
      double[] positions,
      double[] weights,
      int count,
      double[] matrix,
      int at,
      int step);

  /** Adds numbers, each the same in all lanes. */
  void add(double[] numbers, int from, int count, double[] matrix, int at, int step);
}
