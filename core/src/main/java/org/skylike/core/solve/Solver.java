package org.skylike.core.solve;

import java.util.List;
import org.skylike.core.covariance.Covariance;

/** Solves M z = Δ for one observation. Thread safe. */
public interface Solver {
  /**
   * For each map, its solution at its own point and then at each nearby one.
   *
   * @throws org.skylike.core.NotConvergedException if a solve fails
   */
  List<List<Solution>> solve(SolveRequest request);

  /** Builds now what the first solves at an anchor would otherwise wait for. */
  default void prepare(Covariance anchor) {}
}
