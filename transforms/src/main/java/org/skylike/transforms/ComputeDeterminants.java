package org.skylike.transforms;

import java.util.Map;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.View;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionView;
import org.skylike.schemas.DeterminantGrid;
import org.skylike.schemas.DeterminantShard;
import org.skylike.schemas.DeterminantShare;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Status;

/**
 * Step 3: ln|M′| once for each parameter point of each running fit's next round, as a side input by
 * run. The same factors give the subsets' likelihood of each realization, for the control variate.
 * A round that only searches has no entry.
 */
public final class ComputeDeterminants
    extends PTransform<PCollection<FitState>, PCollectionView<Map<String, DeterminantGrid>>> {
  private static final long serialVersionUID = 1;

  private final RunContexts contexts;

  private ComputeDeterminants(RunContexts contexts) {
    this.contexts = contexts;
  }

  public static ComputeDeterminants using(ProblemLoader loader) {
    return new ComputeDeterminants(RunContexts.of(loader));
  }

  @Override
  public PCollectionView<Map<String, DeterminantGrid>> expand(PCollection<FitState> states) {
    return states
        .apply("Split into shards", ParDo.of(new SplitFn(contexts)))
        .setCoder(Records.keyedCoder(DeterminantShard.class))
        .apply("Spread", new Spread<>())
        .apply("Factor the subsets", ParDo.of(new FactorFn(contexts)))
        .setCoder(Records.keyedCoder(DeterminantShare.class))
        .apply("Gather by run", GroupByKey.create())
        .apply("Add the shares", ParDo.of(new AddFn()))
        .setCoder(Records.keyedCoder(DeterminantGrid.class))
        .apply("As side input", View.<String, DeterminantGrid>asMap().inMemory());
  }

  static final class SplitFn extends DoFn<FitState, KV<String, DeterminantShard>> {
    private static final long serialVersionUID = 1;

    private final RunContexts contexts;

    SplitFn(RunContexts contexts) {
      this.contexts = contexts;
    }

    @ProcessElement
    public void process(@Element FitState state, OutputReceiver<KV<String, DeterminantShard>> out) {
      if (state.getStatus() == Status.RUNNING) {
        for (DeterminantShard shard : DeterminantShards.split(state, contexts)) {
          String key =
              state.getRun().getId() + "/" + shard.getFirstPoint() + "/" + shard.getShard();
          FitMetrics.PASSES_PLANNED.counter().inc();
          out.output(KV.of(key, shard));
        }
      }
    }
  }

  static final class FactorFn
      extends DoFn<KV<String, Iterable<DeterminantShard>>, KV<String, DeterminantShare>> {
    private static final long serialVersionUID = 1;

    private final RunContexts contexts;

    FactorFn(RunContexts contexts) {
      this.contexts = contexts;
    }

    @ProcessElement
    public void process(
        @Element KV<String, Iterable<DeterminantShard>> shards,
        OutputReceiver<KV<String, DeterminantShare>> out) {
      for (DeterminantShard shard : shards.getValue()) {
        out.output(KV.of(shard.getRun().getId(), DeterminantShards.compute(shard, contexts)));
        FitMetrics.PASSES.counter().inc();
      }
    }
  }

  static final class AddFn
      extends DoFn<KV<String, Iterable<DeterminantShare>>, KV<String, DeterminantGrid>> {
    private static final long serialVersionUID = 1;

    @ProcessElement
    public void process(
        @Element KV<String, Iterable<DeterminantShare>> shares,
        OutputReceiver<KV<String, DeterminantGrid>> out) {
      out.output(KV.of(shares.getKey(), DeterminantShards.add(shares.getValue())));
    }
  }
}
