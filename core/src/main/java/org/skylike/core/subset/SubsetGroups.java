package org.skylike.core.subset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.skylike.core.data.Observation;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * The local subsets of all the values. The segments of a group are factored together, and the
 * groups apart. The subsets are found when first needed. Thread safe.
 */
public final class SubsetGroups {
  /** The rows that a subset of several channels may have. */
  private static final int JOINT_ROWS = 420;

  /**
   * The predictors that it keeps all the same. A preconditioner with fewer takes twice the steps.
   */
  private static final int FEWEST_JOINT = 24;

  private final DataLayout layout;
  private final List<SubsetGroup> groups;

  private final ChannelPlan plan;

  /** For the determinant, which must be a smooth function of the signal. */
  private final ChannelMixing fixedMixing;

  private final List<SharpSums> sums;

  private final long largeScaleBytes;

  /** Whether the subsets are the determinant's. */
  private final boolean inner;

  public SubsetGroups(DataLayout layout, List<SubsetGroup> groups) {
    this(layout, groups, ChannelPlan.NONE, ChannelMixing.NONE, List.of(), 0, false);
  }

  private SubsetGroups(
      DataLayout layout,
      List<SubsetGroup> groups,
      ChannelPlan plan,
      ChannelMixing fixedMixing,
      List<SharpSums> sums,
      long largeScaleBytes,
      boolean inner) {
    this.largeScaleBytes = largeScaleBytes;
    this.inner = inner;
    this.sums = sums;
    this.layout = layout;
    this.groups = List.copyOf(groups);
    this.plan = plan;
    this.fixedMixing = fixedMixing;
  }

  /** A group for each temperature map, and one for each pair of Q and U. */
  public static SubsetGroups standard(DataLayout layout) {
    return new SubsetGroups(
        layout, layout.spins().stream().map(s -> new SubsetGroup(s, Predictors.STANDARD)).toList());
  }

  /**
   * Groups that join the channels, each with as many predictors and digits as the strongest of some
   * signals needs.
   */
  public static SubsetGroups forDepth(Observation observation, List<SpectrumMatrix> signals) {
    DataLayout layout = observation.layout();
    SpectrumMatrix sum =
        signals.stream()
            .reduce(SpectrumMatrix::plus)
            .orElseGet(() -> SpectrumMatrix.zero(layout.fields(), observation.lmax()));
    ChannelPlan plan = ChannelPlan.of(observation, sum.times(1.0 / Math.max(1, signals.size())));
    MapDepth depth = new MapDepth(observation, signals);
    List<SubsetGroup> groups = new ArrayList<>();
    List<SharpSums> sums = new ArrayList<>();
    for (List<int[]> spins : ChannelPlan.byKind(layout)) {
      int[] segments = spins.stream().filter(plan::joins).flatMapToInt(Arrays::stream).toArray();
      Predictors most =
          spins.stream()
              .map(depth::predictors)
              .max(Comparator.comparingInt(Predictors::total))
              .orElseThrow();
      groups.add(SubsetGroup.of(segments, joint(most, segments.length), depth));
      SharpSums.of(observation, spins, signals, most).ifPresent(sums::add);
    }
    Predictors ofNoise = observation.noise().terms().isEmpty() ? Predictors.FEW : Predictors.MODEST;
    plan.apart().forEach(spin -> groups.add(SubsetGroup.of(spin, ofNoise, depth)));
    return new SubsetGroups(
        layout, groups, plan, plan.mixing(observation, sum), sums, depth.largeScaleBytes(), false);
  }

  /** The predictors of a group, whose components would each need those given. */
  static Predictors joint(Predictors needed, int components) {
    return needed.within(JOINT_ROWS, components, FEWEST_JOINT);
  }

  /** How many values of a site the largest group has. */
  public int mostJoined() {
    return groups.stream().mapToInt(SubsetGroup::components).max().orElse(0);
  }

  /** The same with the next smaller factor, if any still serves. The determinant stays as it is. */
  public Optional<SubsetGroups> leaner() {
    List<SubsetGroup> leaner = groups.stream().map(SubsetGroup::leaner).toList();
    return leaner.equals(groups)
        ? Optional.empty()
        : Optional.of(
            new SubsetGroups(layout, leaner, plan, fixedMixing, sums, largeScaleBytes, inner));
  }

  /** About how many times the iterations of the largest factor this one takes. */
  public double slowdown() {
    return groups.stream().mapToDouble(group -> group.size().slowdown()).max().orElse(1);
  }

  /** The same with the smaller subsets that do for a determinant, which take no further memory. */
  public SubsetGroups forDeterminant() {
    return new SubsetGroups(layout, groups, plan, fixedMixing, List.of(), 0, true);
  }

  /** The heap that the subsets and one {@link LocalFactor} take, also while they are made. */
  public long bytes() {
    return largeScaleBytes
        + sums.stream().mapToLong(SharpSums::bytes).sum()
        + groups.stream().mapToLong(group -> group.bytes(layout)).sum();
  }

  /** Finds the subsets now. */
  public void prepare() {
    groups.forEach(group -> group.subsets(layout));
  }

  /** The sums of the channels whose cut-off at lmax is too sharp for these subsets. */
  public List<ChannelSum> sharpSums(Observation observation, SpectrumMatrix signal) {
    return sums.stream().flatMap(some -> some.under(observation, signal).stream()).toList();
  }

  /** The layouts of as many of those as any signal can have. */
  public List<DataLayout> sumLayouts() {
    return sums.stream().flatMap(some -> some.layouts().stream()).toList();
  }

  List<LocalSubsets> subsets() {
    return groups.stream().map(g -> inner ? g.subsets(layout).inner() : g.subsets(layout)).toList();
  }

  List<SubsetGroup> groups() {
    return groups;
  }

  /** What recombines the channels before they are factored under a signal. */
  ChannelMixing mixing(Observation observation, SpectrumMatrix signal) {
    return plan.mixing(observation, signal);
  }

  ChannelMixing fixedMixing() {
    return fixedMixing;
  }

  boolean factorsAlone(int[] segments) {
    return groups.stream().anyMatch(group -> group.isOf(segments));
  }
}
