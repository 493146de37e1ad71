package org.skylike.core.model;

import static org.skylike.core.model.Spectrum.EB;
import static org.skylike.core.model.Spectrum.TB;
import static org.skylike.core.model.Spectrum.TE;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Set;

/**
 * Spectra in a form that can be interpolated and stay positive semi-definite: power spectra as they
 * are, TE and TB as correlation coefficients, and EB as the partial correlation of E and B given T.
 * Any three such coefficients from −1 to 1 belong to a possible sky.
 */
final class CorrelationForm {
  private CorrelationForm() {}

  /**
   * The parts that these spectra need: with TE and TB, even a zero EB has a partial correlation.
   */
  static Set<Spectrum> completed(Set<Spectrum> present) {
    Set<Spectrum> parts = EnumSet.copyOf(present);
    if (parts.contains(TE) && parts.contains(TB)) {
      parts.add(EB);
    }
    return parts;
  }

  /** One spectrum in that form, from ℓ = 2. */
  static double[] decompose(CmbSpectra spectra, Spectrum spectrum) {
    double[] part = new double[spectra.lmax() - 1];
    Arrays.setAll(
        part,
        i ->
            switch (spectrum) {
              case TT, EE, BB -> spectra.at(spectrum, i + 2);
              case TE, TB -> spectra.correlation(spectrum, i + 2);
              case EB -> partialCorrelation(spectra, i + 2);
            });
    return part;
  }

  /** Undoes {@link #decompose}, taking a coefficient beyond ±1 as ±1. */
  static CmbSpectra compose(Map<Spectrum, double[]> parts) {
    Map<Spectrum, double[]> padded = new EnumMap<>(Spectrum.class);
    parts.forEach((spectrum, part) -> padded.put(spectrum, Spectra.fromQuadrupole(part)));
    CmbSpectra form = new CmbSpectra(padded);
    Map<Spectrum, double[]> spectra = new EnumMap<>(padded);
    for (Spectrum spectrum : form.present()) {
      if (spectrum.isCross()) {
        double[] cl = new double[form.lmax() + 1];
        for (int l = 2; l < cl.length; l++) {
          double correlation = bounded(form.at(spectrum, l));
          if (spectrum == EB) {
            double te = bounded(form.at(TE, l));
            double tb = bounded(form.at(TB, l));
            correlation = te * tb + correlation * unexplained(te, tb);
          }
          cl[l] = correlation * form.scale(spectrum, l);
        }
        spectra.put(spectrum, cl);
      }
    }
    return new CmbSpectra(spectra);
  }

  private static double partialCorrelation(CmbSpectra spectra, int l) {
    double te = bounded(spectra.correlation(TE, l));
    double tb = bounded(spectra.correlation(TB, l));
    double room = unexplained(te, tb);
    return room > 0 ? bounded((spectra.correlation(EB, l) - te * tb) / room) : 0;
  }

  private static double unexplained(double te, double tb) {
    return Math.sqrt((1 - te * te) * (1 - tb * tb));
  }

  private static double bounded(double correlation) {
    return Math.max(-1, Math.min(1, correlation));
  }
}
