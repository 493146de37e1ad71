package org.skylike.core.model;

import static org.skylike.core.model.Spectrum.BB;
import static org.skylike.core.model.Spectrum.EB;
import static org.skylike.core.model.Spectrum.EE;
import static org.skylike.core.model.Spectrum.TB;
import static org.skylike.core.model.Spectrum.TE;
import static org.skylike.core.model.Spectrum.TT;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Sums −ln of the determinant of the spectra, on average over each band. Fields without power, and
 * those that no cross-spectrum ties to another, are left out: plain bounds keep them.
 */
final class BandBarrier {
  private static final List<Spectrum> FIELDS = List.of(TT, EE, BB);

  private final CmbSpectra spectra;
  private final List<Bandpower> bands;
  private final double[] values;
  private final double[] gradient;
  private final double[][] hessian;
  private double sum;

  BandBarrier(CmbSpectra spectra, List<Bandpower> bands, double[] values) {
    this.spectra = spectra;
    this.bands = bands;
    this.values = values;
    gradient = new double[values.length];
    hessian = new double[values.length][values.length];
  }

  CurvedRegion.Barrier over(int[] moving) {
    int[] own = Arrays.stream(moving).filter(i -> i < bands.size()).toArray();
    for (int first : Arrays.stream(own).map(i -> bands.get(i).first()).distinct().toArray()) {
      int[] together = Arrays.stream(own).filter(i -> bands.get(i).first() == first).toArray();
      List<Spectrum> moved = Arrays.stream(together).mapToObj(this::spectrumOf).toList();
      int last = bands.get(together[0]).last();
      for (int l = first; l <= last; l++) {
        add(l, together, moved, 1.0 / (last - first + 1));
      }
    }
    return new CurvedRegion.Barrier(sum, gradient, hessian);
  }

  /** In terms of correlations, whose matrix is well scaled. */
  private void add(int l, int[] together, List<Spectrum> moved, double weight) {
    double te = spectra.correlation(TE, l);
    double tb = spectra.correlation(TB, l);
    double eb = spectra.correlation(EB, l);
    double determinant = 1 - te * te - tb * tb - eb * eb + 2 * te * tb * eb;
    if (!(determinant > 0)) {
      sum = Double.POSITIVE_INFINITY;
      return;
    }
    sum -= weight * Math.log(determinant);
    double[][] cofactors = {
      {1 - eb * eb, tb * eb - te, te * eb - tb},
      {tb * eb - te, 1 - tb * tb, te * tb - eb},
      {te * eb - tb, te * tb - eb, 1 - te * te}
    };
    double[] rates = new double[together.length];
    for (int a = 0; a < together.length; a++) {
      Spectrum spectrum = moved.get(a);
      double value = values[together[a]];
      if (spectrum.isCross() && spectra.scale(spectrum, l) > 0) {
        rates[a] = 1 / (Spectra.dlFactor(l) * spectra.scale(spectrum, l) * determinant);
      } else if (isTied(spectrum, moved, l)) {
        rates[a] = 1 / (2 * value * determinant);
        // The second term keeps a factor that the data do not hold from running off.
        sum += weight * (2 * Math.log1p(value) - Math.log(value));
        gradient[together[a]] += weight * 2 / (1 + value);
      }
    }
    for (int a = 0; a < together.length; a++) {
      double[] one = cofactors[FIELDS.indexOf(moved.get(a).first())];
      int j = FIELDS.indexOf(moved.get(a).second());
      gradient[together[a]] -= 2 * weight * rates[a] * one[j];
      for (int b = 0; b < together.length; b++) {
        int m = FIELDS.indexOf(moved.get(b).first());
        int n = FIELDS.indexOf(moved.get(b).second());
        double trace = one[m] * cofactors[j][n] + one[n] * cofactors[j][m];
        hessian[together[a]][together[b]] += 2 * weight * rates[a] * rates[b] * trace;
      }
    }
  }

  private boolean isTied(Spectrum power, List<Spectrum> moved, int l) {
    return Stream.of(TE, TB, EB)
        .filter(cross -> cross.first() == power || cross.second() == power)
        .filter(cross -> spectra.scale(cross, l) > 0)
        .anyMatch(cross -> moved.contains(cross) || spectra.at(cross, l) != 0);
  }

  private Spectrum spectrumOf(int parameter) {
    return bands.get(parameter).spectra().iterator().next();
  }
}
