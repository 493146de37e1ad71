package org.skylike.core.subset;

import java.util.Arrays;

/**
 * One local subset: a few neighbours, and the earlier ones that predict them.
 *
 * @param places of sites, or in a factor of values: the predictors, then the members
 * @param members how many of them are members, at most {@link #ROWS}
 * @param outer how many of the first predictors the determinant does without
 */
record Block(int[] places, int members, int outer) {
  /** The most members: the pixels that one level adds to a 4×4 cell. */
  static final int ROWS = 12;

  Block(int[] places, int members) {
    this(places, members, 0);
  }

  int predictors() {
    return places.length - members;
  }

  /** Without the outer predictors. */
  Block inner() {
    return outer == 0 ? this : new Block(Arrays.copyOfRange(places, outer, places.length), members);
  }
}
