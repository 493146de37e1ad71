package org.skylike.core.subset;

import static org.skylike.core.subset.Block.ROWS;

/**
 * What decides the memory of a group's factor.
 *
 * @param digits of each entry, as {@link FactorRows} holds them
 * @param slowdown about how many times it takes the iterations of the group's largest factor
 */
record FactorSize(Predictors predictors, int digits, double slowdown) {
  /** A {@link Block}, its array's header and its places in two lists. */
  private static final int PER_BLOCK = 52;

  /** A {@link FactorRows}, its floats, its arrays' headers and its place in a list. */
  private static final int PER_ROWS = 68 + 3 * ROWS * Float.BYTES;

  /**
   * The heap that a block takes with its rows of G. Finding it takes less than those rows.
   *
   * @param sharesPlaces whether the values are numbered as the sites are
   */
  long bytes(int members, int components, boolean sharesPlaces) {
    long bytes = PER_BLOCK + Integer.BYTES * (long) (predictors.total() + members);
    for (int done = 0; done < components * members; done += ROWS) {
      int columns = components * predictors.total() + Math.min(done + ROWS, components * members);
      bytes += PER_ROWS + (long) digits * FactorRows.entries(columns);
      bytes += sharesPlaces ? 0 : PER_BLOCK + Integer.BYTES * (long) columns;
    }
    return bytes;
  }
}
