package org.skylike.core.subset;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Sites;

/** Some segments that are factored together, and the size of their subsets. Thread safe. */
public final class SubsetGroup {
  /** The rows that a determinant's subset of several channels may have. */
  private static final int DETERMINANT_ROWS = 170;

  /** The predictors that it keeps all the same. */
  private static final int FEWEST_OF_DETERMINANT = 16;

  private final int[] segments;

  /** That of its factor, and then the leaner ones. */
  private final List<FactorSize> sizes;

  /** The determinant's, which are among any factor's. */
  private final Predictors inner;

  /** The sites whose blocks get all the factor's predictors; the others get the inner ones. */
  private final IntPredicate needy;

  /** How many blocks have each number of members: those of needy sites, and the others. */
  private final AtomicReference<@Nullable List<long[]>> blockCounts;

  private @Nullable LocalSubsets subsets;

  /** With one size, whose factor is as fine as any. The segments are given by their numbers. */
  public SubsetGroup(int[] segments, Predictors predictors) {
    this(
        segments.clone(),
        List.of(new FactorSize(predictors, FactorRows.MOST_DIGITS, 1)),
        ofDeterminant(segments.length, predictors),
        site -> true,
        new AtomicReference<>());
  }

  private SubsetGroup(
      int[] segments,
      List<FactorSize> sizes,
      Predictors inner,
      IntPredicate needy,
      AtomicReference<@Nullable List<long[]>> blockCounts) {
    this.segments = segments;
    this.sizes = sizes;
    this.inner = inner;
    this.needy = needy;
    this.blockCounts = blockCounts;
  }

  /** With the sizes that a depth allows. */
  static SubsetGroup of(int[] segments, Predictors needed, MapDepth depth) {
    Predictors inner = ofDeterminant(segments.length, needed);
    return new SubsetGroup(
        segments,
        depth.sizes(segments, needed, inner),
        inner,
        segments.length == 1 ? depth.deepSites(segments[0]) : site -> true,
        new AtomicReference<>());
  }

  /** Found when first needed. */
  synchronized LocalSubsets subsets(DataLayout layout) {
    if (subsets == null) {
      subsets = new LocalSubsets(new Sites(layout, segments), size().predictors(), inner, needy);
    }
    return subsets;
  }

  FactorSize size() {
    return sizes.get(0);
  }

  int components() {
    return segments.length;
  }

  boolean isOf(int[] others) {
    return Arrays.equals(segments, others);
  }

  /** With the next smaller factor, or else itself. */
  SubsetGroup leaner() {
    return sizes.size() == 1
        ? this
        : new SubsetGroup(segments, sizes.subList(1, sizes.size()), inner, needy, blockCounts);
  }

  /** The heap that the subsets and their factor take. */
  long bytes(DataLayout layout) {
    List<long[]> counts = blockCounts.get();
    if (counts == null) {
      List<Segment> own = Arrays.stream(segments).mapToObj(layout::segment).toList();
      PixelLevels levels = new PixelLevels(Sites.union(own));
      counts = List.of(levels.groupsBySize(needy), levels.groupsBySize(needy.negate()));
      blockCounts.set(counts);
    }
    FactorSize least = new FactorSize(inner, size().digits(), 1);
    boolean sharesPlaces = segments.length == 1 && segments[0] == 0;
    long bytes = 0;
    for (int members = 1; members <= Block.ROWS; members++) {
      bytes += counts.get(0)[members] * size().bytes(members, segments.length, sharesPlaces);
      bytes += counts.get(1)[members] * least.bytes(members, segments.length, sharesPlaces);
    }
    if (segments.length > 2) {
      // Each thread factors a subset in each lane.
      long columns = (long) segments.length * size().predictors().subsetSize();
      bytes += columns * columns * Double.BYTES * Lanes.best().width() * Parallel.threads();
    }
    return bytes;
  }

  private static Predictors ofDeterminant(int components, Predictors needed) {
    return needed
        .atMost(components == 1 ? Predictors.STANDARD : Predictors.MODEST)
        .within(DETERMINANT_ROWS, components, FEWEST_OF_DETERMINANT);
  }
}
