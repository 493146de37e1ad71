package org.skylike.runners.dataflow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.apache.beam.runners.dataflow.DataflowPipelineJob;
import org.apache.beam.runners.dataflow.options.DataflowPipelineOptions;
import org.apache.beam.runners.dataflow.options.DataflowPipelineWorkerPoolOptions.AutoscalingAlgorithmType;
import org.apache.beam.runners.dataflow.util.MonitoringUtil;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.options.ExperimentalOptions;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.SdkHarnessOptions;
import org.skylike.core.BadInputException;
import org.skylike.runners.RunnerSupport;

/** Dataflow, set for a few elements that each keep a machine busy for minutes. */
public final class DataflowSupport implements RunnerSupport {
  private static final String VECTOR_MODULE = "jdk.incubator.vector";

  /** N2 machines have AVX-512. */
  private static final String MACHINE = "n2-highmem-8";

  /** A round of 50 realizations has seven batches; each worker takes two. */
  private static final int WORKERS = 4;

  private static final int BATCHES_PER_WORKER = 2;

  /** The runner logs the job's messages. A logger that nothing holds forgets its settings. */
  private static final Logger RUNNER_LOG = Logger.getLogger("org.apache.beam.runners.dataflow");

  @Override
  public String runnerName() {
    return "DataflowRunner";
  }

  /** Beam would guess these, by starting gcloud and by creating a bucket. */
  @Override
  public void check(PipelineOptions options, Set<String> given) {
    List<String> missing = new ArrayList<>(List.of("project", "region", "tempLocation"));
    missing.removeAll(given);
    if (!missing.isEmpty()) {
      throw new BadInputException(
          "Dataflow needs --" + String.join("=..., --", missing) + "=... as well.");
    }
  }

  @Override
  public void showProblems(Consumer<String> lines) {
    Arrays.stream(RUNNER_LOG.getHandlers()).forEach(RUNNER_LOG::removeHandler);
    RUNNER_LOG.setLevel(Level.WARNING);
    RUNNER_LOG.addHandler(
        new Handler() {
          @Override
          public void publish(LogRecord problem) {
            lines.accept("Dataflow: " + problem.getMessage());
          }

          @Override
          public void flush() {}

          @Override
          public void close() {}
        });
  }

  @Override
  public List<String> describe(PipelineResult job, PipelineOptions options) {
    DataflowPipelineOptions dataflow = options.as(DataflowPipelineOptions.class);
    String id = ((DataflowPipelineJob) job).getJobId();
    return List.of(
        "Dataflow job "
            + id
            + ": "
            + MonitoringUtil.getJobMonitoringPageURL(
                dataflow.getProject(), dataflow.getRegion(), id),
        "Ctrl-C leaves it running, and billed. To cancel it: "
            + MonitoringUtil.getGcloudCancelCommand(dataflow, id));
  }

  @Override
  public void configure(PipelineOptions options, Set<String> given, int concurrency) {
    DataflowPipelineOptions dataflow = options.as(DataflowPipelineOptions.class);
    // Only Runner v2 starts its JVM with added modules.
    ExperimentalOptions.addExperiment(dataflow, "use_runner_v2");
    SdkHarnessOptions harness = options.as(SdkHarnessOptions.class);
    List<String> modules =
        new ArrayList<>(Objects.requireNonNullElse(harness.getJdkAddRootModules(), List.of()));
    if (!modules.contains(VECTOR_MODULE)) {
      modules.add(VECTOR_MODULE);
    }
    harness.setJdkAddRootModules(modules);
    if (!given.contains("gcpTempLocation")) {
      dataflow.setGcpTempLocation(dataflow.getTempLocation());
    }
    if (!given.contains("workerMachineType")) {
      dataflow.setWorkerMachineType(MACHINE);
    }
    if (!given.contains("numberOfWorkerHarnessThreads")) {
      dataflow.setNumberOfWorkerHarnessThreads(BATCHES_PER_WORKER);
    }
    // The autoscaler goes by throughput, and sees none while a batch is being solved.
    if (!given.contains("autoscalingAlgorithm")) {
      dataflow.setAutoscalingAlgorithm(AutoscalingAlgorithmType.NONE);
      if (!given.contains("numWorkers")) {
        int most = dataflow.getMaxNumWorkers();
        dataflow.setNumWorkers(most > 0 ? most : WORKERS);
      }
    }
  }
}
