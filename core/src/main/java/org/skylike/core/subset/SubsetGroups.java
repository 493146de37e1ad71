package org.skylike.core.subset;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Sites;

/**
 * The local subsets of all the values. The segments of a group are factored together, and the
 * groups apart. The subsets are found when first needed. Thread safe.
 */
public final class SubsetGroups {
  /** Some segments, by their numbers, and the size of their subsets. */
  public record Group(int[] segments, Predictors predictors) {}

  private final DataLayout layout;
  private final List<Group> groups;
  private @Nullable List<LocalSubsets> subsets;

  public SubsetGroups(DataLayout layout, List<Group> groups) {
    this.layout = layout;
    this.groups = List.copyOf(groups);
  }

  /** A group for each temperature map, and one for each pair of Q and U. */
  public static SubsetGroups standard(DataLayout layout) {
    return new SubsetGroups(
        layout, layout.spins().stream().map(s -> new Group(s, Predictors.STANDARD)).toList());
  }

  /** The heap that the subsets and one {@link LocalFactor} take, roughly. */
  public long bytes() {
    long bytes = 0;
    for (Group group : groups) {
      long components = group.segments().length;
      long sites = layout.segment(group.segments()[0]).size();
      // Blocks at the edges of a mask are not full.
      long rowSets = components * sites / (Block.ROWS - 1);
      long columns = components * group.predictors().subsetSize();
      bytes += rowSets * (columns * (Block.ROWS * Float.BYTES + Integer.BYTES) + 64);
      bytes += 3L * Double.BYTES * sites;
    }
    return bytes;
  }

  /** Finds the subsets now. */
  public void prepare() {
    subsets();
  }

  synchronized List<LocalSubsets> subsets() {
    if (subsets == null) {
      subsets =
          groups.stream()
              .map(g -> new LocalSubsets(new Sites(layout, g.segments()), g.predictors()))
              .toList();
    }
    return subsets;
  }
}
