package org.skylike.pipeline.paper;

import java.io.Serializable;
import java.util.List;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.SurfaceAxis;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.subset.SubsetKind;

/** One fit that an experiment needs. Its text names it within the job. */
record PaperFit(PaperSky sky, SubsetKind subset, Goal goal, int realizations, long seed)
    implements Serializable {
  /** Two amplitudes between which the likelihood's change is measured. */
  static final SurfaceAxis STEP = new SurfaceAxis("amplitude", 1, 1.2, 2);

  static final int REALIZATIONS = 50;

  enum Goal {
    AMPLITUDE,
    AMPLITUDE_AND_TILT,
    /** The amplitude, and the calibrated likelihood at both ends of {@link #STEP}. */
    SURFACE
  }

  /** With the paper's number of realizations, and the default seed. */
  PaperFit(PaperSky sky, SubsetKind subset, Goal goal) {
    this(sky, subset, goal, REALIZATIONS, FitSettings.DEFAULT.seed());
  }

  FitProblem problem() {
    FitSettings settings =
        new FitSettings(subset, realizations, seed, FitSettings.DEFAULT.maxIterations());
    return goal == Goal.SURFACE
        ? sky.problem(false, settings, List.of(STEP))
        : sky.problem(goal == Goal.AMPLITUDE_AND_TILT, settings.maximumOnly(seed), List.of());
  }

  FitContext context() {
    return new FitContext(problem(), Lanes.best());
  }
}
