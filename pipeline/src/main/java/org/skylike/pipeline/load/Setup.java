package org.skylike.pipeline.load;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.io.Frame;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.model.Spectrum;
import org.skylike.core.model.SpectrumModel;
import org.skylike.core.signal.CrossSpectra;
import org.skylike.core.signal.SignalModel;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.signal.Windows;
import org.skylike.core.spectral.Channel;
import org.skylike.core.spectral.Foreground;
import org.skylike.pipeline.run.ChannelSection;
import org.skylike.pipeline.run.MarginalizeSection;
import org.skylike.pipeline.run.Sections;

/** What fitting and simulating share: the files of a run, read and made consistent. */
public record Setup(
    List<ChannelSetup> channels, MarginalizeSection marginalize, ParameterSpace space) {

  /**
   * A channel's map is read if {@code withMap} accepts it; else its values are zero.
   *
   * @throws org.skylike.core.BadInputException before any map is read, if the heap is too small
   */
  public static Setup read(
      Sections run, Predicate<ChannelSection> withMap, Purpose purpose, Inputs inputs) {
    MemoryForecast.check(run, withMap, purpose, Runtime.getRuntime().maxMemory());
    return of(run, ChannelSetup.readAll(run, withMap, inputs), inputs);
  }

  static Setup of(Sections run, List<ChannelSetup> channels, Inputs inputs) {
    List<Channel> bands = channels.stream().map(ChannelSetup::channel).toList();
    return new Setup(
        channels,
        run.marginalize(),
        space(run, bands, channels.get(0).windows().lmax(), run.spectra(), inputs));
  }

  static ParameterSpace space(
      Sections run, List<Channel> channels, int lmax, Set<Spectrum> fitted, Inputs inputs) {
    SpectrumModel cmb =
        ModelLoader.load(
            run.require(run.model(), "model", "{type: template}"), lmax, fitted, inputs);
    ParameterSpace space =
        run.params()
            .space(
                new SignalModel(cmb, run.hasChannels() ? channels : List.of(), run.foregrounds()));
    ModelChecks.alone(space, run.params(), inputs);
    return space;
  }

  public int lmax() {
    return channels.get(0).windows().lmax();
  }

  /** That of the maps, if any file states it. */
  public Optional<Frame> frame() {
    return channels.stream().flatMap(channel -> channel.sky().frame().stream()).findFirst();
  }

  /**
   * The maps as they were read; with {@code withAdded}, the noise is that of a fit, which has
   * {@code add_rms} in it.
   */
  public Observation observation(boolean withAdded) {
    return joined(
        channels.stream().map(channel -> channel.observation(withAdded)).toList(), withAdded);
  }

  /** The same, from the {@link ChannelSetup#observation} of each channel. */
  Observation joined(List<Observation> parts, boolean withAdded) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    DataLayout layout = layout();
    return new Observation(
        layout,
        MathArrays.concatenate(parts.stream().map(Observation::values).toArray(double[][]::new)),
        ChannelNoise.joined(
            channels.stream().map(channel -> channel.sky().noise()).toList(),
            parts.stream().map(Observation::noise).toList(),
            layout,
            lmax(),
            withAdded),
        windows(),
        ObservedSky.templates(
            marginalize,
            layout,
            channels.stream().map(channel -> channel.sky().foregrounds()).toList()),
        frame());
  }

  /** Each channel as a fit sees it, with its model at the parameters' start. */
  List<ChannelStart> starts(Inputs inputs) {
    SignalModel model = space.model();
    double[] values = space.modelValues(space.start());
    DataLayout layout = layout();
    SpectrumMatrix all = model.signal(values, layout, windows());
    List<double[]> foregrounds = foregroundPowers(values, layout);
    List<ChannelStart> starts = new ArrayList<>();
    for (ChannelSetup channel : channels) {
      int first = starts.stream().mapToInt(start -> start.sky().fields()).sum();
      int fields = channel.sky().layout().fields();
      starts.add(
          new ChannelStart(
              channel,
              inputs.within(channel.channel(), own -> channel.observation(true)),
              SpectrumMatrix.of(fields, (a, b) -> all.get(first + a, first + b)),
              foregrounds.subList(first, first + fields),
              model.noiseScale(values)));
    }
    return starts;
  }

  private List<double[]> foregroundPowers(double[] values, DataLayout layout) {
    double[] ones = new double[lmax() + 1];
    Arrays.fill(ones, 1);
    Windows none = new Windows(Collections.nCopies(layout.fields(), ones));
    List<double[]> sums =
        Stream.generate(() -> new double[ones.length]).limit(layout.fields()).toList();
    for (Foreground foreground : space.model().foregrounds()) {
      CrossSpectra part = space.model().component(foreground.label(), values, layout, none);
      for (int field = 0; field < sums.size(); field++) {
        Vectors.addScaled(sums.get(field), 1, part.get(field, field));
      }
    }
    return sums;
  }

  private DataLayout layout() {
    return new DataLayout(
        channels.stream()
            .map(
                channel ->
                    channel.sky().layout().segments().stream()
                        .collect(Collectors.toMap(Segment::stokes, Segment::pixels)))
            .toList());
  }

  private Windows windows() {
    return new Windows(
        channels.stream().flatMap(channel -> channel.windows().byField().stream()).toList());
  }
}
