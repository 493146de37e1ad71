package org.skylike.core.sphere;

/**
 * The HEALPix grid of Górski et al. (2005, ApJ 622, 759). Pixels are in RING order unless a name
 * says otherwise, and rings count from 0 at the north pole.
 *
 * @param nside pixels along the side of a base pixel; NESTED numbers need a power of two
 */
public record Healpix(int nside) {
  /** The largest grid whose pixel numbers fit an {@code int}. */
  public static final int MAX_NSIDE = 8192;

  public Healpix {
    if (nside < 1 || nside > MAX_NSIDE) {
      throw new IllegalArgumentException("Nside must be from 1 to " + MAX_NSIDE + ", not " + nside);
    }
  }

  public int pixelCount() {
    return 12 * nside * nside;
  }

  /** The solid angle of one pixel, in steradians. */
  public double pixelArea() {
    return 4 * Math.PI / pixelCount();
  }

  public int ringCount() {
    return 4 * nside - 1;
  }

  public int ringLength(int ring) {
    return 4 * Math.min(nside, fromPole(ring));
  }

  /** The first pixel of a ring. */
  public int ringStart(int ring) {
    int fromPole = fromPole(ring);
    if (fromPole >= nside) {
      return 2 * nside * (nside - 1) + 4 * nside * (ring + 1 - nside);
    }
    return ring < nside
        ? 2 * fromPole * (fromPole - 1)
        : pixelCount() - 2 * fromPole * (fromPole + 1);
  }

  /** Whether the ring's first pixel lies half a pixel east of longitude 0, instead of on it. */
  public boolean isShifted(int ring) {
    int fromPole = fromPole(ring);
    return fromPole < nside || (fromPole - nside) % 2 == 0;
  }

  public double cosTheta(int ring) {
    double z = 1 - depth(ring);
    return ring < 2 * nside ? z : -z;
  }

  public double sinTheta(int ring) {
    double depth = depth(ring);
    return Math.sqrt(depth * (2 - depth));
  }

  /** The longitude, in radians, of the pixel that is {@code offset} places into a ring. */
  public double phi(int ring, int offset) {
    return 2 * Math.PI * (offset + (isShifted(ring) ? 0.5 : 0)) / ringLength(ring);
  }

  public int ringOf(int pixel) {
    int capPixels = 2 * nside * (nside - 1);
    if (pixel < capPixels) {
      return capRing(pixel);
    }
    if (pixel >= pixelCount() - capPixels) {
      return ringCount() - 1 - capRing(pixelCount() - 1 - pixel);
    }
    return nside - 1 + (pixel - capPixels) / (4 * nside);
  }

  /** Whether the pixels have NESTED numbers. */
  public boolean hasNested() {
    return Integer.bitCount(nside) == 1;
  }

  /** How often a base pixel is quartered until each cell holds at most one pixel. */
  public int order() {
    return 32 - Integer.numberOfLeadingZeros(nside - 1);
  }

  /** A pixel by its base pixel, and its place in that from 0 to Nside − 1. */
  public record Place(int face, int x, int y) {}

  /** The inverse of {@link #ringToNested}. */
  public int nestedToRing(int nested) {
    int within = nested & ((1 << (2 * order())) - 1);
    return pixelAt(nested >> (2 * order()), evenBits(within), evenBits(within >> 1));
  }

  /**
   * The NESTED number. On a grid that has none, it is that of the same place in the next finer grid
   * that has, which keeps the hierarchy of cells but leaves gaps.
   */
  public int ringToNested(int pixel) {
    Place place = placeOf(pixel);
    return (place.face() << (2 * order())) | spreadBits(place.x()) | (spreadBits(place.y()) << 1);
  }

  /** Whether {@link #ringToNested} gives this number to a pixel. */
  public boolean isNested(int number) {
    int within = number & ((1 << (2 * order())) - 1);
    return evenBits(within) < nside && evenBits(within >> 1) < nside;
  }

  public int pixelAt(int face, int x, int y) {
    int ring = (face / 4 + 2) * nside - x - y - 2;
    int length = ringLength(ring);
    int halfSteps = faceLongitude(face) * (length / 4) + x - y;
    return ringStart(ring) + Math.floorMod(Math.floorDiv(halfSteps, 2), length);
  }

  public Place placeOf(int pixel) {
    int ring = ringOf(pixel);
    int quarter = ringLength(ring) / 4;
    int halfSteps = 2 * (pixel - ringStart(ring)) + (isShifted(ring) ? 1 : 0);
    // The pixel lies in one face of one row; along each row only the nearest face can hold it.
    for (int row = 0; row < 3; row++) {
      int column = (halfSteps + (row == 1 ? quarter : 0)) / (2 * quarter);
      int face = 4 * row + column % 4;
      int difference = halfSteps - (2 * column + (row == 1 ? 0 : 1)) * quarter;
      int sum = (row + 2) * nside - ring - 2;
      int x = (sum + difference) >> 1;
      int y = (sum - difference) >> 1;
      if (x >= 0 && y >= 0 && x < nside && y < nside) {
        return new Place(face, x, y);
      }
    }
    throw new IllegalArgumentException("No pixel " + pixel + " at Nside " + nside);
  }

  /** The longitude of a face's centre, in units of 45°. */
  private static int faceLongitude(int face) {
    return 2 * (face % 4) + (face / 4 == 1 ? 0 : 1);
  }

  private int fromPole(int ring) {
    return Math.min(ring + 1, ringCount() - ring);
  }

  /** 1 − |cos θ|, which keeps its precision near the poles. */
  private double depth(int ring) {
    double scaled = (double) fromPole(ring) / nside;
    return scaled < 1 ? scaled * scaled / 3 : (2 * scaled - 1) / 3;
  }

  private static int capRing(int pixel) {
    return ((int) Math.sqrt(1 + 2.0 * pixel) - 1) / 2;
  }

  private static int evenBits(int bits) {
    int v = bits & 0x55555555;
    v = (v | v >> 1) & 0x33333333;
    v = (v | v >> 2) & 0x0f0f0f0f;
    v = (v | v >> 4) & 0x00ff00ff;
    return (v | v >> 8) & 0xffff;
  }

  private static int spreadBits(int bits) {
    int v = (bits | bits << 8) & 0x00ff00ff;
    v = (v | v << 4) & 0x0f0f0f0f;
    v = (v | v << 2) & 0x33333333;
    return (v | v << 1) & 0x55555555;
  }
}
