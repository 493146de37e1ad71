package org.skylike.core.subset;

import java.util.List;
import java.util.stream.IntStream;
import org.skylike.core.covariance.Covariance;

/** ln|M′|, the log-determinant that a choice of pixel subsets gives. Thread safe. */
public interface SubsetDeterminant {
  /** Into how many pieces the work for one point splits, so that workers can share it. */
  int shards();

  /**
   * One shard's part for each of several points, which is cheaper than one at a time. A point's
   * part does not depend on its companions.
   */
  List<DeterminantPart> parts(List<Covariance> points, int shard);

  /** The paper's first estimate of α: Σ ln M_ii over the map, divided by that over the subset. */
  double diagonalScale(Covariance point);

  /** ln|M′| in full, for each of several points. */
  default double[] logDeterminants(List<Covariance> points) {
    List<List<DeterminantPart>> byShard =
        IntStream.range(0, shards()).mapToObj(shard -> parts(points, shard)).toList();
    return IntStream.range(0, points.size())
        .mapToDouble(i -> DeterminantPart.sumAt(byShard, i).logDeterminant())
        .toArray();
  }
}
