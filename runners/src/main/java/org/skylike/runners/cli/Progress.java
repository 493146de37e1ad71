package org.skylike.runners.cli;

import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.metrics.DistributionResult;
import org.apache.beam.sdk.metrics.MetricNameFilter;
import org.apache.beam.sdk.metrics.MetricQueryResults;
import org.apache.beam.sdk.metrics.MetricResult;
import org.apache.beam.sdk.metrics.MetricsFilter;
import org.skylike.transforms.FitMetrics;

/** Follows a running job through its counters, which every runner reports the same way. */
final class Progress implements AutoCloseable {
  private static final long POLL_MILLISECONDS = 250;
  private static final MetricsFilter OURS =
      MetricsFilter.builder()
          .addNameFilter(MetricNameFilter.inNamespace(FitMetrics.NAMESPACE))
          .build();

  private final PipelineResult job;
  private final PrintWriter err;
  private final ProgressLines lines = new ProgressLines();
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final long start = System.nanoTime();

  Progress(PipelineResult job, PrintWriter err) {
    this.job = job;
    this.err = err;
  }

  // A runner that cannot report counters ends the polling, and the fit goes on without it.
  @SuppressWarnings("FutureReturnValueIgnored")
  void start() {
    timer.scheduleWithFixedDelay(
        this::poll, POLL_MILLISECONDS, POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private void poll() {
    Map<String, Long> counts = new HashMap<>();
    MetricQueryResults metrics = job.metrics().queryMetrics(OURS);
    long round = 0;
    for (MetricResult<DistributionResult> rounds : metrics.getDistributions()) {
      round = Math.max(round, rounds.getAttempted().getMax());
    }
    for (MetricResult<Long> counter : metrics.getCounters()) {
      counts.merge(counter.getName().getName(), counter.getAttempted(), Long::sum);
    }
    lines
        .update(
            (System.nanoTime() - start) / 1e9,
            round,
            counts.getOrDefault(FitMetrics.SOLVES.metricName(), 0L),
            counts.getOrDefault(FitMetrics.SOLVES_PLANNED.metricName(), 0L)
                - counts.getOrDefault(FitMetrics.SOLVES_RESTORED.metricName(), 0L))
        .ifPresent(err::println);
  }
}
