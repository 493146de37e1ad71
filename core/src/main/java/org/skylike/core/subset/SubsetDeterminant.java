package org.skylike.core.subset;

import java.util.List;
import java.util.Optional;
import org.skylike.core.covariance.Covariance;

/** ln|M′|, the log-determinant that a choice of pixel subsets gives. Thread safe. */
public interface SubsetDeterminant {
  /**
   * What the subsets give at each of several points, which is cheaper than one at a time. A point's
   * part does not depend on its companions.
   */
  List<DeterminantPart> parts(List<Covariance> points);

  /** The paper's first estimate of α: Σ ln M_ii over the map, divided by that over the subset. */
  double diagonalScale(Covariance point);

  /**
   * Itself, if its subsets cover the map and have its exact covariance, as a control variate needs.
   */
  default Optional<LocalDeterminant> asControl() {
    return Optional.empty();
  }

  /** ln|M′| for each of several points. */
  default double[] logDeterminants(List<Covariance> points) {
    return parts(points).stream().mapToDouble(DeterminantPart::logDeterminant).toArray();
  }
}
