package org.skylike.core.solve;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Preconditioner;
import org.skylike.core.data.Observation;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.subset.ChannelSum;
import org.skylike.core.subset.LocalFactor;
import org.skylike.core.subset.SubsetGroups;

/** The preconditioners of the anchors that were used last. Thread safe. */
final class Preconditioners {

  /** The local subsets at an anchor, and what solves have asked of them so far. */
  private final class Kept {
    private final LocalFactor factor;
    private final SpectrumMatrix signal;
    private @Nullable ProjectedPreconditioner<LocalFactor> alone;
    private @Nullable ProjectedPreconditioner<Preconditioner> whole;

    Kept(SpectrumMatrix signal, BatchSolver solver) {
      this.signal = signal;
      factor = new LocalFactor(groups, observation, signal, solver.lanes().simd());
    }

    ProjectedPreconditioner<LocalFactor> alone(BatchSolver solver) {
      if (alone == null) {
        alone = solver.project(factor);
      }
      return alone;
    }

    ProjectedPreconditioner<Preconditioner> whole(BatchSolver solver) {
      if (whole == null) {
        List<ChannelSum> sums = groups.sharpSums(observation, signal);
        whole =
            sums.isEmpty()
                ? alone(solver).withPlain(factor)
                : solver.project(CutOffCorrection.addedTo(factor, sums, solver.lanes()));
      }
      return whole;
    }
  }

  private final Observation observation;
  private final SubsetGroups groups;
  private final int capacity;
  private final Map<SpectrumMatrix, Kept> oldestFirst = new LinkedHashMap<>();

  Preconditioners(Observation observation, SubsetGroups groups, int capacity) {
    this.observation = observation;
    this.groups = groups;
    this.capacity = capacity;
  }

  /** Another like this, with none kept yet. */
  Preconditioners emptied() {
    return new Preconditioners(observation, groups, capacity);
  }

  /** That of an anchor, built now in a solver's workspace if it is not kept. */
  synchronized ProjectedPreconditioner<Preconditioner> at(Covariance anchor, BatchSolver solver) {
    return kept(anchor, solver).whole(solver);
  }

  /** Its local subsets alone, whose determinant is known. */
  synchronized ProjectedPreconditioner<LocalFactor> factorAt(
      Covariance anchor, BatchSolver solver) {
    return kept(anchor, solver).alone(solver);
  }

  private Kept kept(Covariance anchor, BatchSolver solver) {
    SpectrumMatrix signal = anchor.reduced();
    Kept found = oldestFirst.remove(signal);
    if (found == null) {
      // Room is made first, since the plan has none for one more.
      if (oldestFirst.size() == capacity) {
        oldestFirst.remove(oldestFirst.keySet().iterator().next());
      }
      found = new Kept(signal, solver);
    }
    oldestFirst.put(signal, found);
    return found;
  }
}
