package org.skylike.core.subset;

import static org.skylike.core.subset.Block.ROWS;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.skylike.core.lanes.Species;

/**
 * {@link BlockKernels} on the Vector API. Sums are unrolled into named variables, because only
 * those stay in registers.
 */
final class VectorBlockKernels implements BlockKernels {
  private static final VectorSpecies<Double> SPECIES = Species.of(MethodHandles.lookup());
  private static final int W = SPECIES.length();
  private static final double[] LANE_NUMBERS = {0, 1, 2, 3, 4, 5, 6, 7};

  @Override
  public void factor(double[] matrix, int size, int rows, double[] pivots) {
    int stride = size * W;
    for (int i = 0; i < rows; i += 4) {
      for (int j = 0; j < Math.min(i + 4, size); j += 4) {
        int at = i * stride + j * W;
        subtractProducts(matrix, i * stride, j * stride, stride, j * W, at);
        subtractProducts(matrix, i * stride, (j + 2) * stride, stride, j * W, at + 2 * W);
        if (j == i) {
          factorTile(matrix, at, stride, pivots, j * W);
        } else {
          solveTile(matrix, at, j * (stride + W), stride, pivots, j * W);
        }
      }
    }
  }

  /**
   * Takes from half a 4×4 tile the products of its rows and its columns' rows, left of the tile. A
   * whole one is more than the JIT will always inline, and then its vectors go on the heap.
   */
  private static void subtractProducts(
      double[] m, int rows, int others, int stride, int length, int at) {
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
    load(m, at).sub(a0).intoArray(m, at);
    load(m, at + W).sub(b0).intoArray(m, at + W);
    load(m, at + stride).sub(a1).intoArray(m, at + stride);
    load(m, at + stride + W).sub(b1).intoArray(m, at + stride + W);
    load(m, at + 2 * stride).sub(a2).intoArray(m, at + 2 * stride);
    load(m, at + 2 * stride + W).sub(b2).intoArray(m, at + 2 * stride + W);
    load(m, at + 3 * stride).sub(a3).intoArray(m, at + 3 * stride);
    load(m, at + 3 * stride + W).sub(b3).intoArray(m, at + 3 * stride + W);
  }

  /** Finishes a tile on the diagonal. */
  private static void factorTile(double[] m, int at, int stride, double[] pivots, int pivot) {
    for (int c = 0; c < 4; c++) {
      int own = at + c * (stride + W);
      DoubleVector scale = splat(1).div(load(m, own).max(load(pivots, pivot + c * W)).sqrt());
      scale.intoArray(pivots, pivot + c * W);
      for (int r = 1; c + r < 4; r++) {
        int row = own + r * stride;
        DoubleVector entry = load(m, row).mul(scale);
        entry.intoArray(m, row);
        for (int k = 1; k <= r; k++) {
          entry
              .neg()
              .fma(load(m, own + k * stride), load(m, row + k * W))
              .intoArray(m, row + k * W);
        }
      }
    }
  }

  /** Finishes a tile under the finished one at {@code diagonal}. */
  private static void solveTile(
      double[] m, int at, int diagonal, int stride, double[] pivots, int pivot) {
    int second = diagonal + stride;
    int third = second + stride;
    int fourth = third + stride;
    for (int r = 0; r < 4; r++) {
      int row = at + r * stride;
      DoubleVector a = load(m, row).mul(load(pivots, pivot));
      DoubleVector b = load(m, row + W).sub(a.mul(load(m, second))).mul(load(pivots, pivot + W));
      DoubleVector known = b.fma(load(m, third + W), a.mul(load(m, third)));
      DoubleVector c = load(m, row + 2 * W).sub(known).mul(load(pivots, pivot + 2 * W));
      known = c.fma(load(m, fourth + 2 * W), b.fma(load(m, fourth + W), a.mul(load(m, fourth))));
      load(m, row + 3 * W).sub(known).mul(load(pivots, pivot + 3 * W)).intoArray(m, row + 3 * W);
      a.intoArray(m, row);
      b.intoArray(m, row + W);
      c.intoArray(m, row + 2 * W);
    }
  }

  @Override
  public void copyLanes(double[] from, int start, int count, int firstLane, double[] to, int at) {
    VectorMask<Double> copied = load(LANE_NUMBERS, 0).compare(VectorOperators.GE, splat(firstLane));
    for (int i = 0; i < count * W; i += W) {
      load(to, at + i).blend(load(from, start + i), copied).intoArray(to, at + i);
    }
  }

  @Override
  public void spreadLanes(double[] numbers, int firstLane, double[] to, int at, int step) {
    VectorMask<Double> copied = load(LANE_NUMBERS, 0).compare(VectorOperators.GE, splat(firstLane));
    for (int i = 0; i < numbers.length; i++) {
      load(to, at + i * step).blend(splat(numbers[i]), copied).intoArray(to, at + i * step);
    }
  }

  @Override
  public void invertRows(
      double[] matrix,
      int size,
      int end,
      double[] pivots,
      double[] rounders,
      double[] diagonals,
      double[] inverse) {
    for (int column = end - 1; column >= 0; column--) {
      for (int r = 0; r < ROWS; r += 4) {
        substitute(matrix, size, end, column, pivots, rounders, inverse, r);
      }
      int own = column - (end - ROWS);
      if (own >= 0) {
        System.arraycopy(diagonals, own * W, inverse, (column * ROWS + own) * W, W);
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
      double[] rounders,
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
    DoubleVector rounder = load(rounders, column * W);
    int at = (column * ROWS + firstRow) * W;
    a0.fma(scale, rounder).sub(rounder).intoArray(inverse, at);
    a1.fma(scale, rounder).sub(rounder).intoArray(inverse, at + W);
    a2.fma(scale, rounder).sub(rounder).intoArray(inverse, at + 2 * W);
    a3.fma(scale, rounder).sub(rounder).intoArray(inverse, at + 3 * W);
  }

  @Override
  public void findLargest(double[] inverse, int end, double[] largest) {
    for (int own = 0; own < ROWS * W; own += W) {
      largestOfRow(inverse, own, end - ROWS + own / W, largest);
    }
  }

  private static void largestOfRow(double[] inverse, int own, int end, double[] largest) {
    DoubleVector most = splat(0);
    for (int column = 0; column < end; column++) {
      DoubleVector size = load(inverse, column * ROWS * W + own).abs();
      most = most.blend(size, most.lt(size));
    }
    most.intoArray(largest, own);
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  private static DoubleVector splat(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }
}
