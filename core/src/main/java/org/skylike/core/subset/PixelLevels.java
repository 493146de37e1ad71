package org.skylike.core.subset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.skylike.core.sphere.PixelSet;

/**
 * The observed pixels from coarse to fine. A pixel's level is that of the largest cell of the
 * nested hierarchy in which it is the first observed one, so each level covers any mask evenly.
 */
final class PixelLevels {
  private final int order;
  private final int[] nested;
  private final int[] pixels;
  private final byte[] levels;

  PixelLevels(PixelSet set) {
    order = set.grid().order();
    long[] keys = new long[set.size()];
    Arrays.parallelSetAll(keys, i -> (long) set.grid().ringToNested(set.indices()[i]) << 32 | i);
    Arrays.parallelSort(keys);
    nested = new int[keys.length];
    pixels = new int[keys.length];
    levels = new byte[keys.length];
    for (int i = 0; i < keys.length; i++) {
      nested[i] = (int) (keys[i] >>> 32);
      pixels[i] = (int) keys[i];
      levels[i] = (byte) (i == 0 ? 0 : Math.max(0, order - splitDepth(nested[i - 1], nested[i])));
    }
  }

  int count() {
    return order + 1;
  }

  /** The pixels of this level and the coarser ones, in NESTED order. */
  int[] upTo(int level) {
    return Arrays.stream(places(0, level)).map(place -> pixels[place]).toArray();
  }

  /**
   * One level's pixels, grouped by the cell two levels up, in NESTED order. That makes at most
   * {@link Block#ROWS} in a group. Short groups at a mask's edge are not merged: members far apart
   * would miss their own neighbours, which gives the preconditioner tiny eigenvalues.
   */
  List<int[]> groups(int level) {
    int[] places = places(level, level);
    int shift = level == 0 ? 31 : 2 * (order - Math.max(0, level - 2));
    List<int[]> groups = new ArrayList<>();
    int from = 0;
    for (int to = 1; to <= places.length; to++) {
      if (to == places.length || nested[places[to]] >> shift != nested[places[from]] >> shift) {
        groups.add(Arrays.stream(places, from, to).map(place -> pixels[place]).toArray());
        from = to;
      }
    }
    return groups;
  }

  private int[] places(int coarsest, int finest) {
    int[] places = new int[levels.length];
    int count = 0;
    for (int i = 0; i < levels.length; i++) {
      if (levels[i] >= coarsest && levels[i] <= finest) {
        places[count++] = i;
      }
    }
    return Arrays.copyOf(places, count);
  }

  /** How many levels above the pixels two of them last lie in different cells. */
  private static int splitDepth(int first, int second) {
    return (31 - Integer.numberOfLeadingZeros(first ^ second)) / 2;
  }
}
