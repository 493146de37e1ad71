package org.skylike.runners.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.skylike.core.BadInputException;
import org.skylike.runners.RunnerSupport;

/** The user's options for Beam, over defaults that suit a few heavy elements. */
final class BeamOptions {
  private final List<String> given;
  private final CompletableFuture<PipelineOptions> loaded;

  private BeamOptions(List<String> given, CompletableFuture<PipelineOptions> loaded) {
    this.given = given;
    this.loaded = loaded;
  }

  /** Beam's options are slow to load. With none to check, they load while the inputs are read. */
  static BeamOptions parse(List<String> arguments) {
    return new BeamOptions(
        arguments,
        arguments.isEmpty()
            ? CompletableFuture.supplyAsync(PipelineOptionsFactory::create, BeamOptions::meanwhile)
            : CompletableFuture.completedFuture(read(arguments)));
  }

  private static void meanwhile(Runnable work) {
    Thread thread = new Thread(work);
    thread.setDaemon(true);
    thread.start();
  }

  private PipelineOptions options() {
    return loaded.join();
  }

  private static PipelineOptions read(List<String> arguments) {
    for (String argument : arguments) {
      if (!argument.startsWith("--")) {
        throw new BadInputException(
            "Unexpected argument '" + argument + "'. Beam's options are written --name=value.");
      }
    }
    PipelineOptions options;
    try {
      options = PipelineOptionsFactory.fromArgs(arguments.toArray(String[]::new)).create();
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "Neither skylike nor Beam accepts " + String.join(" ", arguments) + ": " + e.getMessage(),
          e);
    }
    RunnerSupport.of(options).check(options, RunnerSupport.named(arguments));
    FileSystems.setDefaultPipelineOptions(options);
    return options;
  }

  /** Starts a job, says where to find it, and from then on passes on the runner's complaints. */
  PipelineResult start(Pipeline pipeline, PrintWriter err) {
    RunnerSupport.of(options()).showProblems(err::println);
    PipelineResult job = pipeline.run();
    describe(job).forEach(err::println);
    return job;
  }

  List<String> describe(PipelineResult job) {
    return RunnerSupport.of(options()).describe(job, options());
  }

  boolean countsWhileRunning() {
    return RunnerSupport.of(options()).countsWhileRunning();
  }

  boolean startsJobsCheaply() {
    return RunnerSupport.of(options()).startsJobsCheaply();
  }

  /** Whether the work is done by other JVMs than this. */
  boolean isRemote() {
    return !given.isEmpty() && RunnerSupport.of(options()).isRemote(options());
  }

  /**
   * The options for a job.
   *
   * @param concurrency how many batches this JVM should solve at once, if it solves any
   */
  PipelineOptions forJob(int concurrency) {
    RunnerSupport.of(options()).configure(options(), RunnerSupport.named(given), concurrency);
    return options();
  }
}
