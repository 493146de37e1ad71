package org.skylike.core.subset;

import java.util.Arrays;

/**
 * The nearest of the pixels offered so far, in the order of their offers. Each is known by a key
 * that sorts by squared distance and then by pixel, so there are no ties. Nothing here branches on
 * a distance, which no processor could predict. Workspace, so not thread safe.
 */
final class NearestSet {
  /** Under every key. */
  static final long NONE = -1;

  private static final int BINS = 64;

  private final long[] keys;
  private final long[] undecided;
  private final int[] counts = new int[BINS + 1];
  private int size;
  private int wanted;
  private long floor;
  private long ceiling;

  /** With room for sets of up to so many. */
  NearestSet(int most) {
    keys = new long[4 * most + 1];
    undecided = new long[keys.length];
  }

  static int pixel(long key) {
    return (int) key;
  }

  static float distance(long key) {
    return key == NONE ? 0 : Float.intBitsToFloat((int) (key >> Integer.SIZE));
  }

  /** Empties the set, for so many pixels that come after a key and lie within a reach. */
  void start(int count, long after, float reach) {
    size = 0;
    wanted = count;
    floor = after;
    ceiling = key(0, reach);
  }

  /** The distance beyond which no offer is taken. */
  float reach() {
    return distance(ceiling);
  }

  /** Takes a pixel into account if {@code lateness} is negative. */
  void offer(int pixel, float distance, int lateness) {
    long key = key(pixel, distance);
    keys[size] = key;
    size += (int) ((lateness & (floor - key) & (key - ceiling)) >>> (Long.SIZE - 1));
    if (size == keys.length) {
      trim();
    }
  }

  /** Drops all but the nearest, and tells whether they are as many as were wanted. */
  boolean trim() {
    if (size < wanted) {
      return false;
    }
    ceiling = lastWanted() + 1;
    int kept = 0;
    for (int i = 0; i < size; i++) {
      long key = keys[i];
      keys[kept] = key;
      kept += (int) ((key - ceiling) >>> (Long.SIZE - 1));
    }
    size = kept;
    return true;
  }

  /** After {@link #trim}: a key that no pixel of the set is over, and no later one is under. */
  long limit() {
    return ceiling - 1;
  }

  /**
   * After {@link #trim}: copies the keys to a place in an array, and gives the place after them.
   */
  int copyTo(long[] array, int at) {
    System.arraycopy(keys, 0, array, at, size);
    return at + size;
  }

  private static long key(int pixel, float distance) {
    return ((long) Float.floatToRawIntBits(distance) << Integer.SIZE) | pixel;
  }

  /** Squared distances are spread evenly, so a histogram leaves only a few to be sorted. */
  private long lastWanted() {
    float perDistance = BINS / Math.max(reach(), Float.MIN_NORMAL * BINS);
    Arrays.fill(counts, 0);
    for (int i = 0; i < size; i++) {
      counts[(int) (perDistance * distance(keys[i]))]++;
    }
    int bin = 0;
    int missing = wanted;
    while (counts[bin] < missing) {
      missing -= counts[bin++];
    }
    int count = 0;
    for (int i = 0; i < size; i++) {
      if ((int) (perDistance * distance(keys[i])) == bin) {
        undecided[count++] = keys[i];
      }
    }
    Arrays.sort(undecided, 0, count);
    return undecided[missing - 1];
  }
}
