package org.skylike.core.subset;

/**
 * One local subset: a few neighbours, and the earlier ones that predict them.
 *
 * @param places of sites, or in a factor of values: the predictors, then the members
 * @param members how many of them are members, at most {@link #ROWS}
 */
record Block(int[] places, int members) {
  /** The most members: the pixels that one level adds to a 4×4 cell. */
  static final int ROWS = 12;

  int predictors() {
    return places.length - members;
  }
}
