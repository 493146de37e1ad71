package org.skylike.transforms;

import java.util.Map;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.join.CoGbkResult;
import org.apache.beam.sdk.transforms.join.CoGroupByKey;
import org.apache.beam.sdk.transforms.join.KeyedPCollectionTuple;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionView;
import org.apache.beam.sdk.values.TupleTag;
import org.skylike.schemas.DeterminantGrid;
import org.skylike.schemas.FitState;
import org.skylike.schemas.RoundResult;
import org.skylike.schemas.SolvedBatch;

/**
 * Step 4: combines each run's solves with its determinants, solves for α, assembles the likelihood
 * and plans the next round. A fit that has ended passes through unchanged.
 */
public final class CalibrateLikelihood
    extends PTransform<PCollection<FitState>, PCollection<RoundResult>> {
  private static final long serialVersionUID = 1;
  private static final TupleTag<FitState> STATE = new TupleTag<>("state");
  private static final TupleTag<SolvedBatch> SOLVES = new TupleTag<>("solves");

  private final RunContexts contexts;
  private final transient PCollection<KV<String, SolvedBatch>> solves;
  private final PCollectionView<Map<String, DeterminantGrid>> determinants;

  private CalibrateLikelihood(
      RunContexts contexts,
      PCollection<KV<String, SolvedBatch>> solves,
      PCollectionView<Map<String, DeterminantGrid>> determinants) {
    this.contexts = contexts;
    this.solves = solves;
    this.determinants = determinants;
  }

  /** Applies to the states from which the solves and the determinants were made. */
  public static CalibrateLikelihood using(
      ProblemLoader loader,
      PCollection<KV<String, SolvedBatch>> solves,
      PCollectionView<Map<String, DeterminantGrid>> determinants) {
    return new CalibrateLikelihood(RunContexts.of(loader), solves, determinants);
  }

  @Override
  public PCollection<RoundResult> expand(PCollection<FitState> states) {
    PCollection<KV<String, FitState>> keyed =
        states
            .apply("Key by run", ParDo.of(new KeyFn()))
            .setCoder(Records.keyedCoder(FitState.class));
    return KeyedPCollectionTuple.of(STATE, keyed)
        .and(SOLVES, solves)
        .apply("Gather by run", CoGroupByKey.create())
        .apply(
            "Combine", ParDo.of(new CombineFn(contexts, determinants)).withSideInputs(determinants))
        .setCoder(Records.coder(RoundResult.class));
  }

  static final class KeyFn extends DoFn<FitState, KV<String, FitState>> {
    private static final long serialVersionUID = 1;

    @ProcessElement
    public void process(@Element FitState state, OutputReceiver<KV<String, FitState>> out) {
      out.output(KV.of(state.getRun().getId(), state));
    }
  }

  static final class CombineFn extends DoFn<KV<String, CoGbkResult>, RoundResult> {
    private static final long serialVersionUID = 1;

    private final RunContexts contexts;
    private final PCollectionView<Map<String, DeterminantGrid>> determinants;

    CombineFn(RunContexts contexts, PCollectionView<Map<String, DeterminantGrid>> determinants) {
      this.contexts = contexts;
      this.determinants = determinants;
    }

    @ProcessElement
    public void process(ProcessContext context) {
      CoGbkResult gathered = context.element().getValue();
      FitState state = gathered.getOnly(STATE);
      RoundResult result =
          RoundConclusion.of(
              state,
              gathered.getAll(SOLVES),
              context.sideInput(determinants).get(context.element().getKey()),
              contexts);
      Outlook.roundEnds(state, contexts);
      context.output(result);
    }
  }
}
