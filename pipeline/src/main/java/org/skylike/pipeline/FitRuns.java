package org.skylike.pipeline;

import java.util.Map;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.WithKeys;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionView;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.skylike.pipeline.store.StoredBatches;
import org.skylike.schemas.DeterminantGrid;
import org.skylike.schemas.FitState;
import org.skylike.schemas.MapBatch;
import org.skylike.schemas.Run;
import org.skylike.schemas.SolvedBatch;
import org.skylike.transforms.CalibrateLikelihood;
import org.skylike.transforms.ComputeDeterminants;
import org.skylike.transforms.GenerateRealizations;
import org.skylike.transforms.ProblemLoader;
import org.skylike.transforms.Records;
import org.skylike.transforms.RunContexts;
import org.skylike.transforms.SolveChiSquaredGrid;

/**
 * Fits every run, and writes the output folder of each that has one. Gives one final state for each
 * run, converged or failed; a run that fails does not stop the others. A run goes on from the
 * rounds and batches that its folder holds, and fails without a change to a folder that holds
 * another run.
 *
 * <p>A Beam graph has no loops, so the rounds are unrolled, and a fit that has ended passes through
 * the rest. The input must be bounded and in the global window.
 */
public final class FitRuns extends PTransform<PCollection<Run>, PCollection<FitState>> {
  /** Fits take 3 to 7 rounds, unless the start is very poor or a parameter barely constrained. */
  public static final int DEFAULT_MAX_ROUNDS = 12;

  private static final long serialVersionUID = 1;

  private final RunSource source;
  private final int maxRounds;
  private final int roundsInJob;

  private FitRuns(RunSource source, int maxRounds, int roundsInJob) {
    this.source = source;
    this.maxRounds = maxRounds;
    this.roundsInJob = roundsInJob;
  }

  /** For runs made by {@link RunFiles#run}. */
  public static FitRuns fromRunFiles() {
    return from(new RunFiles());
  }

  /** For runs whose specifications the source understands. */
  public static FitRuns from(RunSource source) {
    return new FitRuns(source, DEFAULT_MAX_ROUNDS, Integer.MAX_VALUE);
  }

  /**
   * Sets after how many rounds, with those of earlier attempts, a fit has failed to converge. Up to
   * three more may refine its posterior.
   */
  public FitRuns withMaxRounds(int rounds) {
    if (rounds < 1) {
      throw new IllegalArgumentException("A fit needs rounds, and was given " + rounds);
    }
    return new FitRuns(source, rounds, roundsInJob);
  }

  /** Unrolls only so many rounds. A fit that needs more gives a state that is still running. */
  FitRuns pausingAfter(int rounds) {
    return new FitRuns(source, maxRounds, rounds);
  }

  @Override
  public PCollection<FitState> expand(PCollection<Run> runs) {
    RoundLimit limit = new RoundLimit(maxRounds);
    PCollection<FitState> states =
        runs.apply("Key by id", WithKeys.of(Run::getId).withKeyType(TypeDescriptors.strings()))
            .setCoder(KvCoder.of(StringUtf8Coder.of(), Records.coder(Run.class)))
            .apply("Spread", GroupByKey.create())
            .apply("Start", ParDo.of(new StartFn(source, limit)))
            .setCoder(Records.coder(FitState.class));
    for (int round = 1; round <= Math.min(roundsInJob, limit.unrolled()); round++) {
      states = states.apply("Round " + round, new Round(source, limit));
    }
    return states
        .apply("Absolute likelihood", ParDo.of(new AbsoluteLikelihoodFn(RunContexts.of(source))))
        .setCoder(Records.coder(FitState.class))
        .apply("Finish", ParDo.of(new FinishFn(RunContexts.of(source))))
        .setCoder(Records.coder(FitState.class));
  }

  private static final class Round
      extends PTransform<PCollection<FitState>, PCollection<FitState>> {
    private static final long serialVersionUID = 1;

    private final ProblemLoader loader;
    private final RoundLimit limit;

    Round(ProblemLoader loader, RoundLimit limit) {
      this.limit = limit;
      this.loader = loader;
    }

    @Override
    public PCollection<FitState> expand(PCollection<FitState> states) {
      PCollection<KV<String, MapBatch>> maps =
          states.apply("Realizations", GenerateRealizations.using(loader));
      PCollection<KV<String, SolvedBatch>> solves =
          maps.apply(
              "Chi-squared grid", SolveChiSquaredGrid.using(loader).storingIn(new StoredBatches()));
      PCollectionView<Map<String, DeterminantGrid>> determinants =
          states.apply("Determinants", ComputeDeterminants.using(loader));
      return states
          .apply("Calibration", CalibrateLikelihood.using(loader, solves, determinants))
          .apply("Record", ParDo.of(new RecordRoundFn(limit)))
          .setCoder(Records.coder(FitState.class));
    }
  }
}
