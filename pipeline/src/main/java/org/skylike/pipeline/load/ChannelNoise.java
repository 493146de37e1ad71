package org.skylike.pipeline.load;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.Spectrum;
import org.skylike.core.noise.BlockNoise;
import org.skylike.core.noise.MatrixNoise;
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
    NoiseModel model =
        withCorrelated(pixels.plus().apply(added(withAdded)), List.of(this), layout, lmax);
    return spectrum.map(model::withSpectrum).orElse(model);
  }

  /**
   * The noise of several channels, which is independent between them. They share one term of each
   * kind, so that its cost grows only as their number does.
   *
   * @param parts what {@link #model} gave for each
   */
  static NoiseModel joined(
      List<ChannelNoise> channels,
      List<NoiseModel> parts,
      DataLayout layout,
      int lmax,
      boolean withAdded) {
    NoiseModel model =
        NoiseModel.independent(
            MathArrays.concatenate(
                parts.stream().map(NoiseModel::independent).toArray(double[][]::new)));
    if (channels.stream().anyMatch(channel -> channel.pixels.blocks() != null)) {
      model =
          model.plus(
              new BlockNoise(
                  layout,
                  (first, second, pixel) -> {
                    BlockNoise.Blocks own = channels.get(first.channel()).pixels.blocks();
                    return own == null ? 0 : own.covariance(first, second, pixel);
                  }));
    }
    int first = 0;
    for (ChannelNoise channel : channels) {
      Function<double[], double[][]> matrix = channel.pixels.matrix();
      if (matrix != null) {
        model = model.plus(new MatrixNoise(first, matrix.apply(channel.added(withAdded))));
      }
      first += channel.layout.size();
    }
    model = withCorrelated(model, channels, layout, lmax);
    return parts.stream().anyMatch(part -> part.spectrum().isPresent())
        ? model.withSpectrum(joinedSpectrum(parts, layout, lmax))
        : model;
  }

  private static SpectrumMatrix joinedSpectrum(
      List<NoiseModel> parts, DataLayout layout, int lmax) {
    double[] none = new double[lmax + 1];
    List<Integer> owners = layout.segments().stream().map(Segment::channel).toList();
    return SpectrumMatrix.of(
        layout.fields(),
        (a, b) -> {
          int first = owners.indexOf(owners.get(a));
          return b < first
              ? none
              : parts
                  .get(owners.get(a))
                  .spectrum()
                  .map(own -> own.get(a - first, b - first))
                  .orElse(none);
        });
  }

  private static NoiseModel withCorrelated(
      NoiseModel white, List<ChannelNoise> channels, DataLayout layout, int lmax) {
    List<Optional<OneOverFNoise.Knee>> knees =
        layout.segments().stream()
            .map(
                segment ->
                    Optional.ofNullable(channels.get(segment.channel()).section.correlated())
                        .map(own -> new OneOverFNoise.Knee(own.knee(), own.slope())))
            .toList();
    if (knees.stream().allMatch(Optional::isEmpty)) {
      return white;
    }
    double[] variance =
        MathArrays.concatenate(
            channels.stream().map(ChannelNoise::ownVariance).toArray(double[][]::new));
    return white.plus(new OneOverFNoise(layout, variance, knees, lmax));
  }

  /**
   * Adds noise in µK that is a pure function of the seed, the channel's place, the Stokes parameter
   * and the RING pixel, whatever the mask.
   */
  void addTo(double[] values, long seed, int channel) {
    String purpose = channel == 0 ? "added noise" : "added noise of channel " + channel;
    for (Segment segment : layout.segments()) {
      double rms = section.added().of(segment.stokes());
      for (int i = 0; i < segment.size(); i++) {
        UniformRandomProvider stream =
            RandomStreams.of(
                seed, purpose, segment.pixels().indices()[i], segment.stokes().index());
        values[segment.first() + i] += rms * ZigguratSampler.NormalizedGaussian.of(stream).sample();
      }
    }
  }

  private double[] added(boolean withAdded) {
    return withAdded ? addedVariance() : new double[layout.size()];
  }

  private double[] addedVariance() {
    PixelValues added = stokes -> pixel -> section.added().of(stokes) * section.added().of(stokes);
    return added.over(layout);
  }
}
