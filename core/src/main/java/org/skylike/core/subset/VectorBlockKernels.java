package org.skylike.core.subset;

import static jdk.incubator.vector.VectorOperators.F2D;
import static org.skylike.core.subset.Block.ROWS;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.skylike.core.lanes.Species;

/**
 * {@link BlockKernels} on the Vector API. Sums are unrolled into named variables, because only
 * those stay in registers.
 */
final class VectorBlockKernels implements BlockKernels {
  private static final VectorSpecies<Double> SPECIES = Species.of(MethodHandles.lookup());
  private static final int W = SPECIES.length();
  private static final VectorSpecies<Float> FLOATS =
      VectorSpecies.of(float.class, VectorShape.forBitSize(W * Float.SIZE));

  @Override
  public void factor(double[] matrix, int size, int rows, double[] pivots) {
    int stride = size * W;
    for (int i = 0; i < rows; i += 4) {
      for (int j = 0; j < Math.min(i + 4, size); j += 2) {
        subtractProducts(matrix, i * stride, j * stride, stride, j * W);
        if (j >= i) {
          invertPivot(matrix, j * stride + j * W, pivots, j * W);
        }
        scaleColumn(matrix, i * stride + j * W, stride, pivots, j * W);
        eliminate(matrix, i * stride + j * W, stride, (j + 1) * stride + j * W);
        if (j >= i) {
          invertPivot(matrix, (j + 1) * (stride + W), pivots, (j + 1) * W);
        }
        scaleColumn(matrix, i * stride + (j + 1) * W, stride, pivots, (j + 1) * W);
      }
    }
  }

  /** Takes from a 4×2 tile the products of its rows and its columns' rows, left of the tile. */
  private static void subtractProducts(double[] m, int rows, int others, int stride, int length) {
    DoubleVector a0 = splat(0);
    DoubleVector a1 = splat(0);
    DoubleVector a2 = splat(0);
    DoubleVector a3 = splat(0);
    DoubleVector b0 = splat(0);
    DoubleVector b1 = splat(0);
    DoubleVector b2 = splat(0);
    DoubleVector b3 = splat(0);
    for (int k = 0; k < length; k += W) {
      DoubleVector first = load(m, others + k);
      DoubleVector second = load(m, others + stride + k);
      DoubleVector row0 = load(m, rows + k);
      a0 = row0.fma(first, a0);
      b0 = row0.fma(second, b0);
      DoubleVector row1 = load(m, rows + stride + k);
      a1 = row1.fma(first, a1);
      b1 = row1.fma(second, b1);
      DoubleVector row2 = load(m, rows + 2 * stride + k);
      a2 = row2.fma(first, a2);
      b2 = row2.fma(second, b2);
      DoubleVector row3 = load(m, rows + 3 * stride + k);
      a3 = row3.fma(first, a3);
      b3 = row3.fma(second, b3);
    }
    int at = rows + length;
    load(m, at).sub(a0).intoArray(m, at);
    load(m, at + W).sub(b0).intoArray(m, at + W);
    load(m, at + stride).sub(a1).intoArray(m, at + stride);
    load(m, at + stride + W).sub(b1).intoArray(m, at + stride + W);
    load(m, at + 2 * stride).sub(a2).intoArray(m, at + 2 * stride);
    load(m, at + 2 * stride + W).sub(b2).intoArray(m, at + 2 * stride + W);
    load(m, at + 3 * stride).sub(a3).intoArray(m, at + 3 * stride);
    load(m, at + 3 * stride + W).sub(b3).intoArray(m, at + 3 * stride + W);
  }

  private static void invertPivot(double[] matrix, int at, double[] pivots, int pivot) {
    splat(1).div(load(matrix, at).max(load(pivots, pivot)).sqrt()).intoArray(pivots, pivot);
  }

  private static void scaleColumn(double[] matrix, int at, int stride, double[] pivots, int pivot) {
    DoubleVector scale = load(pivots, pivot);
    for (int r = 0; r < 4; r++) {
      load(matrix, at + r * stride).mul(scale).intoArray(matrix, at + r * stride);
    }
  }

  /** Removes a tile's first column from its second. */
  private static void eliminate(double[] matrix, int at, int stride, int coupling) {
    DoubleVector factor = load(matrix, coupling).neg();
    for (int r = 0; r < 4; r++) {
      int row = at + r * stride;
      load(matrix, row).fma(factor, load(matrix, row + W)).intoArray(matrix, row + W);
    }
  }

  @Override
  public void invertRows(double[] matrix, int size, int end, double[] pivots, double[] inverse) {
    for (int column = end - 1; column >= 0; column--) {
      for (int r = 0; r < ROWS; r += 4) {
        substitute(matrix, size, end, column, pivots, inverse, r);
      }
      if (column >= end - ROWS) {
        int diagonal = column * ROWS + column - (end - ROWS);
        System.arraycopy(pivots, column * W, inverse, diagonal * W, W);
      }
    }
  }

