package org.skylike.core.model;

import java.util.List;
import java.util.Map;

/**
 * A theory: power spectra as smooth functions of named parameters.
 *
 * <p>Implementations are immutable and thread safe. A search calls {@link #spectrum} or {@link
 * #spectra} thousands of times and differentiates it numerically, but never outside the ranges of
 * {@link #parameters}.
 */
public interface SpectrumModel {
  List<ModelParameter> parameters();

  /**
   * The temperature spectrum TT: C_ℓ in µK², without beam, indexed by ℓ from 0 to the lmax that the
   * model was made for.
   *
   * @param values one for each of {@link #parameters}, in that order
   * @return a new array, finite and not negative; ℓ = 0 and 1 are ignored
   */
  double[] spectrum(double[] values);

  /**
   * All the spectra, which must be finite and positive semi-definite, with the TT of {@link
   * #spectrum}. A model that overrides this also overrides {@link #isPolarized}.
   */
  default CmbSpectra spectra(double[] values) {
    return CmbSpectra.temperature(spectrum(values));
  }

  /** Whether {@link #spectra} predicts polarisation, as a fit of Q and U needs. */
  default boolean isPolarized() {
    return false;
  }

  /**
   * Other quantities to report, as smooth functions of the parameters. Every call gives the same
   * names in the same order.
   */
  default Map<String, Double> derived(double[] values) {
    return Map.of();
  }

  /**
   * The rms relative error of {@link #spectrum} over the ranges, indexed by ℓ, as a new array. It
   * is empty if the model is exact.
   */
  default double[] relativeError() {
    return new double[0];
  }

  /** The same for any of the {@link #spectra}. TE's is relative to √(TT·EE), and so on. */
  default double[] relativeError(Spectrum spectrum) {
    return spectrum == Spectrum.TT ? relativeError() : new double[0];
  }

  /** What the user should know about the model, whatever the map: whole sentences. */
  default List<String> warnings() {
    return List.of();
  }
}
