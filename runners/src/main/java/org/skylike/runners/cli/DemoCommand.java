package org.skylike.runners.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.skylike.pipeline.store.OutputFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    header = "Simulates a sky, fits it, and prints the truth beside the result.",
    description = "Runs the same job as fit, on built-in data and from a poor start.",
    footer = JobArguments.FOOTER)
final class DemoCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The folder for the results (default: a new temporary one).")
  private @Nullable String output;

  @Mixin private JobArguments job = new JobArguments();

  @Override
  public Integer call() throws IOException {
    FitJob fit = job.job(spec.commandLine().getErr());
    String folder = output != null ? output : Files.createTempDirectory("skylike-demo-").toString();
    PrintWriter out = spec.commandLine().getOut();
    DemoSky sky =
        new DemoSky(JobStopped.onStorageFault(new OutputFolder(folder)::defaultSimulations));
    fit.fit(DemoSky.run(folder), sky).print(DemoSky.TRUTH, out);
    FitSummary.printLocation(folder, out);
    return 0;
  }
}
