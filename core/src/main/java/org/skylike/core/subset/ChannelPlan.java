package org.skylike.core.subset;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.skylike.core.data.Observation;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * Which maps are factored together. Channels see one sky, so all of their I, and all of their Q and
 * U, belong together; but of many channels with one mask, only the strongest combinations do.
 *
 * @param cohorts the spins that a {@link ChannelMixing} recombines
 * @param apart those of them that then hold too little signal to join the others
 */
record ChannelPlan(List<List<int[]>> cohorts, List<int[]> apart) {
  static final ChannelPlan NONE = new ChannelPlan(List.of(), List.of());

  /**
   * Room for the CMB, dust and synchrotron, even if the search starts without them, and for what
   * differing beams leave of them.
   */
  static final int FEWEST_TOGETHER = 4;

  static final int MOST_TOGETHER = 6;

  /** A combination stays apart if its signal is under this many times the noise in every mode. */
  private static final double WEAK = 3;

  static ChannelPlan of(Observation observation, SpectrumMatrix signal) {
    List<List<int[]>> cohorts = new ArrayList<>();
    List<int[]> apart = new ArrayList<>();
    for (List<int[]> cohort : byMask(observation.layout())) {
      int together =
          cohort.size() <= FEWEST_TOGETHER ? cohort.size() : strong(observation, cohort, signal);
      if (together < cohort.size()) {
        cohorts.add(cohort);
        apart.addAll(cohort.subList(together, cohort.size()));
      }
    }
    return new ChannelPlan(cohorts, apart);
  }

  ChannelMixing mixing(Observation observation, SpectrumMatrix signal) {
    return ChannelMixing.of(observation, cohorts, signal);
  }

  /** The spins of I, and those of Q and U. */
  static List<List<int[]>> byKind(DataLayout layout) {
    Map<Integer, List<int[]>> byKind = new LinkedHashMap<>();
    for (int[] spin : layout.spins()) {
      byKind.computeIfAbsent(spin.length, unused -> new ArrayList<>()).add(spin);
    }
    return List.copyOf(byKind.values());
  }

  /** Whether a spin is factored with the others of its kind. */
  boolean joins(int[] spin) {
    return apart.stream().noneMatch(other -> other[0] == spin[0]);
  }

  private static List<List<int[]>> byMask(DataLayout layout) {
    if (layout.channels() <= FEWEST_TOGETHER) {
      return List.of();
    }
    Map<List<IntBuffer>, List<int[]>> cohorts = new LinkedHashMap<>();
    for (int[] spin : layout.spins()) {
      List<IntBuffer> mask =
          Arrays.stream(spin)
              .mapToObj(f -> IntBuffer.wrap(layout.segment(f).pixels().indices()))
              .toList();
      cohorts.computeIfAbsent(mask, unused -> new ArrayList<>()).add(spin);
    }
    return List.copyOf(cohorts.values());
  }

  private static int strong(Observation observation, List<int[]> cohort, SpectrumMatrix signal) {
    ChannelMixing mixing = ChannelMixing.of(observation, List.of(cohort), signal);
    SpectrumMatrix mixed = mixing.mixed(signal);
    Observation noisy = mixing.withMixedNoise(observation);
    int count = Math.min(cohort.size(), MOST_TOGETHER);
    while (count > FEWEST_TOGETHER
        && Arrays.stream(cohort.get(count - 1)).allMatch(f -> isWeak(mixed, noisy, f))) {
      count--;
    }
    return count;
  }

  /** The mixing leaves a mean variance of 1. */
  private static boolean isWeak(SpectrumMatrix mixed, Observation noisy, int field) {
    double white = noisy.layout().grid().pixelArea();
    return IntStream.rangeClosed(2, mixed.lmax())
        .allMatch(l -> mixed.get(field, field)[l] < WEAK * white * noisy.noise().shape(field, l));
  }
}
