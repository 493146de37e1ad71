package org.skylike.transforms;

import java.util.List;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.skylike.core.fit.SolveTask;
import org.skylike.schemas.FitState;
import org.skylike.schemas.MapBatch;
import org.skylike.schemas.Status;

/**
 * Step 1: the maps of each running fit's next round, the data among them, in batches under distinct
 * keys. A realization is a pure function of the seed, its index and the centre, so a batch names
 * its maps, and their pixels exist only on the worker that solves them.
 */
public final class GenerateRealizations
    extends PTransform<PCollection<FitState>, PCollection<KV<String, MapBatch>>> {
  private static final long serialVersionUID = 1;

  private final RunContexts contexts;

  private GenerateRealizations(RunContexts contexts) {
    this.contexts = contexts;
  }

  public static GenerateRealizations using(ProblemLoader loader) {
    return new GenerateRealizations(RunContexts.of(loader));
  }

  @Override
  public PCollection<KV<String, MapBatch>> expand(PCollection<FitState> states) {
    return states
        .apply("Name the maps", ParDo.of(new BatchFn(contexts)))
        .setCoder(Records.keyedCoder(MapBatch.class));
  }

  static final class BatchFn extends DoFn<FitState, KV<String, MapBatch>> {
    private static final long serialVersionUID = 1;

    private final RunContexts contexts;

    BatchFn(RunContexts contexts) {
      this.contexts = contexts;
    }

    @ProcessElement
    public void process(@Element FitState state, OutputReceiver<KV<String, MapBatch>> out) {
      if (state.getStatus() != Status.RUNNING) {
        return;
      }
      // A run that no longer loads gets no batches; the combine step then reports why.
      List<SolveTask> tasks = FitStates.orFailure(() -> tasks(state), failure -> List.of());
      FitMetrics.ROUNDS_STARTED.counter().inc();
      for (int i = 0; i < tasks.size(); i++) {
        FitMetrics.SOLVES_PLANNED.counter().inc(tasks.get(i).solveCount());
        out.output(
            KV.of(
                state.getRun().getId() + "/" + i,
                Records.toAvro(state.getRun(), FitStates.nextRound(state), tasks.get(i))));
      }
    }

    private List<SolveTask> tasks(FitState state) {
      return FitStates.round(contexts.get(state.getRun()), state).tasks();
    }
  }
}
