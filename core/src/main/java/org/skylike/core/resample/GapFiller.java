package org.skylike.core.resample;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

/**
 * Extends a map over the whole sky from its observed pixels alone, so that smoothing meets no cliff
 * at the mask. A gap gets the fitted monopole and dipole, plus the mean of what is left in the
 * smallest coarser pixel that holds data. The result is linear in the map.
 */
final class GapFiller {
  private static final int MODES = 4;

  private GapFiller() {}

  /** The whole sky in RING order; observed pixels keep their values. */
  static double[] fill(PixelSet pixels, double[] values) {
    Healpix grid = pixels.grid();
    if (pixels.size() == grid.pixelCount()) {
      return values.clone();
    }
    double[] dipole = fitDipole(pixels, values);
    int levels = grid.order();
    double[][] sums = new double[levels + 1][];
    int[][] counts = new int[levels + 1][];
    for (int level = 1; level <= levels; level++) {
      sums[level] = new double[12 << (2 * (levels - level))];
      counts[level] = new int[sums[level].length];
    }
    double[] sky = new double[grid.pixelCount()];
    Arrays.fill(sky, Double.NaN);
    for (int i = 0; i < values.length; i++) {
      int pixel = pixels.indices()[i];
      sky[pixel] = values[i];
      double rest = values[i] - evaluate(dipole, grid, pixel);
      int nested = grid.ringToNested(pixel);
      for (int level = 1; level <= levels; level++) {
        sums[level][nested >> (2 * level)] += rest;
        counts[level][nested >> (2 * level)]++;
      }
    }
    for (int pixel = 0; pixel < sky.length; pixel++) {
      if (Double.isNaN(sky[pixel])) {
        sky[pixel] =
            evaluate(dipole, grid, pixel) + nearestMean(sums, counts, grid.ringToNested(pixel));
      }
    }
    return sky;
  }

  /**
   * The same for Q and U. Their axes turn from pixel to pixel, fastest at the poles, so the gaps
   * are filled in each Cartesian component of the polarisation tensor.
   */
  static List<double[]> fillPolarization(PixelSet pixels, double[] q, double[] u) {
    Healpix grid = pixels.grid();
    if (pixels.size() == grid.pixelCount()) {
      return List.of(q.clone(), u.clone());
    }
    double[] skyQ = new double[grid.pixelCount()];
    double[] skyU = new double[grid.pixelCount()];
    double[] component = new double[pixels.size()];
    for (int a = 0; a < 3; a++) {
      for (int b = 0; b <= a; b++) {
        for (int i = 0; i < component.length; i++) {
          double[] unit = unitTensors(grid, pixels.indices()[i], a, b);
          component[i] = q[i] * unit[0] + u[i] * unit[1];
        }
        double[] filled = fill(pixels, component);
        // A unit tensor's squares add up to 2, and those off the diagonal count twice.
        double weight = a == b ? 0.5 : 1;
        for (int pixel = 0; pixel < filled.length; pixel++) {
          double[] unit = unitTensors(grid, pixel, a, b);
          skyQ[pixel] += weight * filled[pixel] * unit[0];
          skyU[pixel] += weight * filled[pixel] * unit[1];
        }
      }
    }
    return List.of(skyQ, skyU);
  }

  /** Component (a, b) of the tensor of Q = 1, and of that of U = 1. */
  private static double[] unitTensors(Healpix grid, int pixel, int a, int b) {
    int ring = grid.ringOf(pixel);
    double phi = grid.phi(ring, pixel - grid.ringStart(ring));
    double cos = Math.cos(phi);
    double sin = Math.sin(phi);
    double[] south = {grid.cosTheta(ring) * cos, grid.cosTheta(ring) * sin, -grid.sinTheta(ring)};
    double[] east = {-sin, cos, 0};
    return new double[] {
      south[a] * south[b] - east[a] * east[b], south[a] * east[b] + east[a] * south[b]
    };
  }

  private static double nearestMean(double[][] sums, int[][] counts, int nested) {
    for (int level = 1; level < sums.length; level++) {
      int parent = nested >> (2 * level);
      if (counts[level][parent] > 0) {
        return sums[level][parent] / counts[level][parent];
      }
    }
    return 0;
  }

  /** Least-squares amplitudes of 1, x, y and z. */
  private static double[] fitDipole(PixelSet pixels, double[] values) {
    double[][] normal = new double[MODES][MODES];
    double[] projection = new double[MODES];
    for (int i = 0; i < values.length; i++) {
      double[] modes = modes(pixels.grid(), pixels.indices()[i]);
      for (int a = 0; a < MODES; a++) {
        projection[a] += modes[a] * values[i];
        for (int b = 0; b < MODES; b++) {
          normal[a][b] += modes[a] * modes[b];
        }
      }
    }
    return new SingularValueDecomposition(new Array2DRowRealMatrix(normal))
        .getSolver()
        .solve(new ArrayRealVector(projection))
        .toArray();
  }

  private static double evaluate(double[] amplitudes, Healpix grid, int pixel) {
    double[] modes = modes(grid, pixel);
    return amplitudes[0]
        + amplitudes[1] * modes[1]
        + amplitudes[2] * modes[2]
        + amplitudes[3] * modes[3];
  }

  private static double[] modes(Healpix grid, int pixel) {
    int ring = grid.ringOf(pixel);
    double phi = grid.phi(ring, pixel - grid.ringStart(ring));
    double sinTheta = grid.sinTheta(ring);
    return new double[] {
      1, sinTheta * Math.cos(phi), sinTheta * Math.sin(phi), grid.cosTheta(ring)
    };
  }
}
