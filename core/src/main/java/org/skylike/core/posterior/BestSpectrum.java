package org.skylike.core.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.commons.math3.stat.StatUtils;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.model.Bandpower;
import org.skylike.core.model.BandpowersModel;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.Spectrum;

/**
 * One spectrum at the maximum, after any rotation and without beam.
 *
 * @param power D_ℓ in µK², indexed by ℓ
 * @param sigma its error, propagated to first order
 * @param bands the free bandpowers that act on it
 */
public record BestSpectrum(Spectrum spectrum, double[] power, double[] sigma, List<Band> bands) {
  /** The mean of D_ℓ from one multipole to another, both included, with its error. */
  public record Band(int first, int last, double power, double sigma) {}

  /** Some spectra, in the order of {@link Spectrum}. */
  public static List<BestSpectrum> of(BestFit fit, Set<Spectrum> wanted) {
    List<Spectrum> spectra = wanted.stream().sorted().toList();
    double[] powers = powers(fit.space(), spectra, fit.point());
    double[][] gradients = fit.gradients(point -> powers(fit.space(), spectra, point));
    int length = powers.length / spectra.size();
    List<BestSpectrum> all = new ArrayList<>();
    for (int k = 0; k < spectra.size(); k++) {
      all.add(
          of(
              fit,
              spectra.get(k),
              Arrays.copyOfRange(powers, k * length, (k + 1) * length),
              Arrays.copyOfRange(gradients, k * length, (k + 1) * length)));
    }
    return all;
  }

  /** The free parameters that are bandpowers. */
  public static List<Bandpower> freeBands(ParameterSpace space) {
    List<String> free = space.names();
    return space.model().cmb() instanceof BandpowersModel model
        ? model.bandpowers().stream().filter(band -> free.contains(band.name())).toList()
        : List.of();
  }

  /** What turns C_ℓ into D_ℓ. */
  public static double factor(int l) {
    return l * (l + 1.0) / (2 * Math.PI);
  }

  private static BestSpectrum of(
      BestFit fit, Spectrum spectrum, double[] power, double[][] gradients) {
    List<Band> bands = new ArrayList<>();
    for (Bandpower band : freeBands(fit.space())) {
      int count = band.last() - band.first() + 1;
      double[] gradient = new double[fit.point().length];
      for (int l = band.first(); l <= band.last(); l++) {
        Vectors.addScaled(gradient, 1.0 / count, gradients[l]);
      }
      if (band.spectra().contains(spectrum)) {
        double mean = StatUtils.mean(power, band.first(), count);
        bands.add(new Band(band.first(), band.last(), mean, fit.sigmaOf(gradient)));
      }
    }
    double[] sigma = Arrays.stream(gradients).mapToDouble(fit::sigmaOf).toArray();
    return new BestSpectrum(spectrum, power, sigma, bands);
  }

  /** D_ℓ of one spectrum after another. */
  private static double[] powers(ParameterSpace space, List<Spectrum> spectra, double[] point) {
    double[] values = space.modelValues(point);
    CmbSpectra cl =
        spectra.equals(List.of(Spectrum.TT))
            ? CmbSpectra.temperature(space.model().spectrum(values))
            : space.model().spectra(values);
    int length = cl.lmax() + 1;
    double[] powers = new double[spectra.size() * length];
    for (int k = 0; k < spectra.size(); k++) {
      for (int l = 2; l < length; l++) {
        powers[k * length + l] = factor(l) * cl.at(spectra.get(k), l);
      }
    }
    return powers;
  }
}
