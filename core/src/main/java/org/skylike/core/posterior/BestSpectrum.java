package org.skylike.core.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.skylike.core.model.BandpowersModel;

/**
 * The spectrum at the maximum, without beam.
 *
 * @param power D_ℓ in µK², indexed by ℓ
 * @param sigma its error, propagated to first order
 * @param bands empty unless the model is one of bandpowers
 */
public record BestSpectrum(double[] power, double[] sigma, List<Band> bands) {
  /** The mean of D_ℓ from one multipole to another, both included, with its error. */
  public record Band(int first, int last, double power, double sigma) {}

  public static BestSpectrum of(BestFit fit) {
    double[] power = power(fit, fit.point());
    double[][] gradients = fit.gradients(point -> power(fit, point));
    double[] sigma = Arrays.stream(gradients).mapToDouble(fit::sigmaOf).toArray();
    List<Band> bands = new ArrayList<>();
    for (int i = 0;
        fit.space().model().cmb() instanceof BandpowersModel && i < fit.point().length;
        i++) {
      int band = i;
      int[] ls = IntStream.range(2, power.length).filter(l -> gradients[l][band] != 0).toArray();
      bands.add(new Band(ls[0], ls[ls.length - 1], mean(power, ls), mean(sigma, ls)));
    }
    return new BestSpectrum(power, sigma, bands);
  }

  /** What turns C_ℓ into D_ℓ. */
  public static double factor(int l) {
    return l * (l + 1.0) / (2 * Math.PI);
  }

  private static double[] power(BestFit fit, double[] point) {
    double[] spectrum = fit.space().spectrum(point);
    Arrays.setAll(spectrum, l -> l < 2 ? 0 : factor(l) * spectrum[l]);
    return spectrum;
  }

  private static double mean(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(index -> values[index]).sum() / indices.length;
  }
}
