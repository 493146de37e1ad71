package org.skylike.core.noise;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * The noise N of all the values, in µK²: independent noise in each, any terms that tie values
 * together, and an isotropic spectrum. Its arrays are shared, so never modified.
 */
public final class NoiseModel {
  private final double[] independent;
  private final List<NoiseTerm> terms;
  private final @Nullable SpectrumMatrix spectrum;
  private final double[] white;

  private NoiseModel(
      double[] independent, List<NoiseTerm> terms, @Nullable SpectrumMatrix spectrum) {
    this.independent = independent;
    this.terms = terms;
    this.spectrum = spectrum;
    white = terms.isEmpty() ? independent : independent.clone();
    for (NoiseTerm term : terms) {
      Arrays.setAll(white, value -> white[value] + term.whiteVariance(value));
    }
  }

  /** Noise of a variance in each value. It may be zero where a term will give the white noise. */
  public static NoiseModel independent(double[] variance) {
    return new NoiseModel(variance, List.of(), null);
  }

  public NoiseModel plus(NoiseTerm term) {
    return new NoiseModel(
        independent, Stream.concat(terms.stream(), Stream.of(term)).toList(), spectrum);
  }

  /** With more independent noise in each value. */
  public NoiseModel plusIndependent(double[] variance) {
    return new NoiseModel(MathArrays.ebeAdd(independent, variance), terms, spectrum);
  }

  /** With Y N_ℓ Yᵀ, which sees no beam or pixel window. */
  public NoiseModel withSpectrum(SpectrumMatrix power) {
    return new NoiseModel(independent, terms, power);
  }

  /** The variance of each value's independent noise. */
  public double[] independent() {
    return independent;
  }

  public List<NoiseTerm> terms() {
    return terms;
  }

  /** N_ℓ. It joins the signal, so no product, draw or entry of the noise holds it. */
  public Optional<SpectrumMatrix> spectrum() {
    return Optional.ofNullable(spectrum);
  }

  /** The depth of each value: its variance without 1/f noise and the spectrum. Positive. */
  public double[] whiteVariance() {
    return white;
  }

  /** The power in a field without the spectrum, as a multiple of the white level. */
  public double shape(int field, int l) {
    double sum = 1;
    for (NoiseTerm term : terms) {
      sum += term.excess(field, l);
    }
    return sum;
  }

  /** The heap that each value takes, apart from what any terms hold themselves. */
  public static long bytesPerValue(boolean withTerms) {
    return (withTerms ? 2L : 1L) * Double.BYTES;
  }

  /** The heap that it takes, roughly. */
  public long bytes() {
    return bytesPerValue(!terms.isEmpty()) * white.length
        + terms.stream().mapToLong(NoiseTerm::bytes).sum();
  }
}
