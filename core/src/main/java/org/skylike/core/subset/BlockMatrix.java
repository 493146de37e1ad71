package org.skylike.core.subset;

import static org.skylike.core.layout.Sites.ABSENT;
import static org.skylike.core.subset.Block.ROWS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.skylike.core.covariance.PixelCovariance;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.signal.Rows;

/**
 * Workspace for the covariance of one subset in each lane, by site and then by component. Absent
 * values, and the room on both sides of a short subset, hold the identity. So members always start
 * at the same row.
 */
final class BlockMatrix {
  /** Noise that ties values together is taken to leave each this share of its variance at least. */
  private static final double LEAST_SHARE = 1e-12;

  private final NoiseModel noise;
  private final PixelCovariance.Filler filler;
  private final BlockKernels kernels;
  private final int width;
  private final int components;
  private final int size;
  private final int rows;
  private final int firstMember;
  private final double[] matrix;
  private final double[] pivots;
  private final double[] inverse;

  /** By lane, the value of each row. */
  private final int[][] values;

  BlockMatrix(
      LocalSubsets subsets,
      NoiseModel noise,
      PixelCovariance covariance,
      Lanes lanes,
      int rightHandSides) {
    this.noise = noise;
    filler = covariance.filler(subsets.predictors().subsetSize());
    kernels = BlockKernels.of(lanes);
    width = lanes.width();
    components = subsets.sites().components();
    size = components * subsets.predictors().subsetSize();
    firstMember = components * subsets.predictors().total();
    rows = size + (rightHandSides + 3) / 4 * 4;
    matrix = new double[rows * size * width];
    pivots = new double[size * width];
    inverse = new double[size * ROWS * width];
    values = new int[width][size];
  }

  /** One block in all lanes, for a covariance with a signal in each. */
  void fillAllLanes(Block block) {
    fill(block, 0, width);
  }

  /** One block in one lane, for a covariance of one signal. */
  void fillLane(Block block, int lane) {
    fill(block, lane, lane + 1);
  }

  /** After {@link #fillAllLanes}: sets a right-hand side from a function of the value. */
  void setRightHandSide(int index, IntToDoubleFunction vector) {
    for (int column = 0; column < size; column++) {
      int at = ((size + index) * size + column) * width;
      int value = values[0][column];
      Arrays.fill(matrix, at, at + width, value == ABSENT ? 0 : vector.applyAsDouble(value));
    }
  }

  void factor() {
    kernels.factor(matrix, size, rows, pivots);
  }

  /** After {@link #factor}: 1/σ of a member's row, given the values before it. */
  double inverseDeviation(int memberRow, int lane) {
    return pivots[(firstMember + memberRow) * width + lane];
  }

  /** After {@link #factor}: a member's row of G times a right-hand side. */
  double whitened(int rightHandSide, int memberRow, int lane) {
    return matrix[((size + rightHandSide) * size + firstMember + memberRow) * width + lane];
  }

  /** After {@link #factor}: the members' rows of G, for the block in each of the first lanes. */
  List<FactorRows> factorRows(List<Block> blocks) {

    List<List<FactorRows>> byLane =
        blocks.stream().<List<FactorRows>>map(block -> new ArrayList<>()).toList();
    for (int end = firstMember + ROWS; end <= size; end += ROWS) {
      kernels.invertRows(matrix, size, end, pivots, inverse);
      for (int lane = 0; lane < blocks.size(); lane++) {
        FactorRows some = extract(end, lane, blocks.get(lane));
        if (some.block().members() > 0) {
          byLane.get(lane).add(some);
        }
      }
    }
    return byLane.stream().flatMap(List::stream).toList();
  }

  private FactorRows extract(int end, int lane, Block sites) {
    int[] columns = new int[end];
    int count = 0;
    int members = 0;
    for (int column = 0; column < end; column++) {
      if (values[lane][column] != ABSENT) {
        columns[count++] = column;
        members += column >= end - ROWS ? 1 : 0;
      }
    }
    int[] places = new int[count];
    float[] coefficients = new float[count * ROWS];
    for (int c = 0; c < count; c++) {
      places[c] = values[lane][columns[c]];
      for (int member = 0; member < members; member++) {
        int row = columns[count - members + member] - (end - ROWS);
        coefficients[c * ROWS + member] = (float) inverse[(columns[c] * ROWS + row) * width + lane];
      }
    }
    // Sharing the list saves a twelfth of the memory of a lone temperature map.
    Block block = Arrays.equals(places, sites.places()) ? sites : new Block(places, members);
    return new FactorRows(block, coefficients);
  }

  private void fill(Block block, int fromLane, int toLane) {
    int first = firstMember - components * block.predictors();
    int end = first + components * block.places().length;
    filler.locate(block.places());
    for (int site = 0; site < block.places().length; site++) {
      int at = ((first + components * site) * size + first) * width + fromLane;
      filler.fill(site, new Rows(matrix, at, size * width, width));
    }
    for (int row = 0; row < size; row++) {
      int value = row < first || row >= end ? ABSENT : filler.value(row - first);
      for (int lane = fromLane; lane < toLane; lane++) {
        values[lane][row] = value;
        finishRow(row, value, lane);
      }
    }
  }

  private void finishRow(int row, int value, int lane) {
    if (value == ABSENT) {
      for (int other = 0; other < size; other++) {
        int at = other < row ? row * size + other : other * size + row;
        matrix[at * width + lane] = other == row ? 1 : 0;
      }
    }
    pivots[row * width + lane] =
        value == ABSENT
            ? 1
            : Math.max(noise.independent()[value], LEAST_SHARE * noise.whiteVariance()[value]);
    // The factorisation works in whole tiles, so what it left above the diagonal must not grow.
    for (int column = row + 1; column % 4 != 0; column++) {
      matrix[(row * size + column) * width + lane] = 0;
    }
  }
}
