package org.skylike.core.sphere;

import java.util.function.IntUnaryOperator;

/**
 * What the memory of work on some pixels depends on, without the pixels.
 *
 * @param ringPairs how many northern rings hold one of them, or have a mirror image that does
 * @param ringLengths the sum of the different lengths among those rings
 * @param hash tells sets of pixels apart that are alike in all the rest
 */
public record Coverage(Healpix grid, int pixels, int ringPairs, long ringLengths, int hash) {
  public static Coverage wholeSky(Healpix grid) {
    return of(grid, pixel -> pixel, 0);
  }

  /** From the number of the pixels that lie before any RING number. */
  static Coverage of(Healpix grid, IntUnaryOperator countBelow, int hash) {
    int pairs = 0;
    long lengths = 0;
    int last = 0;
    for (int ring = 0; ring <= grid.ringCount() / 2; ring++) {
      if (holdsAny(grid, ring, countBelow)
          || holdsAny(grid, grid.ringCount() - 1 - ring, countBelow)) {
        pairs++;
        lengths += grid.ringLength(ring) == last ? 0 : grid.ringLength(ring);
        last = grid.ringLength(ring);
      }
    }
    return new Coverage(grid, countBelow.applyAsInt(grid.pixelCount()), pairs, lengths, hash);
  }

  private static boolean holdsAny(Healpix grid, int ring, IntUnaryOperator countBelow) {
    int start = grid.ringStart(ring);
    return countBelow.applyAsInt(start + grid.ringLength(ring)) > countBelow.applyAsInt(start);
  }
}
