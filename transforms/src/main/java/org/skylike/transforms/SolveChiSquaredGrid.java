package org.skylike.transforms;

import java.util.List;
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

  private SolveChiSquaredGrid(RunContexts contexts) {
    this.contexts = contexts;
  }

  public static SolveChiSquaredGrid using(ProblemLoader loader) {
    return new SolveChiSquaredGrid(RunContexts.of(loader));
  }

  @Override
  public PCollection<KV<String, SolvedBatch>> expand(PCollection<KV<String, MapBatch>> batches) {
    return batches
        .apply("Spread", new Spread<>())
        .apply("Solve", ParDo.of(new SolveFn(contexts)))
        .setCoder(Records.keyedCoder(SolvedBatch.class));
  }

  static final class SolveFn extends DoFn<KV<String, Iterable<MapBatch>>, KV<String, SolvedBatch>> {
    private static final long serialVersionUID = 1;

    private final RunContexts contexts;

    SolveFn(RunContexts contexts) {
      this.contexts = contexts;
    }

    @ProcessElement
    public void process(
        @Element KV<String, Iterable<MapBatch>> batches,
        OutputReceiver<KV<String, SolvedBatch>> out) {
      for (MapBatch batch : batches.getValue()) {
        SolvedBatch solved =
            FitStates.orFailure(
                () -> contexts.work(batch.getRun(), context -> solve(batch, context)),
                failure -> new SolvedBatch(List.of(), failure));
        out.output(KV.of(batch.getRun().getId(), solved));
      }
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
