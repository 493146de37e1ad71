package org.skylike.core.subset;

/**
 * How many earlier pixels predict a block. Those of the coarser levels reach further, which
 * averages the noise of shallow maps. The total is a multiple of 4.
 *
 * @param nearest of any level
 * @param oneUp the nearest others from the level above, or a coarser one
 * @param twoUp the same from two levels above
 */
public record Predictors(int nearest, int oneUp, int twoUp) {
  public static final Predictors STANDARD = new Predictors(64, 8, 8);

  /** For noise that is nowhere far under the signal. */
  static final Predictors FEW = new Predictors(2, 1, 1);

  /** Enough for a polarised determinant, which costs eight times a temperature's. */
  static final Predictors MODEST = new Predictors(24, 4, 4);

  /** As many, but reaching further, for a temperature map that is smooth over several pixels. */
  static final Predictors WIDE = new Predictors(48, 16, 16);

  /** For the deepest parts of a temperature map whose signal is over the noise at lmax. */
  static final Predictors DEEPEST = new Predictors(160, 8, 8);

  /** For a signal that is still strong where lmax cuts it off, and so rings far. */
  static final Predictors MANY = new Predictors(144, 16, 16);

  /** These, or down to {@code fewest} if a subset of so many components would exceed some rows. */
  Predictors within(int rows, int components, int fewest) {
    int coarser = MODEST.oneUp() + MODEST.twoUp();
    int most = Math.max(fewest, (rows / components - Block.ROWS) / 4 * 4);
    return total() <= most ? this : new Predictors(most - coarser, MODEST.oneUp(), MODEST.twoUp());
  }

  /** These, unless they are more than some others. */
  Predictors atMost(Predictors most) {
    return total() <= most.total() ? this : most;
  }

  int total() {
    return nearest + oneUp + twoUp;
  }

  /** The most pixels in one subset. */
  int subsetSize() {
    return total() + Block.ROWS;
  }

  int[] byLevel() {
    return new int[] {nearest, oneUp, twoUp};
  }
}
