package org.skylike.core.solve;

import java.util.LinkedHashMap;
import java.util.Map;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.Observation;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.subset.LocalFactor;
import org.skylike.core.subset.SubsetGroups;

/** The preconditioners of the anchors that were used last. Thread safe. */
final class Preconditioners {
  private static final int KEPT_FOR_SMALL_MAPS = 4;

  private final Observation observation;
  private final SubsetGroups groups;
  private final int capacity;
  private final Map<SpectrumMatrix, ProjectedPreconditioner<LocalFactor>> oldestFirst =
      new LinkedHashMap<>();

  Preconditioners(Observation observation, SubsetGroups groups) {
    this.observation = observation;
    this.groups = groups;
    capacity = MemoryPlan.isLarge(observation) ? 1 : KEPT_FOR_SMALL_MAPS;
  }

  /** That of an anchor, built now in a solver's workspace if it is not kept. */
  synchronized ProjectedPreconditioner<LocalFactor> at(Covariance anchor, BatchSolver solver) {
    SpectrumMatrix signal = anchor.reduced();
    ProjectedPreconditioner<LocalFactor> found = oldestFirst.remove(signal);
    if (found == null) {
      // Room is made first, so that a large map never holds two.
      if (oldestFirst.size() == capacity) {
        oldestFirst.remove(oldestFirst.keySet().iterator().next());
      }
      found = solver.project(new LocalFactor(groups, observation, signal, solver.lanes()));
    }
    oldestFirst.put(signal, found);
    return found;
  }
}
