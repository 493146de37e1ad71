package org.skylike.pipeline.load;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.model.Spectrum;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.signal.Windows;
import org.skylike.pipeline.run.ChannelSection;
import org.skylike.pipeline.run.Sections;
import org.skylike.pipeline.run.StokesChoice;
import org.skylike.pipeline.run.WindowSection;

/**
 * What fitting and simulating share: the files of a run, read and made consistent.
 *
 * @param noiseSpectrum N_ℓ, if the run has one
 * @param expected for each of the layout's {@link DataLayout#spins}
 */
public record Setup(
    ObservedSky sky,
    Windows windows,
    Optional<SpectrumMatrix> noiseSpectrum,
    List<ExpectedSky> expected,
    ParameterSpace space) {
  /** Without {@code withMap} the sky map is left unread. */
  public static Setup read(Sections run, boolean withMap, Inputs inputs) {
    ChannelSection channel = run.channel();
    if (channel.noise() == null) {
      throw run.refusal(
          "`noise` is missing. Give the map's own, as in `noise: {rms: %s}`; or, for a smoothed map with no noise to speak of, have some added with `noise: {add_rms: %s}`."
              .formatted(
                  channel.stokes() == StokesChoice.IQU ? "{I: 30, P: 42}" : "30",
                  channel.stokes() == StokesChoice.IQU
                      ? "{I: 2, P: 0.02}"
                      : channel.stokes().temperature() ? "2" : "0.02"));
    }
    WindowSection section = run.require(channel.windows(), "beam", "{fwhm_arcmin: 60}");
    run.require(run.model(), "model", "{type: template}");
    ObservedSky sky = ObservedSky.read(run, channel.noise(), withMap, inputs);
    DataLayout layout = sky.layout();
    List<FieldWindow> fields = FieldWindow.read(section, channel.stokes(), layout.grid(), inputs);
    List<ExpectedSky> expected =
        layout.spins().stream()
            .map(spin -> new ExpectedSky(Arrays.stream(spin).mapToObj(fields::get).toList()))
            .toList();
    int lmax = run.lmax() != null ? run.lmax() : defaultLmax(sky, expected, inputs);
    return new Setup(
        sky,
        new Windows(fields.stream().map(field -> field.product(lmax)).toList()),
        sky.noise().spectrum(lmax, channel.stokes(), inputs),
        expected,
        space(run, lmax, channel.stokes().spectra(), inputs));
  }

  private static int defaultLmax(ObservedSky sky, List<ExpectedSky> expected, Inputs inputs) {
    double[] variance = sky.noise().whiteVariance();
    int lmax = 2;
    for (int i = 0; i < expected.size(); i++) {
      lmax = Math.max(lmax, expected.get(i).defaultLmax(Spin.of(sky.layout(), i).slice(variance)));
    }
    inputs.note("lmax: " + lmax + ", chosen from the beam, the pixels and the noise");
    return lmax;
  }

  static ParameterSpace space(Sections run, int lmax, Set<Spectrum> fitted, Inputs inputs) {
    ParameterSpace space =
        run.params()
            .space(
                ModelLoader.load(
                    run.require(run.model(), "model", "{type: template}"), lmax, fitted, inputs));
    ModelChecks.alone(space, run.params(), inputs);
    return space;
  }

  /**
   * The maps as they were read; with {@code withAdded}, the noise is that of a fit, which has
   * {@code add_rms} in it.
   */
  public Observation observation(boolean withAdded) {
    return new Observation(
        sky.layout(),
        sky.values(),
        sky.noise().model(windows.lmax(), noiseSpectrum, withAdded),
        windows,
        sky.templates(),
        sky.frame());
  }
}
