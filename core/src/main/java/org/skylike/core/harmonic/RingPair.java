package org.skylike.core.harmonic;

import java.util.ArrayList;
import java.util.List;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

/**
 * A northern ring and its mirror image, which share their Legendre functions and one complex FFT.
 *
 * @param shifted whether the first pixel lies half a pixel east of longitude 0
 */
record RingPair(
    double cosTheta, double sinTheta, int length, boolean shifted, Span north, Span south) {

  /**
   * The observed pixels of one ring.
   *
   * @param ringStart the RING number of the ring's first pixel, observed or not
   * @param from the place in the pixel set of the first observed pixel
   */
  record Span(int ringStart, int from, int count) {
    private static final Span EMPTY = new Span(0, 0, 0);

    private static Span of(PixelSet pixels, int ring) {
      int start = pixels.grid().ringStart(ring);
      int from = pixels.countBelow(start);
      return new Span(
          start, from, pixels.countBelow(start + pixels.grid().ringLength(ring)) - from);
    }
  }

  /** exp(i m φ) at the first pixel, where m is a multiple of the ring's length. */
  double sign(int m) {
    return shifted && m / length % 2 == 1 ? -1 : 1;
  }

  /** The pairs that hold an observed pixel, from the equator to the pole. */
  static List<RingPair> observed(PixelSet pixels) {
    Healpix grid = pixels.grid();
    List<RingPair> pairs = new ArrayList<>();
    for (int ring = grid.ringCount() / 2; ring >= 0; ring--) {
      int mirror = grid.ringCount() - 1 - ring;
      Span north = Span.of(pixels, ring);
      Span south = mirror == ring ? Span.EMPTY : Span.of(pixels, mirror);
      if (north.count() + south.count() > 0) {
        pairs.add(
            new RingPair(
                grid.cosTheta(ring),
                grid.sinTheta(ring),
                grid.ringLength(ring),
                grid.isShifted(ring),
                north,
                south));
      }
    }
    return pairs;
  }
}
