package org.skylike.core.model;

import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;

/** Chooses how a table interpolates each spectrum. Its errors are all relative ones. */
final class SpectrumInterpolation {
  /** The multipoles up to 40, where reionisation shapes polarisation, get terms of their own. */
  private static final int BUMP = 39;

  private SpectrumInterpolation() {}

  /**
   * Interpolates a spectrum.
   *
   * @param samples in the form of {@link CorrelationForm}, from ℓ = 2
   */
  static Interpolant of(Spectrum spectrum, Samples samples) {
    if (spectrum == Spectrum.TT) {
      return logarithmic(samples);
    }
    if (samples.components() <= BUMP) {
      return polarized(spectrum, samples);
    }
    Interpolant low = polarized(spectrum, samples.slice(0, BUMP));
    Interpolant high = polarized(spectrum, samples.slice(BUMP, samples.components()));
    return new Interpolant(
        point -> MathArrays.concatenate(low.function().apply(point), high.function().apply(point)),
        high.method(),
        MathArrays.concatenate(low.error(), high.error()));
  }

  private static Interpolant polarized(Spectrum spectrum, Samples samples) {
    if (spectrum.isCross()) {
      return Interpolant.through(samples);
    }
    Interpolant linear = linear(samples);
    if (!Arrays.stream(samples.values()).flatMapToDouble(Arrays::stream).allMatch(cl -> cl > 0)) {
      return linear;
    }
    Interpolant logarithmic = logarithmic(samples);
    // BB is a straight line in r, which decides when two values leave nothing to cross-validate.
    if (linear.loss() == logarithmic.loss()) {
      return spectrum == Spectrum.BB ? linear : logarithmic;
    }
    return linear.loss() < logarithmic.loss() ? linear : logarithmic;
  }

  private static Interpolant logarithmic(Samples samples) {
    return Interpolant.through(samples.logarithm())
        .andThen(logCl -> Arrays.stream(logCl).map(Math::exp).toArray());
  }

  /** In units of the samples' harmonic mean, so that the error is relative to the faint ones. */
  private static Interpolant linear(Samples samples) {
    double[] unit = new double[samples.components()];
    Arrays.setAll(
        unit,
        c ->
            1
                / Arrays.stream(samples.values())
                    .filter(cl -> cl[c] > 0)
                    .mapToDouble(cl -> 1 / cl[c])
                    .average()
                    .orElse(1));
    double[][] scaled =
        Arrays.stream(samples.values())
            .map(cl -> MathArrays.ebeDivide(cl, unit))
            .toArray(double[][]::new);
    return Interpolant.through(new Samples(samples.points(), scaled))
        .andThen(
            ratio -> {
              double[] cl = new double[unit.length];
              Arrays.setAll(cl, c -> Math.max(0, ratio[c]) * unit[c]);
              return cl;
            });
  }
}
