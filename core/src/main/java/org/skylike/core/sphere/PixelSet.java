package org.skylike.core.sphere;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.IntPredicate;
import org.skylike.core.BadInputException;
import org.skylike.core.lanes.Parallel;

/**
 * The observed pixels of a grid. Every vector "over the pixels" follows this order.
 *
 * @param indices RING numbers, strictly ascending; shared, so never modified
 */
public record PixelSet(Healpix grid, int[] indices) {
  private static final int PIXELS_PER_CHUNK = 16384;

  /** So that their directions fit an array. */
  private static final int MOST_WITH_DIRECTIONS = Integer.MAX_VALUE / 3 - 8;

  public PixelSet {
    int previous = -1;
    for (int index : indices) {
      if (index <= previous || index >= grid.pixelCount()) {
        throw new IllegalArgumentException("Pixel " + index + " is out of order or off the grid");
      }
      previous = index;
    }
  }

  public static PixelSet fullSky(Healpix grid) {
    return Footprint.wholeSky(grid).toPixelSet();
  }

  /** Tests the pixels in their order, on the calling thread. */
  public static PixelSet where(Healpix grid, IntPredicate kept) {
    Footprint.Builder found = new Footprint.Builder(grid);
    for (int pixel = 0; pixel < grid.pixelCount(); pixel++) {
      if (kept.test(pixel)) {
        found.add(pixel);
      }
    }
    return found.build().toPixelSet();
  }

  public int size() {
    return indices.length;
  }

  /** How many have a lower RING number. */
  public int countBelow(int pixel) {
    int found = Arrays.binarySearch(indices, pixel);
    return found >= 0 ? found : -found - 1;
  }

  public Coverage coverage() {
    return Coverage.of(grid, this::countBelow, Arrays.hashCode(indices));
  }

  /** Unit vectors to the pixel centres: x, y and z of pixel {@code i} start at {@code 3 * i}. */
  public double[] directions() {
    double[] xyz = new double[coordinateCount(indices.length)];
    Directions directions = new Directions(grid);
    Parallel.forEach(
        Parallel.chunks(indices.length, PIXELS_PER_CHUNK),
        chunk -> {
          int first = chunk * PIXELS_PER_CHUNK;
          int end = Math.min(indices.length, first + PIXELS_PER_CHUNK);
          directions.write(indices, first, end, xyz, 3 * first);
        });
    return xyz;
  }

  static int coordinateCount(int pixels) {
    if (pixels > MOST_WITH_DIRECTIONS) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "This run has %,d pixels in use, and the limit is %,d. Mask more of the sky, or use a lower Nside.",
              pixels,
              MOST_WITH_DIRECTIONS));
    }
    return 3 * pixels;
  }
}
