package org.skylike.pipeline;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.ParDo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skylike.core.TestSky;
import org.skylike.core.fit.Estimate;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.Simulations;
import org.skylike.core.rounds.FitProgress;
import org.skylike.core.subset.SubsetKind;
import org.skylike.pipeline.files.Folder;
import org.skylike.pipeline.store.RoundRecords;
import org.skylike.schemas.FailureKind;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Plan;
import org.skylike.schemas.Run;
import org.skylike.transforms.Records;

/** A round that only adds realizations rests on the round before it, which another job stored. */
class AddedRealizationsTest {
  private static final FitProblem PROBLEM =
      TestSky.problem(
          TestSky.cut(8, 0.3),
          new FitSettings(SubsetKind.LOCAL, Simulations.toReach(0.1), 1, 1000).maximumOnly(1),
          TestSky.AMPLITUDE);
  private static final Map<String, FitState> STATES = new ConcurrentHashMap<>();

  @Test
  void aFitThatStopsBeforeItEndsAsIfItHadNot(@TempDir Path folder) throws IOException {
    FitProgress before =
        TestSky.fitUntil(PROBLEM, now -> now.estimate() != null || now.plan().solvedBefore() > 0)
            .progress();
    assertThat(before.plan().solvedBefore(), greaterThan(0));
    FitProgress whole = TestSky.fitUntil(PROBLEM, now -> now.estimate() != null).progress();
    int stop = before.centres().size();
    FitRuns fits = FitRuns.from(run -> PROBLEM);

    FitState stopped = job(fits.withMaxRounds(stop).pausingAfter(stop), folder);
    assertThat(stopped.getFailure().getKind(), is(FailureKind.NOT_CONVERGED));
    FitState resumed = job(fits.pausingAfter(whole.centres().size() - stop), folder);

    Estimate expected = whole.estimate();
    assertThat(Records.array(resumed.getMaximum().getPoint()), is(expected.point()));
    assertThat(Records.array(resumed.getMaximum().getSigma()), is(expected.sigma()));
    assertThat(
        Records.array(resumed.getMaximum().getMonteCarloError()), is(expected.monteCarloError()));
    assertThat(expected.precision(), lessThan(0.1));
    assertThat(resumed.getKeptSolves().size() + resumed.getKeptDeterminants().size(), is(0));

    Plan adding = resumed.getRounds().get(stop).getPlan();
    int added = adding.getRealizations() - adding.getSolvedBefore();
    assertThat(resumed.getRounds().get(stop).getSolves(), is(added));
    // Band files are made from the solves of the last calibration alone.
    assertThat(
        RoundRecords.solves(new Folder(folder.toString()), stop + 1).orElseThrow().size(),
        is(resumed.getRounds().get(stop - 1).getSolves() + added));
  }

  private static FitState job(FitRuns fits, Path folder) {
    Run run =
        Run.newBuilder()
            .setId("deep")
            .setSpecification("deep")
            .setOutput(folder.toString())
            .build();
    Pipeline pipeline = Pipeline.create();
    pipeline
        .apply(Create.of(run).withCoder(Records.coder(Run.class)))
        .apply(fits)
        .apply(ParDo.of(new KeepFn()));
    pipeline.run().waitUntilFinish();
    return STATES.remove(run.getId());
  }

  static final class KeepFn extends DoFn<FitState, Void> {
    private static final long serialVersionUID = 1;

    @ProcessElement
    public void process(@Element FitState state) {
      STATES.put(state.getRun().getId(), state);
    }
  }
}
