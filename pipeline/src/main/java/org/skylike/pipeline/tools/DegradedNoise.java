package org.skylike.pipeline.tools;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.layout.Stokes;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.pipeline.load.ExpectedSky;
import org.skylike.pipeline.load.Inputs;
import org.skylike.pipeline.load.ObservedSky;
import org.skylike.pipeline.run.NoiseSection;
import org.skylike.pipeline.run.StokesChoice;

/**
 * What becomes of a map's own noise when it is smoothed: no longer white, it has a spectrum that is
 * exact for even noise and a mean otherwise.
 */
final class DegradedNoise {
  /** The multipoles that carry a fit's weight, in units of the new Nside. */
  private static final int USED_MULTIPOLES = 2;

  /** The mean variance over its harmonic mean, from which the noise counts as uneven. */
  private static final double UNEVEN = 1.1;

  private final ObservedSky sky;
  private final NoiseSection section;

  /** N_ℓ in µK² of each field, before the smoothing. */
  private final SpectrumMatrix power;

  DegradedNoise(
      ObservedSky sky, NoiseSection section, StokesChoice stokes, int lmax, Inputs inputs) {
    this.sky = sky;
    this.section = section;
    NoiseSection.Correlated correlated = section.correlated();
    SpectrumMatrix white =
        SpectrumMatrix.diagonal(
            sky.layout().segments().stream()
                .map(
                    segment -> {
                      double level =
                          meanVariance(segment.stokes()) * sky.layout().grid().pixelArea();
                      return IntStream.rangeClosed(0, lmax)
                          .mapToDouble(
                              l ->
                                  l < 2
                                      ? 0
                                      : level
                                          * (1 + (correlated == null ? 0 : correlated.excess(l))))
                          .toArray();
                    })
                .toList());
    power = sky.noise().spectrum(lmax, stokes, inputs).map(white::plus).orElse(white);
  }

  /** Whether the map has noise of its own. */
  boolean isPresent() {
    return IntStream.range(0, power.fields()).anyMatch(field -> power.variance(field) > 0);
  }

  /** N_ℓ of a field after the smoothing. */
  double[] smoothed(int field, double[] kernel) {
    return MathArrays.ebeMultiply(power.get(field, field), MathArrays.ebeMultiply(kernel, kernel));
  }

  /** For a new run that takes the noise as a spectrum. */
  void checkAsSpectrum(Inputs inputs) {
    double[] variance = sky.noise().ownVariance();
    boolean uneven =
        sky.layout().segments().stream()
            .map(segment -> segment.slice(variance))
            .anyMatch(
                own ->
                    StatUtils.mean(own)
                            * Arrays.stream(own).map(value -> 1 / value).average().orElseThrow()
                        > UNEVEN);
    if (uneven || section.kind() instanceof NoiseSection.Matrix) {
      inputs.warn(
          "The map's own noise is uneven or tied between pixels, and the new run has only its mean white level. Its errors are too small where the noise matters, and its values may be biased: fit the map as it is for those.");
    }
  }

  /** For a new run of temperature alone, which takes the smoothed noise for signal. */
  void checkAsSignal(int nside, double[] oldWindow, Inputs inputs) {
    int last = Math.min(USED_MULTIPOLES * nside, ExpectedSky.TABULATED);
    double[] cl = ExpectedSky.spectrum(Stokes.I, last);
    double modes = (last + 1.0) * (last + 1) - 4;
    double bias =
        IntStream.rangeClosed(2, last)
                .mapToDouble(
                    l -> (2 * l + 1) * power.get(0, 0)[l] / (cl[l] * oldWindow[l] * oldWindow[l]))
                .sum()
            / modes;
    double error = Math.sqrt(2 / (modes * sky.layout().size() / sky.layout().grid().pixelCount()));
    if (bias > error / 3) {
      inputs.warn(
          "The map's own noise, once smoothed, looks like signal. It raises the fitted amplitude by about %s%%, against an error of %s%%. Choose a lower --nside, or fit the map as it is."
              .formatted(Inputs.rounded(100 * bias), Inputs.rounded(100 * error)));
    }
  }

  /** E and B each have the mean of Q and U. */
  private double meanVariance(Stokes stokes) {
    return sky.layout().segments().stream()
        .filter(segment -> segment.stokes().isPolarized() == stokes.isPolarized())
        .flatMapToDouble(segment -> Arrays.stream(segment.slice(sky.noise().ownVariance())))
        .average()
        .orElseThrow();
  }
}
