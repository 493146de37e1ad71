package org.skylike.core.sphere;

import java.util.stream.IntStream;

/**
 * Unit vectors to the centres of a grid's pixels, worked out to double precision when asked for.
 * Its tables grow only as Nside. Immutable.
 */
public final class Directions {
  /** So many that three terms of a Taylor series reach any longitude from the nearest. */
  private static final int KNOTS = 1024;

  private static final double SPACING = 2 * Math.PI / KNOTS;
  private static final double[] COSINES =
      IntStream.rangeClosed(0, KNOTS).mapToDouble(k -> Math.cos(k * SPACING)).toArray();
  private static final double[] SINES =
      IntStream.rangeClosed(0, KNOTS).mapToDouble(k -> Math.sin(k * SPACING)).toArray();

  /**
   * The pixels of one ring, which lie before {@code end}.
   *
   * @param origin the number that a pixel at longitude 0 would have
   * @param step from one pixel to the next, in knots
   */
  private record Ring(int end, double origin, double step, double cosTheta, double sinTheta) {
    void write(int pixel, double[] xyz, int at) {
      double position = (pixel - origin) * step;
      int knot = (int) (position + 0.5);
      double angle = (position - knot) * SPACING;
      double square = angle * angle;
      double cosLessOne = square * (square * (1.0 / 24) - 0.5);
      double sin = angle + angle * square * (square * (1.0 / 120) - 1.0 / 6);
      xyz[at] = sinTheta * (COSINES[knot] + (COSINES[knot] * cosLessOne - SINES[knot] * sin));
      xyz[at + 1] = sinTheta * (SINES[knot] + (SINES[knot] * cosLessOne + COSINES[knot] * sin));
      xyz[at + 2] = cosTheta;
    }
  }

  private final Healpix grid;
  private final Ring[] rings;

  public Directions(Healpix grid) {
    this.grid = grid;
    rings = new Ring[grid.ringCount()];
    for (int ring = 0; ring < rings.length; ring++) {
      int start = grid.ringStart(ring);
      rings[ring] =
          new Ring(
              start + grid.ringLength(ring),
              start - (grid.isShifted(ring) ? 0.5 : 0),
              (double) KNOTS / grid.ringLength(ring),
              grid.cosTheta(ring),
              grid.sinTheta(ring));
    }
  }

  /** Writes x, y and z of a pixel into three places, starting at {@code at}. */
  public void write(int pixel, double[] xyz, int at) {
    rings[grid.ringOf(pixel)].write(pixel, xyz, at);
  }

  /** The same for a range of ascending pixels, one after another, which is faster. */
  public void write(int[] pixels, int from, int to, double[] xyz, int at) {
    for (int i = from; i < to; ) {
      Ring ring = rings[grid.ringOf(pixels[i])];
      for (; i < to && pixels[i] < ring.end(); i++) {
        ring.write(pixels[i], xyz, at + 3 * (i - from));
      }
    }
  }
}
