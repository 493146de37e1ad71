package org.skylike.runners.cli;

import java.io.PrintWriter;
import java.util.Map;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.pipeline.load.LoadedRun;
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

  @Override
  public void run() {
    PrintWriter err = spec.commandLine().getErr();
    ParameterSpace space =
        LoadedRun.parameters(run.read(), err::println, line -> err.println("warning: " + line));
    double[] values = PointArgument.parse(at, space);
    double[] cl = space.model().spectrum(values);

    StringBuilder text = new StringBuilder("# D_l in uK^2, without beam\n");
    comment(text, PointArgument.named(values, space));
    comment(text, space.model().derived(values));
    text.append("# l TT\n");
    for (int l = 2; l < cl.length; l++) {
      text.append(l).append(' ').append(cl[l] * l * (l + 1) / (2 * Math.PI)).append('\n');
    }
    spec.commandLine().getOut().print(text);
  }

  private static void comment(StringBuilder text, Map<String, Double> values) {
    values.forEach((name, value) -> text.append("# " + name + " = " + value + "\n"));
  }
}
