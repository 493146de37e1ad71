package org.skylike.core.subset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.skylike.core.sphere.PixelSet;

/**
 * The observed pixels from coarse to fine. A pixel's level is that of the largest cell of the
 * nested hierarchy in which it is the first observed one, so each level covers any mask evenly.
 */
final class PixelLevels {
  private final int order;

  /** These two are in NESTED order. */
  private final int[] pixels;

  private final byte[] levels;

  /** Takes the members of a block, which are the first so many of an array that it may not keep. */
  private interface Groups {
    void accept(int[] members, int count);
  }

  PixelLevels(PixelSet set) {
    order = set.grid().order();
    int[] nested = new int[set.size()];
    Arrays.parallelSetAll(nested, i -> set.grid().ringToNested(set.indices()[i]));
    // Counting the observed pixels before each one sorts them.
    int lowest = Arrays.stream(nested).min().orElse(0);
    long[] observed = new long[(Arrays.stream(nested).max().orElse(0) - lowest) / Long.SIZE + 1];
    for (int number : nested) {
      observed[(number - lowest) / Long.SIZE] |= 1L << (number - lowest);
    }
    int[] before = new int[observed.length];
    levels = new byte[nested.length];
    for (int word = 0, place = 0, previous = 0; word < observed.length; word++) {
      before[word] = place;
      for (long bits = observed[word]; bits != 0; bits &= bits - 1, place++) {
        int number = lowest + word * Long.SIZE + Long.numberOfTrailingZeros(bits);
        levels[place] = (byte) (place == 0 ? 0 : Math.max(0, order - splitDepth(previous, number)));
        previous = number;
      }
    }
    pixels = new int[nested.length];
    for (int i = 0; i < nested.length; i++) {
      int word = (nested[i] - lowest) / Long.SIZE;
      pixels[before[word] + Long.bitCount(observed[word] & ((1L << (nested[i] - lowest)) - 1))] = i;
    }
  }

  int count() {
    return order + 1;
  }

  /** The pixels of this level and the coarser ones, in NESTED order; shared, so never modified. */
  int[] upTo(int level) {
    if (level == order) {
      return pixels;
    }
    int[] some = new int[(int) Math.min(pixels.length, 12L << (2 * level))];
    int count = 0;
    for (int i = 0; i < levels.length; i++) {
      if (levels[i] <= level) {
        some[count++] = pixels[i];
      }
    }
    return Arrays.copyOf(some, count);
  }

  /**
   * One level's pixels, grouped by the cell two levels up, in NESTED order. That makes at most
   * {@link Block#ROWS} in a group. Short groups at a mask's edge are not merged: members far apart
   * would miss their own neighbours, which gives the preconditioner tiny eigenvalues.
   */
  List<int[]> groups(int level) {
    List<int[]> groups = new ArrayList<>();
    forEachGroup(level, (members, count) -> groups.add(Arrays.copyOf(members, count)));
    return groups;
  }

  /** How many groups of all the levels have each number of members, and a first that counts. */
  long[] groupsBySize(IntPredicate counted) {
    long[] counts = new long[Block.ROWS + 1];
    for (int level = 0; level <= order; level++) {
      forEachGroup(level, (members, count) -> counts[count] += counted.test(members[0]) ? 1 : 0);
    }
    return counts;
  }

  private void forEachGroup(int level, Groups groups) {
    // A cell starts with a pixel of its own level or a coarser one.
    int ofCells = level == 0 ? -1 : Math.max(0, level - 2);
    int[] members = new int[Block.ROWS];
    int count = 0;
    for (int i = 0; i < levels.length; i++) {
      if (levels[i] == level) {
        members[count++] = pixels[i];
      } else if (levels[i] <= ofCells && count > 0) {
        groups.accept(members, count);
        count = 0;
      }
    }
    if (count > 0) {
      groups.accept(members, count);
    }
  }

  /** How many levels above the pixels two of them last lie in different cells. */
  private static int splitDepth(int first, int second) {
    return (31 - Integer.numberOfLeadingZeros(first ^ second)) / 2;
  }
}
