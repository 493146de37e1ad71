package org.skylike.pipeline;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.skylike.pipeline.store.OutputFolder;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Plan;
import org.skylike.schemas.RoundKind;
import org.skylike.schemas.Run;

/**
 * One fit as a series of jobs, each of only the rounds that are sure to be needed. An idle round
 * costs a runner some time, so this is faster where a job is cheap to start.
 */
public final class ShortJobs {
  private ShortJobs() {}

  /**
   * Has jobs run until the fit ends, or one adds no round. Each goes on from the run's folder.
   *
   * @param resumed what {@link OutputFolder#claim} gave
   * @param job applies the transform to the run, and waits for the end
   */
  public static void run(FitRuns fit, Run run, Optional<FitState> resumed, Consumer<FitRuns> job)
      throws IOException {
    OutputFolder folder = new OutputFolder(run.getOutput());
    Optional<FitState> state = resumed;
    int before;
    do {
      before = roundsOf(state);
      job.accept(fit.pausingAfter(fewestRounds(nextKind(state))));
      state = folder.paused(run);
    } while (roundsOf(state) > before);
  }

  private static int roundsOf(Optional<FitState> state) {
    return state.map(own -> own.getRounds().size()).orElse(0);
  }

  private static RoundKind nextKind(Optional<FitState> state) {
    if (state.isEmpty()) {
      return RoundKind.SEARCH;
    }
    // A fit that has no plan lacks only its results.
    Plan next = state.get().getPlan();
    return next == null ? RoundKind.SURFACE : next.getKind();
  }

  /** One of each kind from the next on. */
  private static int fewestRounds(RoundKind next) {
    return switch (next) {
      case SEARCH -> 3;
      case CALIBRATE -> 2;
      case SURFACE -> 1;
    };
  }
}
