package org.skylike.core.subset;

import static org.skylike.core.layout.Sites.ABSENT;
import static org.skylike.core.subset.Block.ROWS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.skylike.core.covariance.PixelCovariance;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.signal.Rows;

/**
 * Workspace for the covariance of one subset in each lane, by site and then by component. Absent
 * values, and the room on both sides of a short subset, hold the identity. So members always start
 * at the same row.
 *
 * <p>A block takes a run of lanes, one for each signal, and the lanes hold as many runs as fit.
 */
final class BlockMatrix {
  /** Noise that ties values together is taken to leave each this share of its variance at least. */
  private static final double LEAST_SHARE = 1e-12;

  /** Gives what each right-hand side has at a value. */
  interface Sides {
    void write(int value, double[] sides);
  }

  private final NoiseModel noise;
  private final List<PixelCovariance.Filler> fillers;
  private final BlockKernels kernels;
  private final int width;
  private final int run;
  private final int components;
  private final int size;
  private final int rows;
  private final int firstMember;
  private final double[] matrix;
  private final double[] pivots;
  private final double[] sidesAtValue;

  /** One site's rows on their way into some lanes; empty if a filler writes only one lane. */
  private final double[] staged;

  /** By lane, the value of each row. */
  private final int[][] values;

  /**
   * An empty one.
   *
   * @param covariance of one signal, or with the signals of a run over and over in all the lanes
   * @param run how many lanes a block takes; it divides their number
   */
  BlockMatrix(
      LocalSubsets subsets,
      NoiseModel noise,
      PixelCovariance covariance,
      Lanes lanes,
      int run,
      int rightHandSides) {
    this.noise = noise;
    this.run = run;
    width = lanes.width();
    fillers =
        Stream.generate(() -> covariance.filler(subsets.predictors().subsetSize(), lanes))
            .limit(width / run)
            .toList();
    kernels = BlockKernels.of(lanes);
    components = subsets.sites().components();
    size = components * subsets.predictors().subsetSize();
    firstMember = components * subsets.predictors().total();
    rows = size + (rightHandSides + 3) / 4 * 4;
    matrix = new double[rows * size * width];
    pivots = new double[size * width];
    sidesAtValue = new double[rightHandSides];
    staged = new double[covariance.width() == 1 ? 0 : components * size * width];
    values = new int[width][size];
    for (int lane = 0; lane < width; lane++) {
      values[lane] = values[lane - lane % run];
    }
  }

  /** How many blocks it holds at once. */
  int capacity() {
    return fillers.size();
  }

  /** The rows and columns of a subset. */
  int size() {
    return size;
  }

  /** Puts a block in each run of lanes. The last fills any that are left over. */
  void fill(List<Block> some) {
    Block[] blocks = new Block[capacity()];
    for (int b = 0; b < blocks.length; b++) {
      blocks[b] = b < some.size() ? some.get(b) : blocks[b - 1];
      locate(blocks[b], fillers.get(b), values[b * run]);
    }
    // The lanes share a row's cache lines, so they all fill it before any goes on.
    for (int row = 0; row < size; row += components) {
      for (int b = 0; b < blocks.length; b++) {
        if (row >= firstRow(blocks[b]) && row < endRow(blocks[b])) {
          fillSite(b, row, firstRow(blocks[b]));
        }
      }
    }
    for (int row = 0; row < size; row++) {
      for (int lane = 0; lane < width; lane++) {
        finishRow(row, values[lane][row], lane);
      }
      // The factorisation works in whole tiles, so what it left above the diagonal must not grow.
      Arrays.fill(matrix, (row * size + row + 1) * width, (row * size + (row | 3) + 1) * width, 0);
    }
  }

  /** After {@link #fill}: sets the right-hand sides. */
  void setRightHandSides(Sides sides) {
    for (int column = 0; column < size && sidesAtValue.length > 0; column++) {
      for (int first = 0; first < width; first += run) {
        if (values[first][column] == ABSENT) {
          Arrays.fill(sidesAtValue, 0);
        } else {
          sides.write(values[first][column], sidesAtValue);
        }
        int at = (size * size + column) * width;
        kernels.spreadLanes(sidesAtValue, first, matrix, at, size * width);
      }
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
  List<FactorRows> factorRows(List<Block> blocks, RoundedRows rounded) {
    List<List<FactorRows>> byLane =
        blocks.stream().<List<FactorRows>>map(block -> new ArrayList<>()).toList();
    for (int end = firstMember + ROWS; end <= size; end += ROWS) {
      rounded.find(matrix, pivots, values, end);
      for (int lane = 0; lane < blocks.size(); lane++) {
        rounded.extract(lane, values[lane], blocks.get(lane)).ifPresent(byLane.get(lane)::add);
      }
    }
    return byLane.stream().flatMap(List::stream).toList();
  }

  private void locate(Block block, PixelCovariance.Filler filler, int[] own) {
    filler.locate(block.places());
    Arrays.fill(own, ABSENT);
    int first = firstRow(block);
    for (int row = first; row < endRow(block); row++) {
      own[row] = filler.value(row - first);
    }
  }

  private void fillSite(int b, int row, int first) {
    int site = (row - first) / components;
    int at = (row * size + first) * width;
    int stride = size * width;
    if (b == 0 || staged.length == 0) {
      fillers.get(b).fill(site, new Rows(matrix, at + b, stride, width));
      return;
    }
    fillers.get(b).fill(site, new Rows(staged, 0, stride, width));
    for (int c = 0; c < components; c++) {
      kernels.copyLanes(
          staged, c * stride, row + components - first, b * run, matrix, at + c * stride);
    }
  }

  private int firstRow(Block block) {
    return firstMember - components * block.predictors();
  }

  private int endRow(Block block) {
    return firstMember + components * block.members();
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
  }
}
