package org.skylike.pipeline.report;

import java.util.List;
import org.skylike.core.model.Spectrum;
import org.skylike.core.posterior.BestSpectrum;

/** The text of {@code spectrum.csv}. */
final class SpectrumCsv {
  private SpectrumCsv() {}

  static String of(List<BestSpectrum> spectra) {
    StringBuilder text = new StringBuilder("ell");
    for (BestSpectrum best : spectra) {
      String suffix = best.spectrum() == Spectrum.TT ? "" : "_" + best.spectrum();
      text.append(",dl").append(suffix).append(",sigma").append(suffix);
    }
    for (int l = 2; l < spectra.get(0).power().length; l++) {
      text.append('\n').append(l);
      for (BestSpectrum best : spectra) {
        double sigma = best.sigma()[l];
        text.append(',').append((float) best.power()[l]).append(',');
        text.append(Double.isFinite(sigma) ? Float.toString((float) sigma) : "inf");
      }
    }
    return text.append('\n').toString();
  }
}