  /** Back substitution for one column of four rows, leaving out the identity on the right. */
  private static void substitute(
      double[] matrix,
      int size,
      int end,
      int column,
      double[] pivots,
      double[] inverse,
      int firstRow) {
    DoubleVector a0 = splat(0);
    DoubleVector a1 = splat(0);
    DoubleVector a2 = splat(0);
    DoubleVector a3 = splat(0);
    for (int i = column + 1; i < end; i++) {
      DoubleVector entry = load(matrix, (i * size + column) * W);
      int at = (i * ROWS + firstRow) * W;
      a0 = load(inverse, at).fma(entry, a0);
      a1 = load(inverse, at + W).fma(entry, a1);
      a2 = load(inverse, at + 2 * W).fma(entry, a2);
      a3 = load(inverse, at + 3 * W).fma(entry, a3);
    }
    DoubleVector scale = load(pivots, column * W).neg();
    int at = (column * ROWS + firstRow) * W;
    a0.mul(scale).intoArray(inverse, at);
    a1.mul(scale).intoArray(inverse, at + W);
    a2.mul(scale).intoArray(inverse, at + 2 * W);
    a3.mul(scale).intoArray(inverse, at + 3 * W);
  }

  @Override
  public void apply(
      float[] rows, int[] places, double[] x, double[] out, double[] norms, double[] scratch) {
    // The scratch holds G x, then the coefficients as doubles, which broadcast straight from
    // memory.
    widen(rows, scratch);
    gather(scratch, places, x);
    addSquares(scratch, norms);
    scatter(scratch, places, out);
  }

  private static void widen(float[] rows, double[] scratch) {
    // Two lanes of floats make a shape that the JIT does not compile to SIMD.
    int whole = W > 2 ? FLOATS.loopBound(rows.length) : 0;
    for (int i = 0; i < whole; i += W) {
      ((DoubleVector) FloatVector.fromArray(FLOATS, rows, i).convertShape(F2D, SPECIES, 0))
          .intoArray(scratch, ROWS * W + i);
    }
    for (int i = whole; i < rows.length; i++) {
      scratch[ROWS * W + i] = rows[i];
    }
  }

  private static void gather(double[] g, int[] places, double[] x) {
    DoubleVector y0 = splat(0);
    DoubleVector y1 = splat(0);
    DoubleVector y2 = splat(0);
    DoubleVector y3 = splat(0);
    DoubleVector y4 = splat(0);
    DoubleVector y5 = splat(0);
    DoubleVector y6 = splat(0);
    DoubleVector y7 = splat(0);
    DoubleVector y8 = splat(0);
    DoubleVector y9 = splat(0);
    DoubleVector y10 = splat(0);
    DoubleVector y11 = splat(0);
    for (int c = 0; c < places.length; c++) {
      DoubleVector value = load(x, places[c] * W);
      int at = ROWS * (W + c);
      y0 = splat(g[at]).fma(value, y0);
      y1 = splat(g[at + 1]).fma(value, y1);
      y2 = splat(g[at + 2]).fma(value, y2);
      y3 = splat(g[at + 3]).fma(value, y3);
      y4 = splat(g[at + 4]).fma(value, y4);
      y5 = splat(g[at + 5]).fma(value, y5);
      y6 = splat(g[at + 6]).fma(value, y6);
      y7 = splat(g[at + 7]).fma(value, y7);
      y8 = splat(g[at + 8]).fma(value, y8);
      y9 = splat(g[at + 9]).fma(value, y9);
      y10 = splat(g[at + 10]).fma(value, y10);
      y11 = splat(g[at + 11]).fma(value, y11);
    }
    y0.intoArray(g, 0);
    y1.intoArray(g, W);
    y2.intoArray(g, 2 * W);
    y3.intoArray(g, 3 * W);
    y4.intoArray(g, 4 * W);
    y5.intoArray(g, 5 * W);
    y6.intoArray(g, 6 * W);
    y7.intoArray(g, 7 * W);
    y8.intoArray(g, 8 * W);
    y9.intoArray(g, 9 * W);
    y10.intoArray(g, 10 * W);
    y11.intoArray(g, 11 * W);
  }

  private static void addSquares(double[] g, double[] norms) {
    DoubleVector sum = load(norms, 0);
    for (int r = 0; r < ROWS; r++) {
      DoubleVector y = load(g, r * W);
      sum = y.fma(y, sum);
    }
    sum.intoArray(norms, 0);
  }

  private static void scatter(double[] g, int[] places, double[] out) {
    DoubleVector y0 = load(g, 0);
    DoubleVector y1 = load(g, W);
    DoubleVector y2 = load(g, 2 * W);
    DoubleVector y3 = load(g, 3 * W);
    DoubleVector y4 = load(g, 4 * W);
    DoubleVector y5 = load(g, 5 * W);
    DoubleVector y6 = load(g, 6 * W);
    DoubleVector y7 = load(g, 7 * W);
    DoubleVector y8 = load(g, 8 * W);
    DoubleVector y9 = load(g, 9 * W);
    DoubleVector y10 = load(g, 10 * W);
    DoubleVector y11 = load(g, 11 * W);
    for (int c = 0; c < places.length; c++) {
      int at = ROWS * (W + c);
      DoubleVector even = splat(g[at]).mul(y0);
      DoubleVector odd = splat(g[at + 1]).mul(y1);
      even = splat(g[at + 2]).fma(y2, even);
      odd = splat(g[at + 3]).fma(y3, odd);
      even = splat(g[at + 4]).fma(y4, even);
      odd = splat(g[at + 5]).fma(y5, odd);
      even = splat(g[at + 6]).fma(y6, even);
      odd = splat(g[at + 7]).fma(y7, odd);
      even = splat(g[at + 8]).fma(y8, even);
      odd = splat(g[at + 9]).fma(y9, odd);
      even = splat(g[at + 10]).fma(y10, even);
      odd = splat(g[at + 11]).fma(y11, odd);
      int place = places[c] * W;
      even.add(odd).add(load(out, place)).intoArray(out, place);
    }
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  private static DoubleVector splat(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }
}
