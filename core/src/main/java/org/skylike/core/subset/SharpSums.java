package org.skylike.core.subset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.data.Observation;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Stokes;
import org.skylike.core.linalg.Eigen;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.sphere.PixelSet;

/**
 * The weighted sums of the channels' I, or of their Q and U, whose signal is still far above their
 * noise where lmax cuts it off. They are the leading eigenvectors of the one against the other, so
 * they are few however many the channels are. Thread safe.
 */
final class SharpSums {
  /** Signal over noise at the cut-off, under which the channels' joint subsets do as well. */
  private static final double SHARP = 50;

  private final List<int[]> spins;
  private final int count;
  private final DataLayout layout;
  private final SubsetGroups groups;

  /** For each channel, the place among all the values of each value of a sum. */
  private final List<int[]> places;

  private SharpSums(
      Observation observation,
      List<int[]> spins,
      PixelSet shared,
      int count,
      Predictors predictors) {
    this.spins = spins;
    this.count = count;
    DataLayout all = observation.layout();
    Map<Stokes, PixelSet> masks = new EnumMap<>(Stokes.class);
    Arrays.stream(spins.get(0)).forEach(field -> masks.put(all.segment(field).stokes(), shared));
    layout = new DataLayout(List.of(masks));
    groups = new SubsetGroups(layout, List.of(new SubsetGroup(layout.spins().get(0), predictors)));
    places =
        spins.stream()
            .map(
                spin ->
                    Arrays.stream(spin).flatMap(f -> placesOf(shared, all.segment(f))).toArray())
            .toList();
  }

  /**
   * Those that the strongest of some signals has, on the pixels that the channels share.
   *
   * @param spins each channel's I, or each one's Q and U
   */
  static Optional<SharpSums> of(
      Observation observation,
      List<int[]> spins,
      List<SpectrumMatrix> signals,
      Predictors predictors) {
    if (spins.size() == 1) {
      return Optional.empty();
    }
    int count =
        signals.stream()
            .map(signal -> atCutOff(observation, spins, signal).values().toArray())
            .mapToInt(ratios -> (int) Arrays.stream(ratios).filter(ratio -> ratio > SHARP).count())
            .max()
            .orElse(0);
    PixelSet shared = shared(observation.layout(), spins);
    return count == 0 || shared.size() == 0
        ? Optional.empty()
        : Optional.of(new SharpSums(observation, spins, shared, count, predictors));
  }

  /** The sums as they are under a signal. */
  List<ChannelSum> under(Observation observation, SpectrumMatrix signal) {
    Eigen modes = atCutOff(observation, spins, signal);
    List<ChannelSum> sums = new ArrayList<>();
    for (int k = 0; k < count && modes.values().getEntry(k) > SHARP; k++) {
      double[] amounts =
          MathArrays.ebeMultiply(modes.vectors().getColumn(k), scales(observation, spins));
      List<ChannelSum.Term> terms =
          IntStream.range(0, amounts.length)
              .mapToObj(c -> new ChannelSum.Term(amounts[c], spins.get(c), places.get(c)))
              .toList();
      sums.add(
          new ChannelSum(observation, signal, terms, layout, groups, modes.values().getEntry(k)));
    }
    return sums;
  }

  /** The layout of each sum. */
  List<DataLayout> layouts() {
    return IntStream.range(0, count).mapToObj(unused -> layout).toList();
  }

  /** The heap that the sums and their factors take, roughly. */
  long bytes() {
    long terms = (long) spins.size() * layout.size() * (Integer.BYTES + count * Double.BYTES);
    return terms + count * groups.bytes();
  }

  /** Of the signal between the channels in the last tenth of the multipoles, over their noise. */
  private static Eigen atCutOff(Observation observation, List<int[]> spins, SpectrumMatrix signal) {
    int last = signal.lmax() / 10 + 1;
    return ChannelMixing.modes(
        spins,
        signal,
        scales(observation, spins),
        spectrum -> StatUtils.mean(spectrum, spectrum.length - last, last));
  }

  /** What gives each channel's white noise a power of 1. */
  private static double[] scales(Observation observation, List<int[]> spins) {
    return spins.stream()
        .mapToDouble(spin -> 1 / Math.sqrt(ChannelMixing.whitePower(observation, spin[0])))
        .toArray();
  }

  private static PixelSet shared(DataLayout layout, List<int[]> spins) {
    BitSet shared = new BitSet();
    shared.set(0, layout.grid().pixelCount());
    for (int field : spins.stream().flatMapToInt(Arrays::stream).toArray()) {
      BitSet own = new BitSet();
      Arrays.stream(layout.segment(field).pixels().indices()).forEach(own::set);
      shared.and(own);
    }
    return new PixelSet(layout.grid(), shared.stream().toArray());
  }

  private static IntStream placesOf(PixelSet pixels, Segment segment) {
    return Arrays.stream(pixels.indices())
        .map(pixel -> segment.first() + Arrays.binarySearch(segment.pixels().indices(), pixel));
  }
}
