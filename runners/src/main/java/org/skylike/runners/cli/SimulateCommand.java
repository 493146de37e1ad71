package org.skylike.runners.cli;

import java.io.PrintWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skylike.pipeline.tools.Simulation;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "simulate",
    description = {
      "Draws a map from the run's model, beam and noise, on the pixels that the run uses.",
      "The run's own map need not exist: the grid then comes from the mask, the noise map, or"
          + " --set map.nside=N."
    })
@SuppressWarnings("NullAway.Init")
final class SimulateCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private RunArguments run;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "MAP.fits",
      description =
          "The HEALPix FITS file to write; gzipped if it ends in .gz. For a run with channels, the folder that gets NAME.fits for each.")
  private String output = "";

  @Option(names = "--at", paramLabel = PointArgument.LABEL, description = PointArgument.HELP)
  private String at = "";

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Chooses the sky and the noise. Default: the run's method.seed.")
  private @Nullable Long seed;

  @Option(
      names = "--overwrite",
      description =
          "Replaces an existing file, even the run's own map. Without it, only an earlier simulation that is no input is replaced.")
  private boolean overwrite;

  @Override
  public void run() {
    PrintWriter err = spec.commandLine().getErr();
    Simulation simulation = new Simulation(run.read());
    double[] values = PointArgument.parse(at, simulation.parameters());
    Notices.print(simulation.notes(), simulation.warnings(), err);
    long chosen = seed != null ? seed : simulation.seed();
    List<String> settings = simulation.write(values, chosen, output, overwrite);
    err.printf(
        "Drawn at %s, from seed %d.%n",
        PointArgument.named(values, simulation.parameters()), chosen);
    spec.commandLine()
        .getOut()
        .printf(
            "Wrote %s. To fit it with this run file, add --set %s%n",
            output, String.join(" --set ", settings));
  }
}
