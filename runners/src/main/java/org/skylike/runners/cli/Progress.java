package org.skylike.runners.cli;

import java.io.PrintWriter;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.metrics.DistributionResult;
import org.apache.beam.sdk.metrics.MetricNameFilter;
import org.apache.beam.sdk.metrics.MetricQueryResults;
import org.apache.beam.sdk.metrics.MetricResult;
import org.apache.beam.sdk.metrics.MetricsFilter;
import org.jspecify.annotations.Nullable;
import org.skylike.core.solve.IterationTally;
import org.skylike.transforms.FitMetrics;

/** Follows a command's jobs through their counters, which every runner reports the same way. */
final class Progress implements AutoCloseable {
  private static final long POLL_MILLISECONDS = 250;

  private final PrintWriter err;
  private final ProgressLines lines = new ProgressLines();
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private final long start = System.nanoTime();
  private final long iterationsBefore = IterationTally.count();
  private final Map<String, Long> ofEarlierJobs = new HashMap<>();
  private @Nullable PipelineResult job;

  Progress(PrintWriter err) {
    this.err = err;
  }

  // A runner that cannot report counters ends the polling, and the fit goes on without it.
  @SuppressWarnings("FutureReturnValueIgnored")
  synchronized void follow(PipelineResult next) {
    if (job == null) {
      timer.scheduleWithFixedDelay(
          this::poll, POLL_MILLISECONDS, POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
    } else {
      addCounts(query(job), ofEarlierJobs);
    }
    job = next;
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private void poll() {
    PipelineResult followed;
    Map<String, Long> counts;
    synchronized (this) {
      followed = Objects.requireNonNull(job);
      counts = new HashMap<>(ofEarlierJobs);
    }
    MetricQueryResults metrics = query(followed);
    addCounts(metrics, counts);
    long round = 0;
    for (MetricResult<DistributionResult> rounds : metrics.getDistributions()) {
      round = Math.max(round, rounds.getAttempted().getMax());
    }
    lines
        .update(
            (System.nanoTime() - start) / 1e9,
            work(round, metric -> Math.max(0, counts.getOrDefault(metric.metricName(), 0L))))
        .ifPresent(err::println);
  }

  private Work work(long round, ToLongFunction<FitMetrics> count) {
    long iterations = count.applyAsLong(FitMetrics.ITERATIONS);
    return new Work(
        round,
        count.applyAsLong(FitMetrics.SEARCHING),
        count.applyAsLong(FitMetrics.SOLVES),
        count.applyAsLong(FitMetrics.SOLVES_PLANNED)
            - count.applyAsLong(FitMetrics.SOLVES_RESTORED),
        count.applyAsLong(FitMetrics.SOLVES_AHEAD),
        iterations,
        Math.max(0, IterationTally.count() - iterationsBefore - iterations),
        count.applyAsLong(FitMetrics.PASSES),
        count.applyAsLong(FitMetrics.PASSES_PLANNED));
  }

  private static MetricQueryResults query(PipelineResult result) {
    return result
        .metrics()
        .queryMetrics(
            MetricsFilter.builder()
                .addNameFilter(MetricNameFilter.inNamespace(FitMetrics.NAMESPACE))
                .build());
  }

  private static void addCounts(MetricQueryResults metrics, Map<String, Long> counts) {
    for (MetricResult<Long> counter : metrics.getCounters()) {
      counts.merge(counter.getName().getName(), counter.getAttempted(), Long::sum);
    }
  }
}
