package org.skylike.core.subset;

import java.lang.invoke.MethodHandles;
import org.skylike.core.lanes.Lanes;

/** The product of one block's rows of G with a batch. */
interface RowKernels {
  /** Lanes that are not vectorised get vectors along the rows, if this JVM has any. */
  static RowKernels of(Lanes lanes) {
    return lanes
        .simd()
        .kernel(
            MethodHandles.lookup(),
            RowKernels.class,
            "VectorRowKernels",
            unused -> new ScalarRowKernels());
  }

  /**
   * Workspace for one thread.
   *
   * @param entries for {@link FactorRows#unpack}
   * @param sums for G x
   * @param values for one lane's values at a block's places
   */
  record Scratch(double[] entries, double[] sums, double[] values) {
    static Scratch forColumns(int columns) {
      int entries = FactorRows.entries(columns);
      return new Scratch(
          new double[entries],
          new double[Block.ROWS * Lanes.MAX_WIDTH],
          new double[entries / Block.ROWS]);
    }
  }

  /** Adds GᵀG x to {@code out}, and |G x|² to the norm of each lane. */
  void apply(FactorRows rows, double[] x, double[] out, double[] norms, Scratch scratch);

  /** The same for lanes that are not vectorised. */
  void applyByLane(FactorRows rows, double[] x, double[] out, double[] norms, Scratch scratch);
}
