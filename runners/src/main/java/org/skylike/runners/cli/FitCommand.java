package org.skylike.runners.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import java.util.concurrent.Callable;
import org.skylike.pipeline.RunFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "fit",
    header = "Finds the parameters that fit a map, and their errors.",
    description = {
      "Searches from the run file's start, calibrates the determinant with simulations, and writes"
          + " result.json, surface.csv, the Avro records of every round and, once it has converged,"
          + " _SUCCESS. Run again, it goes on from the last batch that the folder holds."
    },
    footer = JobArguments.FOOTER)
final class FitCommand implements Callable<Integer> {
  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private RunArguments run = new RunArguments();

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "The folder for the results: a path or a URL.")
  private String output = "";

  @Mixin private JobArguments job = new JobArguments();

  @Override
  public Integer call() throws IOException {
    PrintWriter out = spec.commandLine().getOut();
    job.job(spec.commandLine().getErr())
        .fit(RunFiles.run("fit", run.read(), output), new RunFiles())
        .print(Map.of(), out);
    FitSummary.printLocation(output, out);
    return 0;
  }
}
