package org.skylike.pipeline.report;

import org.skylike.core.posterior.BestSpectrum;

/** The text of {@code spectrum.csv}. */
final class SpectrumCsv {
  private SpectrumCsv() {}

  static String of(BestSpectrum spectrum) {
    double[] power = spectrum.power();
    double[] sigma = spectrum.sigma();
    StringBuilder text = new StringBuilder("ell,dl,sigma\n");
    for (int l = 2; l < power.length; l++) {
      text.append(l).append(',').append((float) power[l]).append(',');
      text.append(Double.isFinite(sigma[l]) ? Float.toString((float) sigma[l]) : "inf");
      text.append('\n');
    }
    return text.toString();
  }
}
