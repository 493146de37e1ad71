package org.skylike.core.subset;

import static org.skylike.core.subset.Block.ROWS;

import java.util.Arrays;

/** The plain twin of {@link VectorBlockKernels}. */
record ScalarBlockKernels(int width) implements BlockKernels {
  @Override
  public void factor(double[] matrix, int size, int rows, double[] pivots) {
    for (int lane = 0; lane < width; lane++) {
      for (int i = 0; i < rows; i++) {
        int row = i * size * width + lane;
        for (int j = 0; j <= Math.min(i, size - 1); j++) {
          int other = j * size * width + lane;
          double rest = matrix[row + j * width];
          for (int k = 0; k < j * width; k += width) {
            rest -= matrix[row + k] * matrix[other + k];
          }
          int pivot = j * width + lane;
          if (j == i) {
            pivots[pivot] = 1 / Math.sqrt(Math.max(rest, pivots[pivot]));
          } else {
            matrix[row + j * width] = rest * pivots[pivot];
          }
        }
      }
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
    for (int lane = 0; lane < width; lane++) {
      for (int column = end - 1; column >= 0; column--) {
        double rounder = rounders[column * width + lane];
        for (int r = 0; r < ROWS; r++) {
          double rest = 0;
          for (int i = column + 1; i < end; i++) {
            rest -=
                inverse[(i * ROWS + r) * width + lane] * matrix[(i * size + column) * width + lane];
          }
          inverse[(column * ROWS + r) * width + lane] =
              column == end - ROWS + r
                  ? diagonals[r * width + lane]
                  : rest * pivots[column * width + lane] + rounder - rounder;
        }
      }
    }
  }

  @Override
  public void copyLanes(double[] from, int start, int count, int firstLane, double[] to, int at) {
    for (int i = firstLane; i < count * width; i += width) {
      System.arraycopy(from, start + i, to, at + i, width - firstLane);
    }
  }

  @Override
  public void spreadLanes(double[] numbers, int firstLane, double[] to, int at, int step) {
    for (int i = 0; i < numbers.length; i++) {
      Arrays.fill(to, at + i * step + firstLane, at + i * step + width, numbers[i]);
    }
  }

  @Override
  public void findLargest(double[] inverse, int end, double[] largest) {
    for (int own = 0; own < ROWS * width; own++) {
      largest[own] = 0;
      for (int at = own; at < (end - ROWS + own / width) * ROWS * width; at += ROWS * width) {
        largest[own] = Math.max(largest[own], Math.abs(inverse[at]));
      }
    }
  }
}
