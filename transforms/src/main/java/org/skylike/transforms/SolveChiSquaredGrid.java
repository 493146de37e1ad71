package org.skylike.transforms;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.skylike.core.fit.FitContext;
import org.skylike.schemas.MapBatch;
import org.skylike.schemas.Solve;
import org.skylike.schemas.SolvedBatch;

/**
 * Step 2: χ² and q_ℓ for each map at each point of its grid, keyed by run. The keys of the batches
 * spread them over the workers.
 */
public final class SolveChiSquaredGrid
    extends PTransform<PCollection<KV<String, MapBatch>>, PCollection<KV<String, SolvedBatch>>> {
  private static final long serialVersionUID = 1;

  private final RunContexts contexts;

  private final BatchStore store;

  private SolveChiSquaredGrid(RunContexts contexts, BatchStore store) {
    this.contexts = contexts;
    this.store = store;
  }

  public static SolveChiSquaredGrid using(ProblemLoader loader) {
    return new SolveChiSquaredGrid(RunContexts.of(loader), new NoStore());
  }

  /** Keeps each batch in a store as it ends, and solves none that is there. */
  public SolveChiSquaredGrid storingIn(BatchStore batches) {
    return new SolveChiSquaredGrid(contexts, batches);
  }

  @Override
  public PCollection<KV<String, SolvedBatch>> expand(PCollection<KV<String, MapBatch>> batches) {
    return batches
        .apply("Spread", new Spread<>())
        .apply("Solve", ParDo.of(new SolveFn(contexts, store)))
        .setCoder(Records.keyedCoder(SolvedBatch.class));
  }

  private record NoStore() implements BatchStore {
    @Override
    public Optional<SolvedBatch> find(MapBatch batch) {
      return Optional.empty();
    }

    @Override
    public void keep(MapBatch batch, SolvedBatch solved) {}
  }

  static final class SolveFn extends DoFn<KV<String, Iterable<MapBatch>>, KV<String, SolvedBatch>> {
    private static final long serialVersionUID = 1;

    private final RunContexts contexts;

    private final BatchStore store;

    SolveFn(RunContexts contexts, BatchStore store) {
      this.contexts = contexts;
      this.store = store;
    }

    @ProcessElement
    public void process(
        @Element KV<String, Iterable<MapBatch>> batches,
        OutputReceiver<KV<String, SolvedBatch>> out)
        throws IOException {
      for (MapBatch batch : batches.getValue()) {
        out.output(KV.of(batch.getRun().getId(), outcomeOf(batch)));
      }
    }

    private SolvedBatch outcomeOf(MapBatch batch) throws IOException {
      if (batch.getFailure() != null) {
        return new SolvedBatch(List.of(), batch.getFailure());
      }
      Optional<SolvedBatch> stored = store.find(batch);
      if (stored.isPresent()) {
        FitMetrics.SOLVES_RESTORED.counter().inc(stored.get().getSolves().size());
        return stored.get();
      }
      SolvedBatch solved =
          FitStates.orFailure(
              () -> contexts.work(batch.getRun(), context -> solve(batch, context)),
              failure -> new SolvedBatch(List.of(), failure));
      if (solved.getFailure() == null) {
        store.keep(batch, solved);
      }
      return solved;
    }

    private SolvedBatch solve(MapBatch batch, FitContext context) {
      String kernels = context.memory().lanes().label();
      List<Solve> solves =
          Records.fromAvro(batch).run(context).stream()
              .map(solve -> Records.toAvro(batch, solve, kernels))
              .toList();
      FitMetrics.SOLVES.counter().inc(solves.size());
      FitMetrics.ITERATIONS
          .counter()
          .inc(solves.stream().mapToLong(solve -> solve.getErrorByIteration().size()).sum());
      return SolvedBatch.newBuilder().setSolves(solves).build();
    }
  }
}
