package org.skylike.runners.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.Spectrum;
import org.skylike.pipeline.load.LoadedModel;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "spectrum",
    header = "Prints the model's l and D_l in uK^2, without beam.",
    description = "Of the run file it needs only model, params and lmax.")
@SuppressWarnings("NullAway.Init")
final class SpectrumCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private RunArguments run;

  @Option(names = "--at", paramLabel = PointArgument.LABEL, description = PointArgument.HELP)
  private String at = "";

  @Option(names = "--polarized", description = "Prints EE, BB and TE after TT.")
  private boolean polarized;

  @Override
  public void run() {
    PrintWriter err = spec.commandLine().getErr();
    LoadedModel model = LoadedModel.load(run.read(), polarized);
    model.notes().forEach(err::println);
    model.warnings().forEach(line -> err.println("warning: " + line));
    ParameterSpace space = model.space();
    double[] values = PointArgument.parse(at, space);
    CmbSpectra spectra = space.model().spectra(values);
    List<Spectrum> columns =
        polarized
            ? List.of(Spectrum.TT, Spectrum.EE, Spectrum.BB, Spectrum.TE)
            : List.of(Spectrum.TT);

    StringBuilder text = new StringBuilder("# D_l in uK^2, without beam\n");
    comment(text, PointArgument.named(values, space));
    comment(text, space.model().derived(values));
    text.append("# l");
    columns.forEach(column -> text.append(' ').append(column));
    for (int l = 2; l <= spectra.lmax(); l++) {
      text.append('\n').append(l);
      for (Spectrum column : columns) {
        text.append(' ').append(spectra.at(column, l) * l * (l + 1) / (2 * Math.PI));
      }
    }
    text.append('\n');
    spec.commandLine().getOut().print(text);
  }

  private static void comment(StringBuilder text, Map<String, Double> values) {
    values.forEach((name, value) -> text.append("# " + name + " = " + value + "\n"));
  }
}
