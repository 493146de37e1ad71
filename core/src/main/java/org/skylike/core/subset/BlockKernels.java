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

  /** The {@link Block#ROWS} rows of L⁻¹ before row {@code end}, column by column. */
  void invertRows(double[] matrix, int size, int end, double[] pivots, double[] inverse);

  /**
   * Adds GᵀG x to {@code out} and |G x|² to {@code norms}, for one block's rows of G.
   *
   * @param rows {@link Block#ROWS} coefficients for each of the places, the same in all lanes
   * @param scratch at least as long as {@code rows} and {@link Block#ROWS} elements together
   */
  void apply(
      float[] rows, int[] places, double[] x, double[] out, double[] norms, double[] scratch);
}
