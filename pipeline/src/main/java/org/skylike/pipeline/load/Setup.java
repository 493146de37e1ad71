package org.skylike.pipeline.load;

import java.util.Arrays;
import java.util.Set;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.model.Spectrum;
import org.skylike.pipeline.run.NoiseSection;
import org.skylike.pipeline.run.Sections;
import org.skylike.pipeline.run.WindowSection;

/**
 * What fitting and simulating share: the files of a run, read and made consistent.
 *
 * @param noiseVariance in µK², with any that {@code add_rms} adds
 * @param window b_ℓ w_ℓ up to lmax
 */
public record Setup(
    ObservedSky sky,
    NoiseSection noise,
    double[] noiseVariance,
    double[] window,
    ExpectedSky expected,
    ParameterSpace space) {
  /** Without {@code withMap} the sky map is left unread. */
  public static Setup read(Sections run, boolean withMap, Inputs inputs) {
    NoiseSection noise = run.require(run.channel().noise(), "noise", "{rms: 30}");
    WindowSection section = run.require(run.channel().windows(), "beam", "{fwhm_arcmin: 60}");
    run.require(run.model(), "model", "{type: template}");
    ObservedSky sky = ObservedSky.read(run, noise, withMap, inputs);
    double added = noise.addedRms() * noise.addedRms();
    double[] variance =
        added == 0
            ? sky.variance()
            : Arrays.stream(sky.variance()).map(own -> own + added).toArray();
    Windows windows = Windows.read(section, sky.pixels().grid(), inputs);
    ExpectedSky expected = new ExpectedSky(windows);
    int lmax = run.lmax() != null ? run.lmax() : expected.defaultLmax(variance);
    if (run.lmax() == null) {
      inputs.note("lmax: " + lmax + ", chosen from the beam, the pixels and the noise");
    }
    return new Setup(
        sky, noise, variance, windows.product(lmax), expected, space(run, lmax, inputs));
  }

  static ParameterSpace space(Sections run, int lmax, Inputs inputs) {
    return space(run, lmax, Spectrum.TEMPERATURE, inputs);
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

  public Observation observation(double[] temperature, double[] variance) {
    return Observation.temperature(sky.pixels(), temperature, variance, window, sky.templates());
  }
}
