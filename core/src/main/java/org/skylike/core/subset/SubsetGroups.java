package org.skylike.core.subset;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;
import org.skylike.core.data.Observation;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Sites;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * The local subsets of all the values. The segments of a group are factored together, and the
 * groups apart. The subsets are found when first needed. Thread safe.
 */
public final class SubsetGroups {
  /** The lowest multipoles are left to {@link LargeScales}. */
  private static final int FIRST_LOCAL_MULTIPOLE = 16;

  /**
   * Signal over noise in a mode, under which a map is shallow and over which a cut-off is sharp.
   */
  private static final double SHALLOW = 3;

  private static final double SHARP = 10;

  /** With more pixels, the most predictors would take gigabytes. */
  private static final int MOST_PIXELS_FOR_MANY = 1 << 19;

  /** Some segments, by their numbers, and the size of their subsets. */
  public static final class Group {
    private final int[] segments;
    private final Predictors predictors;
    private @Nullable LocalSubsets subsets;

    public Group(int[] segments, Predictors predictors) {
      this.segments = segments.clone();
      this.predictors = predictors;
    }

    private synchronized LocalSubsets subsets(DataLayout layout) {
      if (subsets == null) {
        subsets = new LocalSubsets(new Sites(layout, segments), predictors);
      }
      return subsets;
    }
  }

  private final DataLayout layout;
  private final List<Group> groups;

  public SubsetGroups(DataLayout layout, List<Group> groups) {
    this.layout = layout;
    this.groups = List.copyOf(groups);
  }

  /** A group for each temperature map, and one for each pair of Q and U. */
  public static SubsetGroups standard(DataLayout layout) {
    return new SubsetGroups(
        layout, layout.spins().stream().map(s -> new Group(s, Predictors.STANDARD)).toList());
  }

  /**
   * The same groups, where Q and U get as many predictors as the strongest of some signals needs.
   */
  public static SubsetGroups forDepth(Observation observation, List<SpectrumMatrix> signals) {
    return new SubsetGroups(
        observation.layout(),
        observation.layout().spins().stream()
            .map(
                s ->
                    new Group(
                        s, s.length == 1 ? Predictors.STANDARD : needed(observation, s, signals)))
            .toList());
  }

  /** The same with the smaller subsets that do for a determinant. */
  public SubsetGroups forDeterminant() {
    return new SubsetGroups(
        layout,
        groups.stream()
            .map(
                group ->
                    group.segments.length == 1
                            || group.predictors.total() <= Predictors.MODEST.total()
                        ? group
                        : new Group(group.segments, Predictors.MODEST))
            .toList());
  }

  /** The heap that the subsets and one {@link LocalFactor} take, roughly. */
  public long bytes() {
    long bytes = 0;
    for (Group group : groups) {
      long components = group.segments.length;
      long sites = layout.segment(group.segments[0]).size();
      // Blocks at the edges of a mask are not full.
      long rowSets = components * sites / (Block.ROWS - 1);
      long columns = components * group.predictors.subsetSize();
      bytes += rowSets * (columns * (Block.ROWS * Float.BYTES + Integer.BYTES) + 64);
      bytes += 3L * Double.BYTES * sites;
    }
    return bytes;
  }

  /** Finds the subsets now. */
  public void prepare() {
    groups.forEach(group -> group.subsets(layout));
  }

  List<LocalSubsets> subsets() {
    return groups.stream().map(group -> group.subsets(layout)).toList();
  }

  boolean factorsAlone(int[] segments) {
    return groups.stream().anyMatch(group -> Arrays.equals(group.segments, segments));
  }

  private static Predictors needed(
      Observation observation, int[] fields, List<SpectrumMatrix> signals) {
    Segment segment = observation.layout().segment(fields[0]);
    // The deepest pixels set the pace.
    double precision =
        Arrays.stream(segment.slice(observation.noise().whiteVariance())).map(v -> 1 / v).sum();
    double noise = observation.layout().grid().pixelArea() * segment.size() / precision;
    int lmax = observation.lmax();
    IntToDoubleFunction strongestFrom =
        from ->
            signals.stream()
                .flatMap(signal -> Arrays.stream(fields).mapToObj(f -> signal.get(f, f)))
                .mapToDouble(power -> StatUtils.max(power, from, lmax + 1 - from))
                .max()
                .orElse(0);
    if (strongestFrom.applyAsDouble(lmax - lmax / 10) > SHARP * noise
        && segment.size() <= MOST_PIXELS_FOR_MANY) {
      return Predictors.MANY;
    }
    int firstLocal = lmax > 4 * FIRST_LOCAL_MULTIPOLE ? FIRST_LOCAL_MULTIPOLE : 0;
    return strongestFrom.applyAsDouble(firstLocal) < SHALLOW * noise
        ? Predictors.FEW
        : Predictors.STANDARD;
  }
}
