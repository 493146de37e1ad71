package org.skylike.core.subset;

import static org.skylike.core.subset.Block.ROWS;

/**
 * Some rows of G, one for each member of a block of values. Each row is a step of its own times
 * whole numbers, of one to three signed digits in base 256.
 *
 * <p>The diagonal, which is the largest entry of most rows, and the first column are floats. A row
 * is rounded from its last entry to its first, and each entry makes up for the errors before it.
 * That leaves the first to cancel what all the values share, which is most of a temperature map.
 *
 * @param digits the highest of every entry, then the next; each is at its {@link #place}
 * @param floats the step of each row; then its first entry, and then its diagonal, in steps
 */
record FactorRows(Block block, byte[] digits, float[] floats) {
  /** So many columns of a row lie together, to fill a vector. */
  static final int TILE = 8;

  static final int MOST_DIGITS = 3;

  /** Bytes after the last digit, so that a vector of half a tile can read a whole one. */
  static final int SPARE = TILE / 2;

  /** Rows of zeros. */
  static FactorRows blank(Block block, int digits) {
    return new FactorRows(
        block, new byte[digits * entries(block.places().length) + SPARE], new float[3 * ROWS]);
  }

  /** The entries of so many columns, with the zeros that fill the last tile. */
  static int entries(int columns) {
    return (columns + TILE - 1) / TILE * TILE * ROWS;
  }

  static int place(int row, int column) {
    return (column & -TILE) * ROWS + row * TILE + (column & (TILE - 1));
  }

  /** The largest size of an entry of so many digits. */
  static int limit(int digits) {
    return Byte.MAX_VALUE << (Byte.SIZE * (digits - 1));
  }

  /** Writes every entry, in steps, at its {@link #place}. */
  void unpack(double[] entries) {
    int count = entries(block.places().length);
    for (int at = 0; at < count; at++) {
      int whole = 0;
      for (int digit = at; digit < digits.length - SPARE; digit += count) {
        whole = (whole << Byte.SIZE) + digits[digit];
      }
      entries[at] = whole;
    }
    unpackFloats(entries);
  }

  /** The same for the first column and the diagonal alone. */
  void unpackFloats(double[] entries) {
    for (int row = 0; row < block.members(); row++) {
      entries[row * TILE] = floats[ROWS + row];
      entries[place(row, block.predictors() + row)] = diagonal(row);
    }
  }

  /** In steps. */
  double diagonal(int row) {
    return floats[2 * ROWS + row];
  }

  double step(int row) {
    return floats[row];
  }
}
