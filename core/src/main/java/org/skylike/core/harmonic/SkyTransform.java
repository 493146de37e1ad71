package org.skylike.core.harmonic;

import java.util.List;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.sphere.Coverage;
import org.skylike.core.sphere.PixelSet;

/**
 * Synthesis Y and its exact adjoint for a batch of lanes: spin 0 from T to I, or spin 2 from [E, B]
 * to [Q, U] in HEALPix's (COSMO) convention.
 *
 * <p>All fields have the basis and the layout of {@link HarmonicTransform}. The sine slots of m =
 * 0, and for spin 2 those of l below 2, are ignored by synthesis and zeroed by the adjoint. The
 * values, Q's before U's, start at {@code maps[firstValue * width]}, and the rest of {@code maps}
 * is left alone. An instance is not thread safe.
 */
public sealed interface SkyTransform permits HarmonicTransform, SpinTwoTransform {
  /** Overwrites the values with Y {@code alm}. */
  void synthesize(List<double[]> alm, double[] maps, int firstValue);

  /** Overwrites {@code alm} with Yᵀ of the values. */
  void adjoint(double[] maps, int firstValue, List<double[]> alm);

  /** Spin 0 for one set of pixels, and spin 2 for two: those of Q and those of U. */
  static SkyTransform of(List<PixelSet> pixels, int lmax, Lanes lanes) {
    return isPolarized(pixels)
        ? new SpinTwoTransform(pixels.get(0), pixels.get(1), lmax, lanes, Parallel.threads())
        : new HarmonicTransform(pixels.get(0), lmax, lanes);
  }

  /** Roughly the heap that one instance holds. It doubles if Q's pixels are not U's. */
  static long bytes(List<Coverage> pixels, int lmax, int width) {
    return isPolarized(pixels)
        ? SpinTwoTransform.bytes(pixels.get(0), pixels.get(1), lmax, width)
        : HarmonicTransform.bytes(pixels.get(0), lmax, width);
  }

  private static boolean isPolarized(List<?> pixels) {
    if (pixels.isEmpty() || pixels.size() > 2) {
      throw new IllegalArgumentException(
          "A transform takes the pixels of I, or those of Q and U, not " + pixels.size() + " sets");
    }
    return pixels.size() == 2;
  }
}
