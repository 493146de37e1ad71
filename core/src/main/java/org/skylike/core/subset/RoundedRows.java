package org.skylike.core.subset;

import static org.skylike.core.layout.Sites.ABSENT;
import static org.skylike.core.subset.Block.ROWS;

import java.util.Arrays;
import java.util.Optional;
import org.skylike.core.lanes.Lanes;

/** Workspace that turns the Cholesky factor of a subset in each lane into {@link FactorRows}. */
final class RoundedRows {
  /** A sum with this keeps no fraction. */
  private static final double ROUNDER = 0x1.8p52;

  /**
   * A first guess at a row's largest entry beside the diagonal, as a share of that. Maps that need
   * several digits are deep and have large ones, and can spare the room.
   */
  private static final double SHALLOW_LARGEST = 0.2;

  private static final double DEEP_LARGEST = 8;

  /** Rounding moves the entries a little, so a row that did not fit is given this much less. */
  private static final double FILL = 0.95;

  private final BlockKernels kernels;
  private final int width;
  private final int size;
  private final int digits;
  private final int limit;
  private final double[] inverse;
  private final double[] rounders;
  private final double[] diagonals;
  private final double[] largest;
  private final double[] steps;
  private final int[] columns;
  private final int[] ofMembers = new int[ROWS];
  private int end;

  RoundedRows(int size, int digits, Lanes lanes) {
    this.size = size;
    this.digits = digits;
    kernels = BlockKernels.of(lanes);
    width = lanes.width();
    limit = FactorRows.limit(digits);
    inverse = new double[size * ROWS * width];
    rounders = new double[size * width];
    diagonals = new double[ROWS * width];
    largest = new double[ROWS * width];
    steps = new double[ROWS * width];
    columns = new int[size];
  }

  /**
   * Finds the {@link Block#ROWS} rows before row {@code end}.
   *
   * @param values by lane, the value of each row
   */
  void find(double[] matrix, double[] pivots, int[][] values, int end) {
    this.end = end;
    Arrays.fill(rounders, ROUNDER);
    for (int lane = 0; lane < width; lane++) {
      for (int column = 0; column < size; column++) {
        if (values[lane][column] != ABSENT) {
          rounders[column * width + lane] = 0;
          break;
        }
      }
    }
    Arrays.fill(diagonals, Math.rint(limit / (digits == 1 ? SHALLOW_LARGEST : DEEP_LARGEST)));
    do {
      kernels.invertRows(matrix, size, end, pivots, rounders, diagonals, inverse);
      kernels.findLargest(inverse, end, largest);
    } while (shrinkOverflows());
    for (int at = 0; at < steps.length; at++) {
      steps[at] = pivots[(end - ROWS) * width + at] / diagonals[at];
    }
  }

  /** Those of one lane, if it has any members there. */
  Optional<FactorRows> extract(int lane, int[] values, Block sites) {
    int count = 0;
    int members = 0;
    for (int column = 0; column < end; column++) {
      if (values[column] != ABSENT) {
        columns[count++] = column;
        members += column >= end - ROWS ? 1 : 0;
      }
    }
    if (members == 0) {
      return Optional.empty();
    }
    int[] places = new int[count];
    Arrays.setAll(places, c -> values[columns[c]]);
    // A lone map shares the subsets' own block. Where a first map has no company its places are
    // the same too, but these rows hold only some of the members.
    boolean same = members == sites.members() && Arrays.equals(places, sites.places());
    Block block = same ? sites : new Block(places, members);
    FactorRows rows = FactorRows.blank(block, digits);
    for (int member = 0; member < members; member++) {
      int own = (columns[count - members + member] - (end - ROWS)) * width + lane;
      ofMembers[member] = own;
      rows.floats()[member] = (float) steps[own];
      rows.floats()[ROWS + member] = (float) inverse[columns[0] * ROWS * width + own];
      rows.floats()[2 * ROWS + member] = (float) diagonals[own];
    }
    for (int digit = 0; digit < digits; digit++) {
      pack(digit, members, count, rows.digits());
    }
    return Optional.of(rows);
  }

  /** What it writes for the diagonal is never used. */
  private void pack(int digit, int members, int count, byte[] packed) {
    int shift = Byte.SIZE * (digits - 1 - digit);
    // The lower digits are signed, so each carries from 128 on.
    double offset = ROUNDER + (0x8080 & ((1 << shift) - 1));
    int start = digit * FactorRows.entries(count);
    for (int c = 1; c < count; c++) {
      int from = columns[c] * ROWS * width;
      int to = start + FactorRows.place(0, c);
      for (int member = 0; member < members; member++) {
        long whole = Double.doubleToRawLongBits(inverse[from + ofMembers[member]] + offset);
        packed[to + member * FactorRows.TILE] = (byte) (whole >> shift);
      }
    }
  }

  /** Makes room in the rows that need it, and tells whether any did. */
  private boolean shrinkOverflows() {
    boolean any = false;
    for (int at = 0; at < diagonals.length; at++) {
      if (largest[at] > limit && Double.isFinite(largest[at])) {
        diagonals[at] = (float) (FILL * diagonals[at] * limit / largest[at]);
        any = true;
      }
    }
    return any;
  }
}
