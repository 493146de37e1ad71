package org.skylike.pipeline.load;

import java.util.Collections;
import java.util.Optional;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.Spectrum;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.noise.OneOverFNoise;
import org.skylike.core.random.RandomStreams;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.pipeline.run.NoiseSection;
import org.skylike.pipeline.run.StokesChoice;

/** Completes the noise of a map with what its section gives beside that of the pixels. */
public final class ChannelNoise {
  private final NoiseSection section;
  private final DataLayout layout;
  private final PixelNoise.OnValues pixels;

  ChannelNoise(NoiseSection section, DataLayout layout, PixelNoise.OnValues pixels) {
    this.section = section;
    this.layout = layout;
    this.pixels = pixels;
  }

  NoiseSection section() {
    return section;
  }

  /** The white variance in µK² that each value has by itself. */
  public double[] ownVariance() {
    return pixels.variance();
  }

  /** The variance of each value in µK², with what {@code add_rms} adds. */
  double[] whiteVariance() {
    return section.added().isZero()
        ? pixels.variance()
        : MathArrays.ebeAdd(pixels.variance(), addedVariance());
  }

  /** Reads any spectrum. */
  public Optional<SpectrumMatrix> spectrum(int lmax, StokesChoice stokes, Inputs inputs) {
    return Optional.ofNullable(section.spectrum())
        .map(
            file -> {
              CmbSpectra spectra = new SpectrumLoader(lmax, stokes.spectra(), inputs).noise(file);
              return SpectrumMatrix.of(
                  layout.fields(),
                  (a, b) ->
                      spectra.get(
                          Spectrum.valueOf(
                              layout.segment(b).stokes().field()
                                  + layout.segment(a).stokes().field())));
            });
  }

  /** All of the noise; without {@code withAdded}, only that which the map has by itself. */
  NoiseModel model(int lmax, Optional<SpectrumMatrix> spectrum, boolean withAdded) {
    NoiseModel white = pixels.plus().apply(withAdded ? addedVariance() : new double[layout.size()]);
    NoiseSection.Correlated correlated = section.correlated();
    NoiseModel model =
        correlated == null
            ? white
            : white.plus(
                new OneOverFNoise(
                    layout,
                    pixels.variance(),
                    Collections.nCopies(
                        layout.fields(),
                        Optional.of(new OneOverFNoise.Knee(correlated.knee(), correlated.slope()))),
                    lmax));
    return spectrum.map(model::withSpectrum).orElse(model);
  }

  /**
   * Adds noise in µK that is a pure function of the seed, the Stokes parameter and the RING pixel,
   * whatever the mask.
   */
  void addTo(double[] values, long seed) {
    for (Segment segment : layout.segments()) {
      double rms = section.added().of(segment.stokes());
      for (int i = 0; i < segment.size(); i++) {
        UniformRandomProvider stream =
            RandomStreams.of(
                seed, "added noise", segment.pixels().indices()[i], segment.stokes().index());
        values[segment.first() + i] += rms * ZigguratSampler.NormalizedGaussian.of(stream).sample();
      }
    }
  }

  private double[] addedVariance() {
    PixelValues added = stokes -> pixel -> section.added().of(stokes) * section.added().of(stokes);
    return added.over(layout);
  }
}
