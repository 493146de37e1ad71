package org.skylike.pipeline;

import java.io.Serializable;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.skylike.core.posterior.PosteriorRound;
import org.skylike.schemas.Failure;
import org.skylike.schemas.FailureKind;
import org.skylike.schemas.FitState;
import org.skylike.schemas.RoundSummary;
import org.skylike.schemas.Status;
import org.skylike.transforms.FitStates;

/** Counts the rounds of earlier attempts too, so that an interruption does not change the end. */
record RoundLimit(int rounds) implements Serializable {
  /** How many a job must have room for: those that refine a posterior do not count. */
  int unrolled() {
    return rounds + PosteriorRound.MOST_ROUNDS - 1;
  }

  /** Fails a fit that has had all its rounds. */
  FitState apply(FitState state) {
    boolean refining = state.getSurvey() != null && state.getSurvey().getRounds() > 0;
    return state.getStatus() == Status.RUNNING && !refining && state.getRounds().size() >= rounds
        ? FitStates.failed(state, outOfRounds(state))
        : state;
  }

  private static Failure outOfRounds(FitState state) {
    RoundSummary last = state.getRounds().get(state.getRounds().size() - 1);
    String reached =
        IntStream.range(0, state.getNames().size())
            .mapToObj(
                i ->
                    String.format(
                        Locale.ROOT,
                        "%s = %.6g",
                        state.getNames().get(i),
                        state.getPlan().getCentre().get(i)))
            .collect(Collectors.joining(", "));
    return new Failure(
        FailureKind.NOT_CONVERGED,
        String.format(
            Locale.ROOT,
            "The search did not finish in %d rounds; its last step was %.2g sigma, to %s. To go on from"
                + " there, run again with a higher --maxRounds. If it wanders, the data do not constrain some"
                + " parameter: fix it, or give it bounds or a prior.",
            state.getRounds().size(),
            last.getStep(),
            reached));
  }
}
