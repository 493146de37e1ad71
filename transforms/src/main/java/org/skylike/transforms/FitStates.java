package org.skylike.transforms;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.skylike.core.BadInputException;
import org.skylike.core.NotConvergedException;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.QuadraticEstimate;
import org.skylike.core.fit.RoundSolves;
import org.skylike.core.fit.SolvedItem;
import org.skylike.core.rounds.FitProgress;
import org.skylike.core.rounds.Round;
import org.skylike.schemas.Failure;
import org.skylike.schemas.FailureKind;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Plan;
import org.skylike.schemas.Run;
import org.skylike.schemas.Solve;
import org.skylike.schemas.Status;

/** How a fit begins and how it fails. */
public final class FitStates {
  private FitStates() {}

  /** The state before the first round, or a failed one if the run cannot be loaded. */
  public static FitState start(Run run, ProblemLoader loader) {
    return start(run, RunContexts.of(loader));
  }

  /** The same, on a worker. */
  public static FitState start(Run run, RunContexts contexts) {
    return orFailure(() -> running(run, contexts.get(run).problem()), f -> failed(run, f));
  }

  /**
   * A stored state from which this version can go on. One of release 0.1 that has its maximum lacks
   * what the posterior is built from, so it goes back to before the round that found the maximum.
   */
  public static FitState resumable(FitState state) {
    if (state.getMaximum() == null || state.getSurvey() != null || state.getPosterior() != null) {
      return state;
    }
    int kept = state.getCalibration().getRound() - 1;
    return FitState.newBuilder(state)
        .setStatus(Status.RUNNING)
        .setPlan(state.getRounds().get(kept).getPlan())
        .setRounds(List.copyOf(state.getRounds().subList(0, kept)))
        .setMaximum(null)
        .setSurface(null)
        .setWarnings(state.getRun().getWarnings())
        .build();
  }

  /** A run that failed before its first round. */
  public static FitState failed(Run run, Failure failure) {
    return failed(FitState.newBuilder().setRun(run).setStatus(Status.FAILED).build(), failure);
  }

  /** A fit that ends here. It keeps its rounds, and loses any maximum. */
  public static FitState failed(FitState state, Failure failure) {
    return FitState.newBuilder(state)
        .setStatus(Status.FAILED)
        .setFailure(failure)
        .setPlan(null)
        .setKeptSolves(List.of())
        .setKeptDeterminants(List.of())
        .setMaximum(null)
        .build();
  }

  /** Does some work for one run, turning the failures that users can mend into a record. */
  public static <T> T orFailure(Supplier<T> work, Function<Failure, T> onFailure) {
    try {
      return work.get();
    } catch (BadInputException e) {
      return onFailure.apply(new Failure(FailureKind.BAD_INPUT, e.getMessage()));
    } catch (NotConvergedException e) {
      return onFailure.apply(new Failure(FailureKind.NOT_CONVERGED, e.getMessage()));
    }
  }

  /** The estimate without bounds, from the solves of a fit's last round that calibrated. */
  public static QuadraticEstimate quadraticEstimate(
      FitContext context, FitState state, List<Solve> solves) {
    Plan plan = state.getRounds().get(state.getCalibration().getRound() - 1).getPlan();
    int fields = context.problem().observation().layout().fields();
    List<SolvedItem> solved = solves.stream().map(s -> Records.fromAvro(s, fields)).toList();
    return QuadraticEstimate.of(
        context,
        Records.fromAvro(plan),
        new RoundSolves(context.problem(), solved),
        Records.fromAvro(state.getCalibration()).correction());
  }

  /** The number of a running fit's next round, from 1. */
  static int nextRound(FitState state) {
    return state.getRounds().size() + 1;
  }

  /** A running fit's next round. */
  static Round round(FitContext context, FitState state) {
    return new Round(context, Records.progressOf(state));
  }

  private static FitState running(Run run, FitProblem problem) {
    return FitState.newBuilder()
        .setRun(run)
        .setStatus(Status.RUNNING)
        .setNames(problem.parameters().names())
        .setPixels(problem.observation().layout().pixels().size())
        .setValues(problem.observation().size())
        .setDegreesOfFreedom(problem.observation().degreesOfFreedom())
        .setPlan(Records.toAvro(Objects.requireNonNull(FitProgress.start(problem).plan())))
        .setWarnings(run.getWarnings())
        .setControlled(true)
        .build();
  }
}
