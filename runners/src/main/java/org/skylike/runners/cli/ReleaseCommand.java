package org.skylike.runners.cli;

import java.io.Closeable;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.beam.sdk.Pipeline;
import org.skylike.core.BadInputException;
import org.skylike.core.lanes.Parallel;
import org.skylike.pipeline.FitWorkload;
import org.skylike.pipeline.Release;
import org.skylike.pipeline.RunFiles;
import org.skylike.pipeline.run.Manifest;
import org.skylike.pipeline.store.FolderLock;
import org.skylike.pipeline.store.OutputFolder;
import org.skylike.schemas.Run;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "release",
    header = "Fits every map of a manifest in one job.",
    description =
        "Writes a folder for each map and summary.csv, which it also prints. A map that fails does"
            + " not stop the others, but fails the release. Run again, it does only what is left.",
    footer = JobArguments.FOOTER)
final class ReleaseCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "MANIFEST.yaml", description = "A path or a URL.")
  private String manifest = "";

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "The release's folder: a path or a URL.")
  private String output = "";

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "Overrides a key of the run file, before each map's own overrides. Repeatable.")
  private List<String> overrides = new ArrayList<>();

  @Mixin private JobArguments arguments = new JobArguments();

  @Override
  public Integer call() throws IOException {
    FitJob job = arguments.job(spec.commandLine().getErr());
    return JobStopped.onStorageFault(() -> fit(job));
  }

  private int fit(FitJob job) throws IOException {
    Release release = new Release(manifest, overrides, output);
    noteKeptDefaults(release, job.err());
    boolean finishedBefore =
        release.isFinished(warning -> Notices.print(List.of(), List.of(warning), job.err()));
    if (!finishedBefore) {
      try (Closeable unusedLock = FolderLock.take(output);
          Progress progress = new Progress(job.err())) {
        Pipeline pipeline = Pipeline.create(job.beam().forJob(Parallel.threads()));
        pipeline.apply("Release", FitWorkload.of(release, job.maxRounds()));
        job.await(pipeline, progress);
      }
    }
    List<String> losses = release.folder().isFinished() ? losses(release) : List.of();
    Notices.print(List.of(), losses, job.err());
    if (finishedBefore) {
      job.err()
          .println(
              (losses.isEmpty() ? "The folder holds this release, finished. " : "")
                  + "Nothing was computed.");
    }
    if (release.folder().isFinished() || !release.folder().failures().isEmpty()) {
      PrintWriter out = spec.commandLine().getOut();
      out.print(release.folder().summary());
      out.flush();
    }
    release.requireSuccess();
    return 0;
  }

  /** Prints a line for each map whose folder keeps the defaults of an earlier version. */
  private static void noteKeptDefaults(Release release, PrintWriter err) throws IOException {
    Manifest maps = Manifest.read(release.manifest());
    for (String name : maps.names()) {
      String folder = release.folder().folderOf(name);
      try {
        Run run = RunFiles.run(name, maps.runFile(name, release.overrides()), folder);
        new OutputFolder(folder).withItsDefaults(run, err::println);
      } catch (BadInputException ignored) {
        // It fails this map alone, and the job reports it.
      }
    }
  }

  private static List<String> losses(Release release) throws IOException {
    List<String> losses = new ArrayList<>();
    for (String name : Manifest.read(release.manifest()).names()) {
      String folder = release.folder().folderOf(name);
      Losses.of(folder, List.of(folder, release.output())).ifPresent(losses::add);
    }
    return losses;
  }
}
