package org.skylike.core.resample;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

class DegraderTest {
  private static final Healpix FINE = new Healpix(32);
  private static final Healpix COARSE = new Healpix(8);
  private static final int LMAX = 23;
  private static final double[] KERNEL =
      IntStream.rangeClosed(0, LMAX).mapToDouble(l -> Math.exp(-0.015 * l * (l + 1))).toArray();

  /** A monopole, a dipole, and harmonics of degree 2 and 3, each times its factor. */
  private static double[] sky(PixelSet pixels, double... factors) {
    double[] xyz = pixels.directions();
    return IntStream.range(0, pixels.size())
        .mapToDouble(
            i -> {
              double x = xyz[3 * i];
              double y = xyz[3 * i + 1];
              double z = xyz[3 * i + 2];
              return factors[0]
                  + factors[1] * (x - 2 * z)
                  + factors[2] * (3 * z * z - 1)
                  + factors[3] * x * y * z;
            })
        .toArray();
  }

  @Test
  void eachMultipoleIsScaledByTheKernel() {
    PixelSet all = PixelSet.fullSky(FINE);
    double[] smoothed = new Degrader(all, COARSE, LMAX).smooth(sky(all, 1, 1, 1, 1), KERNEL);
    assertArrayEquals(sky(PixelSet.fullSky(COARSE), KERNEL), smoothed, 1e-5);
  }

  @Test
  void aLargeDipoleLeavesNoTraceOfTheMask() {
    PixelSet holed =
        PixelSet.where(
            FINE, pixel -> pixel % 7 != 0 && Math.abs(FINE.cosTheta(FINE.ringOf(pixel))) > 0.3);
    double[] smoothed = new Degrader(holed, COARSE, LMAX).smooth(sky(holed, 1, 1, 0, 0), KERNEL);
    assertArrayEquals(sky(PixelSet.fullSky(COARSE), 1, KERNEL[1], 0, 0), smoothed, 1e-5);
  }

  /**
   * Q and U of a constant tensor, which is E of degree 2, and B of degree 3 with m = 0, each times
   * its factor.
   */
  private static List<double[]> polarization(PixelSet pixels, double quadrupole, double octupole) {
    double[] xyz = pixels.directions();
    double[] q = new double[pixels.size()];
    double[] u = new double[pixels.size()];
    for (int i = 0; i < q.length; i++) {
      double phi = Math.atan2(xyz[3 * i + 1], xyz[3 * i]);
      double z = xyz[3 * i + 2];
      q[i] = quadrupole * (1 + z * z) / 2 * Math.cos(2 * phi);
      u[i] = -quadrupole * z * Math.sin(2 * phi) + octupole * z * (1 - z * z);
    }
    return List.of(q, u);
  }

  private static void assertPolarizationIsScaled(
      PixelSet pixels, double octupole, double tolerance) {
    List<double[]> fine = polarization(pixels, 1, octupole);
    List<double[]> smoothed =
        new Degrader(pixels, COARSE, LMAX).smoothPolarization(fine.get(0), fine.get(1), KERNEL);
    List<double[]> expected =
        polarization(PixelSet.fullSky(COARSE), KERNEL[2], octupole * KERNEL[3]);
    assertArrayEquals(expected.get(0), smoothed.get(0), tolerance);
    assertArrayEquals(expected.get(1), smoothed.get(1), tolerance);
  }

  @Test
  void eachMultipoleOfEAndBIsScaledByTheKernel() {
    assertPolarizationIsScaled(PixelSet.fullSky(FINE), 1, 1e-5);
  }

  /** Zeros in the gaps would cost a seventh of the signal, and most of it at the north pole. */
  @Test
  void holesAndAMaskedPoleLeavePolarizationIntact() {
    assertPolarizationIsScaled(
        PixelSet.where(FINE, pixel -> pixel % 7 != 0 && pixel >= 60), 0.5, 0.02);
  }

  @Test
  void coverageIsTheShareOfTheBeamOnObservedSky() {
    // The north, and every second pixel of the equator.
    int equator = 2 * FINE.nside() - 1;
    PixelSet north = PixelSet.where(FINE, pixel -> FINE.ringOf(pixel) < equator + pixel % 2);
    double[] coverage = new Degrader(north, COARSE, LMAX).coverage(KERNEL);
    assertThat(coverage[0], closeTo(1, 1e-3));
    assertThat(coverage[COARSE.ringStart(2 * COARSE.nside() - 1)], closeTo(0.5, 1e-3));
    assertThat(coverage[COARSE.pixelCount() - 1], closeTo(0, 1e-3));
  }
}
