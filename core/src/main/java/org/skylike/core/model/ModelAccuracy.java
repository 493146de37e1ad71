package org.skylike.core.model;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Judges whether a model's own error matters for one map. */
public final class ModelAccuracy {
  /** In standard deviations; a little above the Monte Carlo error of a fit with 50 realizations. */
  private static final double TOLERATED_SHIFT = 0.2;

  private ModelAccuracy() {}

  /**
   * How well a map measures one field.
   *
   * @param noise N_ℓ in µK²
   */
  public record Depth(double noise, double skyFraction) {
    /**
     * The depth of a map with white noise.
     *
     * @param noiseVariance in µK², for each observed pixel
     * @param skyPixels the number of pixels on the whole sphere
     */
    public static Depth of(double[] noiseVariance, long skyPixels) {
      double precision = Arrays.stream(noiseVariance).map(variance -> 1 / variance).sum();
      return new Depth(
          4 * Math.PI / skyPixels * noiseVariance.length / precision,
          noiseVariance.length / (double) skyPixels);
    }
  }

  /**
   * About the most that a model's relative errors ε_ℓ can move any parameter, in standard
   * deviations: the root of Σ f_sky (ℓ + ½) ε_ℓ² w_ℓ w′_ℓ over ℓ and the ordered pairs of fields,
   * where each field has w_ℓ = S_ℓ / (S_ℓ + N_ℓ).
   *
   * @param signal S_ℓ in µK², with the beam
   * @param depths for each of TT, EE and BB that the map measures
   */
  public static double largestShift(
      SpectrumModel model, CmbSpectra signal, Map<Spectrum, Depth> depths) {
    double sum = 0;
    for (Spectrum spectrum : Spectrum.values()) {
      Depth first = depths.get(spectrum.first());
      Depth second = depths.get(spectrum.second());
      if (first == null || second == null) {
        continue;
      }
      double[] error = model.relativeError(spectrum);
      double sky = Math.min(first.skyFraction(), second.skyFraction());
      for (int l = 2; l < Math.min(error.length, signal.lmax() + 1); l++) {
        double weight =
            share(signal.at(spectrum.first(), l), first)
                * share(signal.at(spectrum.second(), l), second);
        sum += (spectrum.isCross() ? 2 : 1) * sky * (l + 0.5) * error[l] * error[l] * weight;
      }
    }
    return Math.sqrt(sum);
  }

  private static double share(double signal, Depth depth) {
    return signal / (signal + depth.noise());
  }

  /** A warning, if the {@link #largestShift} is not negligible. */
  public static Optional<String> warning(SpectrumModel model, double shift) {
    if (shift <= TOLERATED_SHIFT) {
      return Optional.empty();
    }
    return Optional.of(
        String.format(
            Locale.ROOT,
            "The model's interpolation error, %.1e rms by cross-validation, matters at this map's"
                + " precision: it can move a parameter by up to %.1f sigma. Use a table with more"
                + " samples, narrower ranges or more precise spectra.",
            rms(model),
            shift));
  }

  /** The {@link #rms(double[])} of the model's least accurate spectrum. */
  public static double rms(SpectrumModel model) {
    return Spectrum.ALL.stream().mapToDouble(s -> rms(model.relativeError(s))).max().orElseThrow();
  }

  /** The rms of a {@link SpectrumModel#relativeError} over ℓ ≥ 2; zero for an exact model. */
  public static double rms(double[] relativeError) {
    return Math.sqrt(Arrays.stream(relativeError).skip(2).map(e -> e * e).average().orElse(0));
  }
}
