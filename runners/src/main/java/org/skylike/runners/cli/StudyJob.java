package org.skylike.runners.cli;

import java.io.IOException;
import java.util.List;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.metrics.MetricNameFilter;
import org.apache.beam.sdk.metrics.MetricResult;
import org.apache.beam.sdk.metrics.MetricsFilter;
import org.apache.beam.sdk.transforms.Create;
import org.joda.time.Duration;
import org.skylike.core.solve.MemoryPlan;
import org.skylike.pipeline.FitRuns;
import org.skylike.pipeline.RunSource;
import org.skylike.pipeline.validation.FitAndGather;
import org.skylike.pipeline.validation.StudyFolder;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Run;
import org.skylike.transforms.FitMetrics;
import org.skylike.transforms.Records;
import org.skylike.transforms.RunContexts;

/** Fits many runs of about one size in one Beam job, and waits for it. */
record StudyJob(FitJob job, StudyFolder folder) {
  private static final Duration BETWEEN_LINES = Duration.standardSeconds(10);

  /** The final states, in the order of their ids. */
  List<FitState> fit(List<Run> runs, RunSource source) throws IOException {
    MemoryPlan memory = RunContexts.of(source).get(runs.get(0)).memory();
    folder.claim();
    Notices.printPlan(memory, job.err());
    job.err().printf("fitting %d maps%n", runs.size());
    Pipeline pipeline = Pipeline.create(job.beam().forJob(memory.concurrency()));
    pipeline
        .apply("Runs", Create.of(runs).withCoder(Records.coder(Run.class)))
        .apply(
            "Study", new FitAndGather(FitRuns.from(source).withMaxRounds(job.maxRounds()), folder));
    PipelineResult result = job.beam().start(pipeline, job.err());
    PipelineResult.State state = result.waitUntilFinish(BETWEEN_LINES);
    while (state == null || !state.isTerminal()) {
      job.err()
          .printf(
              "%d of %d solves planned so far are done%n",
              count(result, FitMetrics.SOLVES), count(result, FitMetrics.SOLVES_PLANNED));
      state = result.waitUntilFinish(BETWEEN_LINES);
    }
    if (state != PipelineResult.State.DONE) {
      throw new JobStopped("The job ended as " + state + ".", null);
    }
    return folder.readFits();
  }

  private static long count(PipelineResult result, FitMetrics metric) {
    MetricsFilter filter =
        MetricsFilter.builder()
            .addNameFilter(MetricNameFilter.named(FitMetrics.NAMESPACE, metric.metricName()))
            .build();
    long sum = 0;
    for (MetricResult<Long> counter : result.metrics().queryMetrics(filter).getCounters()) {
      sum += counter.getAttempted();
    }
    return sum;
  }
}
