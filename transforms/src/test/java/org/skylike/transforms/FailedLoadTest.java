package org.skylike.transforms;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.PCollection;
import org.junit.jupiter.api.Test;
import org.skylike.core.BadInputException;
import org.skylike.core.TestSky;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Plan;
import org.skylike.schemas.RoundKind;
import org.skylike.schemas.RoundResult;
import org.skylike.schemas.Run;

/** A load that fails in one step alone, as on one worker of many. */
class FailedLoadTest {
  private static final Map<String, FitState> STATES = new ConcurrentHashMap<>();

  /** Fails for the run that is named after its step. */
  private record Loader(String step) implements ProblemLoader {
    @Override
    public FitProblem load(Run run) {
      if (run.getId().equals(step)) {
        throw new BadInputException("no map in " + step);
      }
      return TestSky.problem(TestSky.cut(2, 10), FitSettings.DEFAULT, TestSky.AMPLITUDE);
    }
  }

  @Test
  void failsItsRunWithItsOwnReason() {
    List<String> steps = List.of("realizations", "solves", "determinants", "calibration");
    Pipeline pipeline = Pipeline.create();
    PCollection<FitState> states =
        pipeline.apply(
            Create.of(steps.stream().map(FailedLoadTest::calibrating).toList())
                .withCoder(Records.coder(FitState.class)));
    states
        .apply(
            CalibrateLikelihood.using(
                new Loader("calibration"),
                states
                    .apply(GenerateRealizations.using(new Loader("realizations")))
                    .apply(SolveChiSquaredGrid.using(new Loader("solves"))),
                states.apply(ComputeDeterminants.using(new Loader("determinants")))))
        .apply(ParDo.of(new KeepFn()));
    pipeline.run().waitUntilFinish();

    for (String step : steps) {
      assertThat(STATES.get(step).getFailure().getMessage(), is("no map in " + step));
    }
  }

  private static FitState calibrating(String id) {
    Run run = Run.newBuilder().setId(id).setSpecification(id).build();
    List<Double> centre = List.of(1.0);
    return FitState.newBuilder(FitStates.start(run, new Loader("start")))
        .setPlan(new Plan(RoundKind.CALIBRATE, centre, centre, List.of(List.of(0.1)), 7, 7))
        .build();
  }

  static final class KeepFn extends DoFn<RoundResult, Void> {
    private static final long serialVersionUID = 1;

    @ProcessElement
    public void process(@Element RoundResult result) {
      STATES.put(result.getState().getRun().getId(), result.getState());
    }
  }
}
