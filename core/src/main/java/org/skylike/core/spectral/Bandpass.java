package org.skylike.core.spectral;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;
import org.skylike.core.BadInputException;

/** The frequencies that a channel sees, calibrated on the CMB. Immutable. */
public final class Bandpass {
  private static final double LOWEST_GHZ = 0.01;
  private static final double HIGHEST_GHZ = 5000;

  /**
   * A measured transmission scatters around zero outside the band, by less than this of its peak.
   */
  private static final double MOST_NEGATIVE = 0.05;

  /** c²/2k: the Rayleigh–Jeans temperature of 1 MJy/sr at 1 GHz, in µK. */
  private static final double MEGAJANSKY =
      1e6 * 1e-20 * Math.pow(299_792_458 / 1e9, 2) / (2 * 1.380649e-23);

  private final double[] ghz;

  /** Transmission times the width of each sample. */
  private final double[] weights;

  private final double ofCmb;

  private Bandpass(double[] ghz, double[] weights) {
    this.ghz = ghz;
    this.weights = weights;
    ofCmb = power(SpectralLaw.cmb());
    double centre = centreGhz();
    if (!(centre >= LOWEST_GHZ && centre <= HIGHEST_GHZ && ofCmb > 0)) {
      throw notGigahertz(centre);
    }
  }

  /**
   * A single frequency.
   *
   * @throws BadInputException if it cannot be in GHz
   */
  public static Bandpass at(double ghz) {
    if (!(ghz > 0 && Double.isFinite(ghz))) {
      throw notGigahertz(ghz);
    }
    return new Bandpass(new double[] {ghz}, new double[] {1});
  }

  /**
   * A band, integrated by the trapezoidal rule.
   *
   * @param ghz in any order
   * @param transmission the response to spectral radiance, in any unit
   * @throws BadInputException if these describe no band in GHz
   */
  public static Bandpass of(double[] ghz, double[] transmission) {
    double peak = Arrays.stream(transmission).max().orElse(0);
    if (!(peak > 0) || Arrays.stream(transmission).anyMatch(t -> t < -MOST_NEGATIVE * peak)) {
      throw new BadInputException(
          "the transmission must be positive in the band. Give it as a linear factor, not in dB.");
    }
    int[] order =
        IntStream.range(0, ghz.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> ghz[i]))
            .mapToInt(i -> i)
            .toArray();
    int last = order.length - 1;
    if (ghz[order[0]] == ghz[order[last]]) {
      return at(ghz[0]);
    }
    if (ghz[order[0]] < 0) {
      throw notGigahertz(ghz[order[0]]);
    }
    double[] weights = new double[ghz.length];
    for (int k = 0; k <= last; k++) {
      double width = ghz[order[Math.min(k + 1, last)]] - ghz[order[Math.max(k - 1, 0)]];
      weights[order[k]] = transmission[order[k]] * width / 2;
    }
    int[] used = Arrays.stream(order).filter(i -> ghz[i] > 0 && weights[i] != 0).toArray();
    return new Bandpass(
        Arrays.stream(used).mapToDouble(i -> ghz[i]).toArray(),
        Arrays.stream(used).mapToDouble(i -> weights[i]).toArray());
  }

  /** The mean frequency under the transmission. */
  public double centreGhz() {
    return IntStream.range(0, ghz.length).mapToDouble(i -> weights[i] * ghz[i]).sum()
        / Arrays.stream(weights).sum();
  }

  /** The CMB temperature that gives the same signal as a law, in the law's unit. */
  public double response(SpectralLaw law) {
    return power(law) / ofCmb;
  }

  /** K_CMB per K_RJ, for a Rayleigh–Jeans temperature that is flat across the band. */
  public double cmbPerRayleighJeans() {
    return response(SpectralLaw.powerLaw(0));
  }

  /** µK_CMB per MJy/sr, for a radiance that is flat across the band. */
  public double microkelvinPerMegajansky() {
    return MEGAJANSKY * response(SpectralLaw.powerLaw(-2));
  }

  /** Radiance is ν² times the Rayleigh–Jeans temperature. */
  private double power(SpectralLaw law) {
    double sum = 0;
    for (int i = 0; i < ghz.length; i++) {
      sum += weights[i] * ghz[i] * ghz[i] * law.brightness(ghz[i]);
    }
    return sum;
  }

  private static BadInputException notGigahertz(double value) {
    String likely = value >= 1e7 ? "Hz" : "MHz";
    return new BadInputException(
        String.format(
            Locale.ROOT,
            "the frequency %.6g %s. Give it in GHz, from %s to %.0f.",
            value,
            value > HIGHEST_GHZ ? "looks like " + likely : "is out of range",
            LOWEST_GHZ,
            HIGHEST_GHZ));
  }
}
