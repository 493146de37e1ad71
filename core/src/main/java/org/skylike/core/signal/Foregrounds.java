package org.skylike.core.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.skylike.core.BadInputException;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.ModelParameter;
import org.skylike.core.model.Spectrum;
import org.skylike.core.spectral.Bandpass;
import org.skylike.core.spectral.Channel;
import org.skylike.core.spectral.Foreground;
import org.skylike.core.spectral.SpectralLaw;

/** The parameters and spectra of the foregrounds that some channels see. Immutable. */
final class Foregrounds {
  private static final double PIVOT_MULTIPOLE = 80;
  private static final double SOURCES_MULTIPOLE = 3000;
  private static final Bandpass DUST_PIVOT = Bandpass.at(353);
  private static final Bandpass SYNC_PIVOT = Bandpass.at(23);
  private static final List<Spectrum> POWERS = List.of(Spectrum.TT, Spectrum.EE, Spectrum.BB);

  private static final ModelParameter DUST_ALPHA = fixed("dust_alpha", -0.3, -6, 6);
  private static final ModelParameter DUST_BETA = fixed("dust_beta", 1.54, -2, 6);
  private static final ModelParameter DUST_T = fixed("dust_T", 20, 2, 200);
  private static final ModelParameter SYNC_ALPHA = fixed("sync_alpha", -0.8, -6, 6);
  private static final ModelParameter SYNC_BETA = fixed("sync_beta", -3, -8, 2);
  private static final ModelParameter CORRELATION = fixed("dust_sync_correlation", 0, -1, 1);
  private static final ModelParameter SOURCES = amplitude("sources", Spectrum.TT);

  private final Set<Foreground> present;
  private final List<Channel> channels;

  /** Without any channels there is one map, of no known frequency. */
  Foregrounds(Set<Foreground> present, List<Channel> channels) {
    this.present = present;
    this.channels = channels;
    present.stream().filter(Foreground::needsFrequency).forEach(this::requireFrequencies);
  }

  List<ModelParameter> parameters() {
    List<ModelParameter> all = new ArrayList<>();
    if (present.contains(Foreground.DUST)) {
      POWERS.forEach(spectrum -> all.add(amplitude("dust", spectrum)));
      all.addAll(List.of(DUST_ALPHA, DUST_BETA, DUST_T));
    }
    if (present.contains(Foreground.SYNCHROTRON)) {
      POWERS.forEach(spectrum -> all.add(amplitude("sync", spectrum)));
      all.addAll(List.of(SYNC_ALPHA, SYNC_BETA));
    }
    if (present.containsAll(List.of(Foreground.DUST, Foreground.SYNCHROTRON))) {
      all.add(CORRELATION);
    }
    if (present.contains(Foreground.SOURCES)) {
      all.add(SOURCES);
    }
    return all;
  }

  /**
   * Their terms, in µK_CMB².
   *
   * @param flat a 1 for each channel
   */
  List<Emission> emissions(ToDoubleFunction<ModelParameter> values, int lmax, double[] flat) {
    List<Emission> all = new ArrayList<>();
    if (present.contains(Foreground.DUST)) {
      SpectralLaw law =
          SpectralLaw.modifiedBlackBody(
              values.applyAsDouble(DUST_BETA), values.applyAsDouble(DUST_T));
      double[] seen = responses(law, DUST_PIVOT);
      CmbSpectra spectra = powerLaws("dust", DUST_ALPHA, values, lmax);
      all.add(new Emission(Foreground.DUST.label(), spectra, seen, seen));
    }
    if (present.contains(Foreground.SYNCHROTRON)) {
      double[] seen = responses(SpectralLaw.powerLaw(values.applyAsDouble(SYNC_BETA)), SYNC_PIVOT);
      CmbSpectra spectra = powerLaws("sync", SYNC_ALPHA, values, lmax);
      all.add(new Emission(Foreground.SYNCHROTRON.label(), spectra, seen, seen));
    }
    if (all.size() == 2 && values.applyAsDouble(CORRELATION) != 0) {
      all.addAll(correlated(all.get(0), all.get(1), values.applyAsDouble(CORRELATION)));
    }
    if (present.contains(Foreground.SOURCES)) {
      double[] power = new double[lmax + 1];
      Arrays.fill(power, values.applyAsDouble(SOURCES) * perBandPower(SOURCES_MULTIPOLE));
      all.add(new Emission(Foreground.SOURCES.label(), CmbSpectra.temperature(power), flat, flat));
    }
    return all;
  }

  /** A parameter that is fitted only if the run file says so. */
  static ModelParameter fixed(String name, double standard, double min, double max) {
    return new ModelParameter(name, standard, min, max, false);
  }

  private void requireFrequencies(Foreground foreground) {
    if (channels.isEmpty()) {
      throw new BadInputException(
          "foregrounds: %s needs the frequency of each map. List the maps under `channels`, with frequency_ghz or bandpass."
              .formatted(foreground.label()));
    }
    for (Channel channel : channels) {
      if (channel.bandpass().isEmpty()) {
        throw new BadInputException(
            "Channel %s has no frequency, which %s needs. Give it frequency_ghz or bandpass."
                .formatted(channel.name(), foreground.label()));
      }
    }
  }

  private double[] responses(SpectralLaw law, Bandpass pivot) {
    double unit = pivot.response(law);
    return channels.stream()
        .mapToDouble(c -> c.bandpass().orElseThrow().response(law) / unit)
        .toArray();
  }

  private static CmbSpectra powerLaws(
      String prefix, ModelParameter slope, ToDoubleFunction<ModelParameter> values, int lmax) {
    double alpha = values.applyAsDouble(slope);
    double[] shape = new double[lmax + 1];
    Arrays.setAll(shape, l -> l < 2 ? 0 : Math.pow(l / PIVOT_MULTIPOLE, alpha) * perBandPower(l));
    Map<Spectrum, double[]> spectra = new EnumMap<>(Spectrum.class);
    for (Spectrum spectrum : POWERS) {
      double amplitude = values.applyAsDouble(amplitude(prefix, spectrum));
      spectra.put(spectrum, Arrays.stream(shape).map(power -> amplitude * power).toArray());
    }
    return CmbSpectra.of(spectra);
  }

  private static List<Emission> correlated(Emission one, Emission other, double correlation) {
    Map<Spectrum, double[]> cross = new EnumMap<>(Spectrum.class);
    for (Spectrum spectrum : POWERS) {
      double[] power = one.spectra().get(spectrum);
      Arrays.setAll(
          power, l -> correlation * Math.sqrt(power[l] * other.spectra().at(spectrum, l)));
      cross.put(spectrum, power);
    }
    CmbSpectra spectra = CmbSpectra.of(cross);
    return List.of(
        new Emission(one.component(), spectra, one.own(), other.own()),
        new Emission(other.component(), spectra, other.own(), one.own()));
  }

  private static ModelParameter amplitude(String prefix, Spectrum spectrum) {
    return fixed(prefix + "_" + spectrum.name(), 0, 0, Double.POSITIVE_INFINITY);
  }

  /** C_ℓ over D_ℓ. */
  private static double perBandPower(double l) {
    return 2 * Math.PI / (l * (l + 1));
  }
}
