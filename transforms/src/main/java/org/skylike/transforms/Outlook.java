package org.skylike.transforms;

import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.Simulations;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.subset.SubsetKind;
import org.skylike.schemas.FitState;
import org.skylike.schemas.RoundKind;
import org.skylike.schemas.Status;

/** While a round runs, the counters hold what typically follows it, for the time that is left. */
final class Outlook {
  private static final int BATCH = Lanes.MAX_WIDTH;

  /** The maximum, and four points with two realizations each. */
  private static final int SURFACE_SOLVES = 15;

  /** More parameters than this are mostly bands, which share their solves. */
  private static final int MOST_DIRECTIONS = 16;

  private Outlook() {}

  static void roundBegins(FitState state, RunContexts contexts) {
    add(1, state, contexts);
  }

  static void roundEnds(FitState state, RunContexts contexts) {
    add(-1, state, contexts);
  }

  private static void add(int sign, FitState state, RunContexts contexts) {
    if (state.getStatus() != Status.RUNNING || state.getPlan().getKind() == RoundKind.SURFACE) {
      return;
    }
    // A run that no longer loads has nothing ahead.
    long solves =
        FitStates.orFailure(
            () -> solvesAfter(state, contexts.get(state.getRun()).problem().settings()),
            failure -> 0L);
    FitMetrics.SOLVES_AHEAD.counter().inc(sign * solves);
    if (state.getPlan().getKind() == RoundKind.SEARCH) {
      FitMetrics.SEARCHING.counter().inc(sign);
    }
  }

  private static long solvesAfter(FitState state, FitSettings settings) {
    long surface = settings.calibrateSurface() ? SURFACE_SOLVES : 1;
    if (state.getPlan().getKind() != RoundKind.SEARCH) {
      return surface;
    }
    Simulations wanted = settings.simulations();
    long realizations = wanted.isFixed() ? wanted.count() : BATCH - 1;
    long maps = settings.subset() == SubsetKind.ALL ? 2 : 1 + realizations;
    long responses = Math.min(maps, BATCH) * Math.min(state.getNames().size(), MOST_DIRECTIONS);
    // About every other round that searches is followed by another.
    return BATCH / 2 + maps + responses + surface;
  }
}
