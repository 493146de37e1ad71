package org.skylike.pipeline.report;

import java.util.Arrays;
import java.util.Optional;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.sphere.Directions;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

/**
 * A picture's view of the sky from inside: north is up and longitude grows to the left.
 *
 * @param pixels the RING pixel at each dot, row by row from the top, or {@link #OFF_SKY}
 * @param longitude of the centre, in degrees
 * @param latitude likewise
 * @param degrees the angle from the left edge to the right
 */
record SkyView(
    int width, int height, int[] pixels, double longitude, double latitude, double degrees) {
  static final int OFF_SKY = -1;

  private static final int MOLLWEIDE_HEIGHT = 360;
  private static final int CLOSE_UP_SIDE = 440;

  /** Pixels that all lie within this angle of their centre get a close-up. */
  private static final double CLOSE_UP_RADIUS = Math.toRadians(45);

  static SkyView mollweide(Healpix grid) {
    int height = MOLLWEIDE_HEIGHT;
    int width = 2 * height;
    int[] pixels = new int[width * height];
    for (int row = 0; row < height; row++) {
      double auxiliary = Math.asin(1 - (2 * row + 1.0) / height);
      double z = (2 * auxiliary + Math.sin(2 * auxiliary)) / Math.PI;
      double stretch = Math.PI / Math.cos(auxiliary);
      for (int column = 0; column < width; column++) {
        double phi = stretch * (1 - (2 * column + 1.0) / width);
        pixels[row * width + column] = Math.abs(phi) > Math.PI ? OFF_SKY : pixelAt(grid, z, phi);
      }
    }
    return new SkyView(width, height, pixels, 0, 0, 360);
  }

  /** A gnomonic view of a patch that would be too small to see on the whole sky. */
  static Optional<SkyView> closeUp(PixelSet patch) {
    Healpix grid = patch.grid();
    if (patch.size() > grid.pixelCount() * (1 - Math.cos(CLOSE_UP_RADIUS)) / 2) {
      return Optional.empty();
    }
    Directions directions = new Directions(grid);
    double[] xyz = new double[3];
    double[] sum = new double[3];
    for (int pixel : patch.indices()) {
      directions.write(pixel, xyz, 0);
      Vectors.addScaled(sum, 1, xyz);
    }
    double longitude = Math.atan2(sum[1], sum[0]);
    double latitude = Math.atan2(sum[2], Math.hypot(sum[0], sum[1]));
    double sin = Math.sin(latitude);
    double cos = Math.cos(latitude);
    double[] centre = {cos * Math.cos(longitude), cos * Math.sin(longitude), sin};
    double nearness = 1;
    for (int pixel : patch.indices()) {
      directions.write(pixel, xyz, 0);
      nearness = Math.min(nearness, Vectors.dot(xyz, centre));
    }
    if (Math.acos(nearness) > CLOSE_UP_RADIUS) {
      return Optional.empty();
    }
    double radius = Math.acos(nearness) + Math.sqrt(grid.pixelArea());
    int side = CLOSE_UP_SIDE;
    double[] offsets = new double[side];
    Arrays.setAll(offsets, dot -> Math.tan(radius) * (1 - (2 * dot + 1.0) / side));
    int[] pixels = new int[side * side];
    for (int dot = 0; dot < pixels.length; dot++) {
      double east = offsets[dot % side];
      double north = offsets[dot / side];
      double z = (sin + north * cos) / Math.sqrt(1 + east * east + north * north);
      pixels[dot] = pixelAt(grid, z, longitude + Math.atan2(east, cos - north * sin));
    }
    return Optional.of(
        new SkyView(
            side,
            side,
            pixels,
            (Math.toDegrees(longitude) + 360) % 360,
            Math.toDegrees(latitude),
            Math.toDegrees(2 * radius)));
  }

  /**
   * The pixel that holds a direction. Its edges are lines of two families (Górski et al. 2005,
   * section 4.4), and counting the lines of each that lie west of it gives its ring and place.
   */
  static int pixelAt(Healpix grid, double z, double phi) {
    int nside = grid.nside();
    double quarters = 2 * phi / Math.PI;
    quarters -= 4 * Math.floor(quarters / 4);
    int ring;
    int offset;
    if (Math.abs(z) <= 2.0 / 3) {
      int rising = (int) Math.floor(nside * (quarters + 0.5 - 0.75 * z));
      int falling = (int) Math.floor(nside * (quarters + 0.5 + 0.75 * z));
      ring = 2 * nside - 1 + rising - falling;
      offset = Math.floorDiv(rising + falling + 1 - nside, 2);
    } else {
      double fromPole = nside * Math.sqrt(3 * Math.max(0, 1 - Math.abs(z)));
      double within = quarters % 1;
      int rings = (int) (within * fromPole) + (int) ((1 - within) * fromPole);
      ring = z > 0 ? rings : grid.ringCount() - 1 - rings;
      offset = ((int) quarters) * (rings + 1) + (int) (within * fromPole);
    }
    return grid.ringStart(ring) + Math.floorMod(offset, grid.ringLength(ring));
  }
}
