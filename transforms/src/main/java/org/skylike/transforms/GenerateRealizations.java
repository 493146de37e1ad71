package org.skylike.transforms;

import java.util.List;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.skylike.core.fit.SolveTask;
import org.skylike.schemas.Failure;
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
      List<MapBatch> batches =
          FitStates.orFailure(() -> batches(state), failure -> List.of(failed(state, failure)));
      FitMetrics.roundStarted(FitStates.nextRound(state));
      Outlook.roundBegins(state, contexts);
      for (int i = 0; i < batches.size(); i++) {
        out.output(KV.of(state.getRun().getId() + "/" + i, batches.get(i)));
      }
    }

    private List<MapBatch> batches(FitState state) {
      List<SolveTask> tasks = FitStates.round(contexts.get(state.getRun()), state).tasks();
      FitMetrics.SOLVES_PLANNED.counter().inc(tasks.stream().mapToInt(SolveTask::solveCount).sum());
      return tasks.stream()
          .map(task -> Records.toAvro(state.getRun(), FitStates.nextRound(state), task))
          .toList();
    }

    /** The failure travels on, because a later step may not meet it. */
    private static MapBatch failed(FitState state, Failure failure) {
      SolveTask none = new SolveTask(List.of(), new double[0], List.of(), false, 1);
      MapBatch batch = Records.toAvro(state.getRun(), FitStates.nextRound(state), none);
      batch.setFailure(failure);
      return batch;
    }
  }
}
