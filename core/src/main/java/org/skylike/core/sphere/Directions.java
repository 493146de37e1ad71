package org.skylike.core.sphere;

/**
 * Unit vectors to the centres of a grid's pixels, worked out when asked for. Its tables grow only
 * as Nside. Immutable.
 */
public final class Directions {
  private final Healpix grid;
  private final double[] cosTheta;
  private final double[] sinTheta;

  /** Cosine and sine at each half step along the longest rings, which hold most pixels. */
  private final double[] belt;

  public Directions(Healpix grid) {
    this.grid = grid;
    cosTheta = new double[grid.ringCount()];
    sinTheta = new double[grid.ringCount()];
    for (int ring = 0; ring < grid.ringCount(); ring++) {
      cosTheta[ring] = grid.cosTheta(ring);
      sinTheta[ring] = grid.sinTheta(ring);
    }
    int length = 4 * grid.nside();
    belt = new double[4 * length];
    for (int halfStep = 0; halfStep < 2 * length; halfStep++) {
      double phi = 2 * Math.PI * (halfStep / 2.0) / length;
      belt[2 * halfStep] = Math.cos(phi);
      belt[2 * halfStep + 1] = Math.sin(phi);
    }
  }

  /** Writes x, y and z of a pixel into three places, starting at {@code at}. */
  public void write(int pixel, double[] xyz, int at) {
    int ring = grid.ringOf(pixel);
    int offset = pixel - grid.ringStart(ring);
    if (grid.ringLength(ring) == 4 * grid.nside()) {
      int halfStep = 2 * offset + (grid.isShifted(ring) ? 1 : 0);
      xyz[at] = sinTheta[ring] * belt[2 * halfStep];
      xyz[at + 1] = sinTheta[ring] * belt[2 * halfStep + 1];
    } else {
      double phi = grid.phi(ring, offset);
      xyz[at] = sinTheta[ring] * Math.cos(phi);
      xyz[at + 1] = sinTheta[ring] * Math.sin(phi);
    }
    xyz[at + 2] = cosTheta[ring];
  }
}
