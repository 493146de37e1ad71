package org.skylike.core.subset;

import static org.skylike.core.subset.Block.ROWS;
import static org.skylike.core.subset.FactorRows.TILE;

/** The plain twin of {@link VectorRowKernels}. */
final class ScalarRowKernels implements RowKernels {
  @Override
  public void apply(FactorRows rows, double[] x, double[] out, double[] norms, Scratch scratch) {
    applyByLane(rows, x, out, norms, scratch);
  }

  @Override
  public void applyByLane(
      FactorRows rows, double[] x, double[] out, double[] norms, Scratch scratch) {
    rows.unpack(scratch.entries());
    for (int lane = 0; lane < norms.length; lane++) {
      for (int r = 0; r < ROWS; r += 4) {
        norms[lane] += applyFour(rows, scratch.entries(), r, x, out, lane, norms.length);
      }
    }
  }

  /** Four rows at once keep four sums in flight. */
  private static double applyFour(
      FactorRows rows, double[] g, int r, double[] x, double[] out, int lane, int width) {
    int[] places = rows.block().places();
    double y0 = 0;
    double y1 = 0;
    double y2 = 0;
    double y3 = 0;
    for (int c = 0; c < places.length; c++) {
      double value = x[places[c] * width + lane];
      int at = FactorRows.place(r, c);
      y0 += g[at] * value;
      y1 += g[at + TILE] * value;
      y2 += g[at + 2 * TILE] * value;
      y3 += g[at + 3 * TILE] * value;
    }
    double z0 = y0 * rows.step(r) * rows.step(r);
    double z1 = y1 * rows.step(r + 1) * rows.step(r + 1);
    double z2 = y2 * rows.step(r + 2) * rows.step(r + 2);
    double z3 = y3 * rows.step(r + 3) * rows.step(r + 3);
    for (int c = 0; c < places.length; c++) {
      int at = FactorRows.place(r, c);
      out[places[c] * width + lane] +=
          (g[at] * z0 + g[at + TILE] * z1) + (g[at + 2 * TILE] * z2 + g[at + 3 * TILE] * z3);
    }
    return y0 * z0 + y1 * z1 + y2 * z2 + y3 * z3;
  }
}
