package org.skylike.core.subset;

import java.lang.invoke.MethodHandles;
import org.skylike.core.lanes.Lanes;

/**
 * The arithmetic on one subset, in every lane at once. Offsets and sizes count whole elements, each
 * of which is one number per lane. Matrices are row-major with {@code size} columns.
 */
interface BlockKernels {
  static BlockKernels of(Lanes lanes) {
    return lanes.kernel(
        MethodHandles.lookup(), BlockKernels.class, "VectorBlockKernels", ScalarBlockKernels::new);
  }

  /**
   * Overwrites the lower triangle with its Cholesky factor L, except that the diagonal is left
   * undefined. Rows past {@code size} are right-hand sides b, and become L⁻¹b. Both sizes are
   * multiples of 4.
   *
   * @param pivots on entry the least that each conditional variance can be, which guards against
   *     rounding; on return 1/L_ii
   */
  void factor(double[] matrix, int size, int rows, double[] pivots);

  /**
   * The {@link Block#ROWS} rows of L⁻¹ before row {@code end}, column by column, each scaled to a
   * given diagonal. An entry is rounded as it is found, so that those to its left make up for it
   * (Babai 1986). Its error then counts only for what they cannot predict of its value.
   *
   * @param rounders for each column, what is added and taken away again to round it
   */
  void invertRows(
      double[] matrix,
      int size,
      int end,
      double[] pivots,
      double[] rounders,
      double[] diagonals,
      double[] inverse);

  /** Copies some elements, but only their lanes from {@code firstLane} on. Places count numbers. */
  void copyLanes(double[] from, int start, int count, int firstLane, double[] to, int at);

  /** Writes each of some numbers into those lanes of an element, {@code step} after the last. */
  void spreadLanes(double[] numbers, int firstLane, double[] to, int at, int step);

  /** The largest size before the diagonal in each of those rows. */
  void findLargest(double[] inverse, int end, double[] largest);
}
