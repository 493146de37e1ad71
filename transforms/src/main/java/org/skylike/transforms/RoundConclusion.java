package org.skylike.transforms;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.SubsetValues;
import org.skylike.core.rounds.FitProgress;
import org.skylike.core.rounds.Round;
import org.skylike.schemas.Determinant;
import org.skylike.schemas.DeterminantGrid;
import org.skylike.schemas.Failure;
import org.skylike.schemas.FitState;
import org.skylike.schemas.RoundResult;
import org.skylike.schemas.RoundSummary;
import org.skylike.schemas.Solve;
import org.skylike.schemas.SolvedBatch;
import org.skylike.schemas.Status;

/**
 * Gives the records of one fit's round to its {@link Round}, and makes the outcome the next state.
 *
 * @param solves by map and then point, so the first is the data's at the centre. They include any
 *     that the state kept, as do the determinants.
 */
record RoundConclusion(FitState state, List<Solve> solves, List<Determinant> determinants) {
  static RoundResult of(
      FitState state,
      Iterable<SolvedBatch> batches,
      @Nullable DeterminantGrid grid,
      RunContexts contexts) {
    if (state.getStatus() != Status.RUNNING) {
      return new RoundResult(state, List.of(), List.of());
    }
    List<Solve> solves = new ArrayList<>(state.getKeptSolves());
    List<Failure> failures = new ArrayList<>();
    for (SolvedBatch batch : batches) {
      solves.addAll(batch.getSolves());
      Stream.ofNullable(batch.getFailure()).forEach(failures::add);
    }
    Stream.ofNullable(grid == null ? null : grid.getFailure()).forEach(failures::add);
    if (!failures.isEmpty()) {
      return failed(state, failures.stream().min(Comparator.naturalOrder()).orElseThrow());
    }
    solves.sort(
        Comparator.comparingInt((Solve solve) -> solve.getItem().getMap())
            .thenComparingInt(solve -> solve.getItem().getPoint()));
    RoundConclusion round =
        new RoundConclusion(
            state, solves, grid == null ? state.getKeptDeterminants() : withKept(state, grid));
    return FitStates.orFailure(
        () -> round.conclude(contexts.get(state.getRun())), f -> failed(state, f));
  }

  private static List<Determinant> withKept(FitState state, DeterminantGrid grid) {
    List<Determinant> all = new ArrayList<>(grid.getDeterminants());
    for (Determinant kept : state.getKeptDeterminants()) {
      Determinant added = all.get(kept.getPoint());
      List<Double> deviances = new ArrayList<>(kept.getDeviances());
      deviances.addAll(added.getDeviances());
      all.set(kept.getPoint(), Determinant.newBuilder(added).setDeviances(deviances).build());
    }
    return all;
  }

  private static RoundResult failed(FitState state, Failure failure) {
    return new RoundResult(FitStates.failed(state, failure), List.of(), List.of());
  }

  private RoundResult conclude(FitContext context) {
    int fields = context.problem().observation().layout().fields();
    Round.Outcome outcome =
        FitStates.round(context, state)
            .conclude(
                solves.stream().map(solve -> Records.fromAvro(solve, fields)).toList(),
                SubsetValues.of(
                    determinants.stream().mapToDouble(Determinant::getLogDeterminant).toArray(),
                    determinants.stream().map(d -> Records.array(d.getDeviances())).toList()));
    return new RoundResult(next(outcome), solves, determinants);
  }

  private FitState next(Round.Outcome outcome) {
    FitProgress progress = outcome.progress();
    boolean keeps = progress.plan() != null && progress.plan().solvedBefore() > 0;
    FitState.Builder next =
        withSummary(outcome.step())
            .setStatus(progress.plan() == null ? Status.CONVERGED : Status.RUNNING)
            .setPlan(progress.plan() == null ? null : Records.toAvro(progress.plan()))
            .setKeptSolves(keeps ? solves : List.of())
            .setKeptDeterminants(keeps ? determinants : List.of())
            .setMaximum(progress.estimate() == null ? null : Records.toAvro(progress.estimate()))
            .setSurvey(
                progress.plan() == null || progress.survey() == null
                    ? null
                    : PosteriorRecords.toAvro(progress.survey()))
            .setWarnings(
                Stream.concat(state.getWarnings().stream(), outcome.warnings().stream()).toList());
    if (outcome.calibrated() && progress.determinant() != null) {
      next.setCalibration(
          Records.toAvro(state.getRun(), FitStates.nextRound(state), progress.determinant()));
    }
    if (!outcome.bands().isEmpty()) {
      next.setBands(outcome.bands().stream().map(PosteriorRecords::toAvro).toList());
      next.setAgreement(outcome.agreement().stream().map(PosteriorRecords::toAvro).toList());
    }
    if (outcome.posterior() != null) {
      next.setPosterior(PosteriorRecords.toAvro(outcome.posterior()))
          .setSurface(PosteriorRecords.toAvro(outcome.posterior().surface()));
    }
    return next.build();
  }

  private FitState.Builder withSummary(double step) {
    IntSummaryStatistics iterations =
        solves.stream()
            .filter(solve -> isNew(solve.getItem().getMap()))
            .mapToInt(solve -> solve.getErrorByIteration().size())
            .summaryStatistics();
    List<RoundSummary> rounds = new ArrayList<>(state.getRounds());
    rounds.add(
        RoundSummary.newBuilder()
            .setPlan(state.getPlan())
            .setChi2(solves.get(0).getChi2())
            .setChi2ErrorByIteration(solves.get(0).getErrorByIteration())
            .setStep(step)
            .setSolves((int) iterations.getCount())
            .setIterations(iterations.getSum())
            .setMostIterations(iterations.getMax())
            .setDeterminants(
                determinants.equals(state.getKeptDeterminants()) ? 0 : determinants.size())
            .setKernels(solves.stream().map(Solve::getKernels).distinct().sorted().toList())
            .build());
    return FitState.newBuilder(state).setRounds(rounds);
  }

  private boolean isNew(int map) {
    int before = state.getPlan().getSolvedBefore();
    return before == 0 || map >= before;
  }
}
