package org.skylike.core.sphere;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class PixelWindowTest {
  private static final Map<Integer, double[]> WINDOWS = new HashMap<>();

  @ParameterizedTest
  @CsvFileSource(resources = "pixel-window.csv")
  void matchesTheHealpixTables(int nside, int l, double expected) {
    double[] window =
        WINDOWS.computeIfAbsent(nside, n -> PixelWindow.compute(new Healpix(n), 3 * n));
    assertThat(window[l], closeTo(expected, 2e-5 * expected));
  }

  /** By Parseval Σ (2l + 1) w² is the pixel count. The tail of the sum falls as 1/lmax. */
  @ParameterizedTest
  @CsvSource({"1, 1200", "2, 400", "8, 1600"})
  void holdsAllThePowerOfAPixel(int nside, int lmax) {
    Healpix grid = new Healpix(nside);
    double[] window = PixelWindow.compute(grid, lmax);
    double extrapolated = 2 * power(window, lmax) - power(window, lmax / 2);
    assertThat(extrapolated / grid.pixelCount(), closeTo(1, 3e-4));
  }

  /** The midpoint rule errs by the square of its step, which two grids extrapolate away. */
  @ParameterizedTest
  @CsvSource({"1, 8", "2, 4", "4, 4"})
  void polarizedWindowIsTheMeanOverPairsOfPoints(int nside, int pointsPerSide) {
    int lmax = 4 * nside;
    double[] rough = meanWignerD(nside, 2 * pointsPerSide, lmax);
    double[] fine = meanWignerD(nside, 4 * pointsPerSide, lmax);
    double[] expected =
        IntStream.rangeClosed(0, lmax)
            .mapToDouble(l -> Math.sqrt((4 * fine[l] - rough[l]) / 3))
            .toArray();
    assertArrayEquals(expected, PixelWindow.polarized(new Healpix(nside), lmax), 2e-5);
  }

  @Test
  void polarizationHasNoMonopoleOrDipole() {
    assertArrayEquals(new double[1], PixelWindow.polarized(new Healpix(4), 0));
    assertArrayEquals(new double[2], PixelWindow.polarized(new Healpix(4), 1));
  }

  /** On small pixels spin 2 is a scalar wave whose squared wavenumber is l (l + 1) − 4. */
  @Test
  void polarizedWindowKeepsItsPrecisionOnAFineGrid() {
    Healpix grid = new Healpix(1024);
    double[] scalar = PixelWindow.compute(grid, 4096);
    double[] polarized = PixelWindow.polarized(grid, 4096);
    for (int l = 2; l < 4096; l++) {
      double slope = (scalar[l + 1] - scalar[l - 1]) / (4 * l + 2);
      assertThat(polarized[l], closeTo(scalar[l] - 4 * slope, 1e-10));
    }
  }

  /** d(l; 2, 2) over all pairs of the finer pixels in a pixel, on one face of each kind. */
  private static double[] meanWignerD(int nside, int pointsPerSide, int lmax) {
    Healpix fine = new Healpix(nside * pointsPerSide);
    double[] xyz = PixelSet.fullSky(fine).directions();
    int points = pointsPerSide * pointsPerSide;
    double[] mean = new double[lmax + 1];
    for (int face : new int[] {0, 4}) {
      double weight = (face == 0 ? 2.0 : 1.0) / 3 / (nside * nside) / points / points;
      for (int pixel = face * nside * nside; pixel < (face + 1) * nside * nside; pixel++) {
        int[] inside =
            IntStream.range(pixel * points, (pixel + 1) * points).map(fine::nestedToRing).toArray();
        for (int i : inside) {
          for (int j : inside) {
            double x = 0;
            for (int axis = 0; axis < 3; axis++) {
              x += xyz[3 * i + axis] * xyz[3 * j + axis];
            }
            addWignerD(x, weight, mean);
          }
        }
      }
    }
    return mean;
  }

  private static void addWignerD(double x, double weight, double[] sums) {
    double previous = 0;
    double d = (1 + x) * (1 + x) / 4;
    for (int l = 2; l < sums.length; l++) {
      sums[l] += weight * d;
      double next =
          ((2 * l + 1) * (l * (l + 1) * x - 4) * d - (l + 1) * (l * l - 4) * previous)
              / (l * (l - 1) * (l + 3));
      previous = d;
      d = next;
    }
  }

  private static double power(double[] window, int lmax) {
    return IntStream.rangeClosed(0, lmax)
        .mapToDouble(l -> (2 * l + 1) * window[l] * window[l])
        .sum();
  }
}
