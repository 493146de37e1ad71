package org.skylike.core.resample;

import java.util.function.IntToDoubleFunction;
import org.skylike.core.sphere.Healpix;

/** Brings a map to another grid by the mean over the area of each new pixel, which suits a mask. */
public final class AreaMean {
  private AreaMean() {}

  /**
   * The mean over one pixel of the new grid. Both grids cut each base pixel into equal squares, so
   * the overlaps are exact whatever the two Nsides are, and a mean of ones is one.
   *
   * @param values by RING pixel of the old grid
   */
  public static double over(Healpix to, int pixel, Healpix from, IntToDoubleFunction values) {
    Healpix.Place place = to.placeOf(pixel);
    int side = from.nside();
    int oldSide = to.nside();
    double sum = 0;
    for (int x = place.x() * side / oldSide; x * oldSide < (place.x() + 1) * side; x++) {
      for (int y = place.y() * side / oldSide; y * oldSide < (place.y() + 1) * side; y++) {
        sum +=
            overlap(place.x(), side, x, oldSide)
                * overlap(place.y(), side, y, oldSide)
                * values.applyAsDouble(from.pixelAt(place.face(), x, y));
      }
    }
    return sum / ((double) side * side);
  }

  /** The length that two intervals share, each being the nth of its own length. */
  private static double overlap(int first, int firstLength, int second, int secondLength) {
    return Math.min((first + 1) * firstLength, (second + 1) * secondLength)
        - Math.max(first * firstLength, second * secondLength);
  }
}
