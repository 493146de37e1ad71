package org.skylike.runners.cli;

import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.transforms.Create;
import org.skylike.core.BadInputException;
import org.skylike.core.NotConvergedException;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.solve.GradientSolver;
import org.skylike.pipeline.FitRuns;
import org.skylike.pipeline.RunSource;
import org.skylike.pipeline.ShortJobs;
import org.skylike.pipeline.store.FolderLock;
import org.skylike.pipeline.store.OutputFolder;
import org.skylike.schemas.Failure;
import org.skylike.schemas.FailureKind;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Run;
import org.skylike.transforms.Records;
import org.skylike.transforms.RunContexts;

/** Fits one run on Beam and waits for it. */
record FitJob(BeamOptions beam, int maxRounds, PrintWriter err) {
  /**
   * Checks the run, starts its job and shows its progress. A finished run needs no job.
   *
   * @param run with an output folder
   * @return what the job wrote
   * @throws BadInputException before the job starts, where the inputs allow
   */
  FitSummary fit(Run run, RunSource source) throws IOException {
    return JobStopped.onStorageFault(() -> fitOrRecall(run, source));
  }

  private FitSummary fitOrRecall(Run given, RunSource source) throws IOException {
    OutputFolder folder = new OutputFolder(given.getOutput());
    List<String> kept = new ArrayList<>();
    Run run = folder.withItsDefaults(given, kept::add);
    Run prepared = beam.isRemote() ? source.prepareForOthers(run) : source.prepare(run);
    folder.requireFreeFor(prepared);
    Notices.print(prepared.getNotes(), prepared.getWarnings(), err);
    kept.forEach(err::println);
    if (folder.isFinished()) {
      Optional<String> losses = Losses.of(run.getOutput(), List.of(run.getOutput()));
      if (losses.isPresent() && !folder.has(OutputFolder.RESULT)) {
        throw new BadInputException(losses.get());
      }
      err.println(
          losses.map(lost -> "warning: " + lost).orElse("The folder holds this fit, finished.")
              + " Nothing was computed.");
    } else {
      compute(prepared, source, folder);
    }
    folder.requireFreeFor(prepared);
    Optional<Failure> unfinished = folder.unfinishedResults();
    if (unfinished.isPresent()) {
      String message = unfinished.get().getMessage() + " " + JobStopped.RESUME;
      throw unfinished.get().getKind() == FailureKind.BAD_INPUT
          ? new BadInputException(message)
          : new NotConvergedException(message);
    }
    if (!folder.has(OutputFolder.RESULT)) {
      throw new BadInputException(
          "%s holds no %s. Every worker must be able to read the inputs and write to that folder."
              .formatted(run.getOutput(), OutputFolder.RESULT));
    }
    FitSummary summary = FitSummary.parse(folder.readText(OutputFolder.RESULT));
    List<String> warnings = summary.warnings();
    warnings.removeAll(prepared.getWarnings());
    warnings.addAll(folder.doubts(prepared));
    Notices.print(List.of(), warnings, err);
    return summary;
  }

  /** Runs a job to its end. */
  void await(Pipeline pipeline, Progress progress) {
    PipelineResult.State end;
    try (Farewell farewell = new Farewell(beam.isRemote(), err)) {
      PipelineResult result = beam.start(pipeline, err);
      farewell.add(beam.describe(result));
      progress.follow(result);
      end = result.waitUntilFinish();
    } catch (RuntimeException e) {
      throw beam.isRemote() && !Failures.isExplained(e) ? JobStopped.onCluster(e) : e;
    }
    if (end != PipelineResult.State.DONE) {
      throw new JobStopped("The job ended as " + end + ". " + JobStopped.RESUME, null);
    }
  }

  private void compute(Run run, RunSource source, OutputFolder folder) throws IOException {
    int concurrency = beam.isRemote() ? 1 : planLocally(RunContexts.of(source).get(run));
    try (Closeable unusedLock = FolderLock.take(run.getOutput())) {
      Optional<FitState> resumed = folder.claim(run);
      int batches = folder.storedBatches();
      if (resumed.isPresent() || batches > 0) {
        err.println(
            resumed.map(s -> "resuming after round " + s.getRounds().size()).orElse("resuming")
                + (batches == 0 ? "" : "; stored batches of the next round: " + batches));
      } else if (!beam.isRemote()) {
        prepareMeanwhile(RunContexts.of(source).get(run));
      }
      try (Progress progress = new Progress(err);
          StoredRounds rounds = new StoredRounds(folder, err)) {
        if (!beam.countsWhileRunning()) {
          rounds.start();
        }
        FitRuns fit = FitRuns.from(source).withMaxRounds(maxRounds);
        Consumer<FitRuns> job = part -> await(pipeline(run, part, concurrency), progress);
        if (beam.startsJobsCheaply()) {
          ShortJobs.run(fit, run, resumed, job);
        } else {
          job.accept(fit);
        }
      }
    }
  }

  private Pipeline pipeline(Run run, FitRuns fit, int concurrency) {
    Pipeline pipeline = Pipeline.create(beam.forJob(concurrency));
    pipeline.apply("Run", Create.of(run).withCoder(Records.coder(Run.class))).apply("Fit", fit);
    return pipeline;
  }

  /** Shows the memory plan, and gives how many batches to solve at once. */
  private int planLocally(FitContext context) {
    Notices.printPlan(context.memory(), err);
    return isBrief(context.problem()) ? 1 : context.memory().concurrency();
  }

  /** Beam builds its graph on one core, so the others start on the preconditioner. */
  private static void prepareMeanwhile(FitContext context) {
    Covariance start = context.problem().covariance(context.problem().parameters().start());
    Thread thread = new Thread(() -> context.solver().prepare(start));
    thread.setDaemon(true);
    // The first round meets the same failure, and reports it.
    thread.setUncaughtExceptionHandler((unused, failure) -> {});
    thread.start();
  }

  /** Whether the solves take only a second or two, so that the JIT makes better use of a core. */
  private static boolean isBrief(FitProblem problem) {
    long lmax = problem.observation().lmax();
    long perMap = problem.observation().size() + lmax * lmax;
    return problem.settings().solver().equals(GradientSolver.KIND)
        && problem.surface().stream().allMatch(axis -> axis.count() < 25)
        && perMap * (problem.settings().realizations() + 200) < 6_000_000;
  }
}
