package org.skylike.core.signal;

import java.util.List;

/**
 * How the instrument damps the sky: the beam times the pixel window, b_ℓ w_ℓ, of each field.
 *
 * @param byField each for ℓ from 0 to lmax; shared, so never modified
 */
public record Windows(List<double[]> byField) {
  public int lmax() {
    return byField.get(0).length - 1;
  }

  /** The signal S_ℓ that a sky of C_ℓ gives; zero for ℓ = 0 and 1. */
  public SpectrumMatrix apply(SpectrumMatrix.Entries sky) {
    return SpectrumMatrix.of(byField.size(), (a, b) -> damp(sky.of(a, b), a, b));
  }

  /** The same for the entry of two fields. */
  double[] damp(double[] spectrum, int a, int b) {
    double[] first = byField.get(a);
    double[] second = byField.get(b);
    double[] signal = new double[first.length];
    for (int l = 2; l < signal.length; l++) {
      signal[l] = spectrum[l] * first[l] * second[l];
    }
    return signal;
  }
}
