package org.skylike.pipeline;

import java.util.Arrays;
import java.util.Objects;
import org.apache.beam.sdk.transforms.DoFn;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.fit.FitContext;
import org.skylike.core.likelihood.LogLikelihood;
import org.skylike.schemas.AbsoluteLikelihood;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Status;
import org.skylike.transforms.FitStates;
import org.skylike.transforms.Records;
import org.skylike.transforms.RunContexts;

/** Adds ln L at the maximum to each converged fit that asks for it. */
final class AbsoluteLikelihoodFn extends DoFn<FitState, FitState> {
  private static final long serialVersionUID = 1;

  private final RunContexts contexts;

  AbsoluteLikelihoodFn(RunContexts contexts) {
    this.contexts = contexts;
  }

  @ProcessElement
  public void process(@Element FitState state, OutputReceiver<FitState> out) {
    out.output(
        state.getStatus() == Status.CONVERGED && state.getAbsoluteLikelihood() == null
            ? FitStates.orFailure(
                () -> contexts.work(state.getRun(), context -> add(state, context)),
                failure -> FitStates.failed(state, failure))
            : state);
  }

  private static FitState add(FitState state, FitContext context) {
    if (!context.problem().settings().absoluteLikelihood()) {
      return state;
    }
    Covariance maximum = context.problem().covariance(Records.array(state.getMaximum().getPoint()));
    // The last round solves the data at the maximum.
    double chiSquared = state.getRounds().get(state.getRounds().size() - 1).getChi2();
    LogLikelihood absolute = context.lanczosLikelihood().with(chiSquared, maximum);
    return FitState.newBuilder(state)
        .setAbsoluteLikelihood(
            new AbsoluteLikelihood(
                absolute.logDeterminant(),
                absolute.error(),
                absolute.value(),
                Arrays.stream(Objects.requireNonNull(absolute.probes()).byProbe())
                    .boxed()
                    .toList()))
        .build();
  }
}
