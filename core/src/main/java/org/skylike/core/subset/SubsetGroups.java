package org.skylike.core.subset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Sites;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * The local subsets of all the values. The segments of a group are factored together, and the
 * groups apart. The subsets are found when first needed. Thread safe.
 */
public final class SubsetGroups {
  /** The rows that a subset of several channels may have, in a preconditioner and a determinant. */
  private static final int JOINT_ROWS = 420;

  private static final int JOINT_DETERMINANT_ROWS = 170;

  /**
   * The predictors that it keeps all the same. A preconditioner with fewer takes twice the steps.
   */
  private static final int FEWEST_JOINT = 24;

  private static final int FEWEST_JOINT_DETERMINANT = 16;

  /** Some segments, by their numbers, and the size of their subsets. */
  public static final class Group {
    private final int[] segments;

    /** That of its factor, and then the leaner ones. */
    private final List<FactorSize> sizes;

    /** The determinant's, which are among any factor's. */
    private final Predictors inner;

    /** How many blocks have each number of members; its leaner forms share it. */
    private final AtomicReference<long @Nullable []> blockCounts;

    private @Nullable LocalSubsets subsets;

    /** With one size, whose factor is as fine as any. */
    public Group(int[] segments, Predictors predictors) {
      this(
          segments.clone(),
          List.of(new FactorSize(predictors, FactorRows.MOST_DIGITS, 1)),
          ofDeterminant(segments.length, predictors),
          new AtomicReference<>());
    }

    private Group(
        int[] segments,
        List<FactorSize> sizes,
        Predictors inner,
        AtomicReference<long @Nullable []> blockCounts) {
      this.segments = segments;
      this.sizes = sizes;
      this.inner = inner;
      this.blockCounts = blockCounts;
    }

    private static Group of(int[] segments, Predictors needed, MapDepth depth) {
      Predictors inner = ofDeterminant(segments.length, needed);
      return new Group(
          segments, depth.sizes(segments, needed, inner), inner, new AtomicReference<>());
    }

    synchronized LocalSubsets subsets(DataLayout layout) {
      if (subsets == null) {
        subsets = new LocalSubsets(new Sites(layout, segments), sizes.get(0).predictors(), inner);
      }
      return subsets;
    }

    int digits() {
      return sizes.get(0).digits();
    }

    private Group leaner() {
      return sizes.size() == 1
          ? this
          : new Group(segments, sizes.subList(1, sizes.size()), inner, blockCounts);
    }

    private long bytes(DataLayout layout) {
      long[] counts = blockCounts.get();
      if (counts == null) {
        List<Segment> own = Arrays.stream(segments).mapToObj(layout::segment).toList();
        counts = new PixelLevels(Sites.union(own)).groupsBySize();
        blockCounts.set(counts);
      }
      FactorSize size = sizes.get(0);
      boolean sharesPlaces = segments.length == 1 && segments[0] == 0;
      long bytes = 0;
      for (int members = 1; members < counts.length; members++) {
        bytes += counts[members] * size.bytes(members, segments.length, sharesPlaces);
      }
      if (segments.length > 2) {
        // Each thread factors a subset in each lane.
        long columns = (long) segments.length * size.predictors().subsetSize();
        bytes += columns * columns * Double.BYTES * Lanes.best().width() * Parallel.threads();
      }
      return bytes;
    }
  }

  private final DataLayout layout;
  private final List<Group> groups;

  private final ChannelPlan plan;

  /** For the determinant, which must be a smooth function of the signal. */
  private final ChannelMixing fixedMixing;

  private final List<SharpSums> sums;

  private final long largeScaleBytes;

  /** Whether the subsets are the determinant's. */
  private final boolean inner;

  public SubsetGroups(DataLayout layout, List<Group> groups) {
    this(layout, groups, ChannelPlan.NONE, ChannelMixing.NONE, List.of(), 0, false);
  }

  private SubsetGroups(
      DataLayout layout,
      List<Group> groups,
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
        layout, layout.spins().stream().map(s -> new Group(s, Predictors.STANDARD)).toList());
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
    List<Group> groups = new ArrayList<>();
    List<SharpSums> sums = new ArrayList<>();
    for (List<int[]> spins : ChannelPlan.byKind(layout)) {
      int[] segments = spins.stream().filter(plan::joins).flatMapToInt(Arrays::stream).toArray();
      Predictors most =
          spins.stream()
              .map(depth::predictors)
              .max(Comparator.comparingInt(Predictors::total))
              .orElseThrow();
      groups.add(Group.of(segments, joint(most, segments.length), depth));
      SharpSums.of(observation, spins, signals, most).ifPresent(sums::add);
    }
    Predictors ofNoise = observation.noise().terms().isEmpty() ? Predictors.FEW : Predictors.MODEST;
    plan.apart().forEach(spin -> groups.add(Group.of(spin, ofNoise, depth)));
    return new SubsetGroups(
        layout, groups, plan, plan.mixing(observation, sum), sums, depth.largeScaleBytes(), false);
  }

  /** The predictors of a group, whose components would each need those given. */
  static Predictors joint(Predictors needed, int components) {
    return needed.within(JOINT_ROWS, components, FEWEST_JOINT);
  }

  /** How many values of a site the largest group has. */
  public int mostJoined() {
    return groups.stream().mapToInt(group -> group.segments.length).max().orElse(0);
  }

  /** The same with the next smaller factor, if any still serves. The determinant stays as it is. */
  public Optional<SubsetGroups> leaner() {
    List<Group> leaner = groups.stream().map(Group::leaner).toList();
    return leaner.equals(groups)
        ? Optional.empty()
        : Optional.of(
            new SubsetGroups(layout, leaner, plan, fixedMixing, sums, largeScaleBytes, inner));
  }

  /** About how many times the iterations of the largest factor this one takes. */
  public double slowdown() {
    return groups.stream().mapToDouble(group -> group.sizes.get(0).slowdown()).max().orElse(1);
  }

  /** The same with the smaller subsets that do for a determinant, which take no further memory. */
  public SubsetGroups forDeterminant() {
    return new SubsetGroups(layout, groups, plan, fixedMixing, List.of(), 0, true);
  }

  private static Predictors ofDeterminant(int components, Predictors needed) {
    Predictors most = components == 1 ? Predictors.STANDARD : Predictors.MODEST;
    return needed.atMost(most).within(JOINT_DETERMINANT_ROWS, components, FEWEST_JOINT_DETERMINANT);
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

  List<Group> groups() {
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
    return groups.stream().anyMatch(group -> Arrays.equals(group.segments, segments));
  }
}
