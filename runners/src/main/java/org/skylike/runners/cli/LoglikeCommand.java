package org.skylike.runners.cli;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitWarnings;
import org.skylike.pipeline.load.LoadedRun;
import org.skylike.pipeline.load.Purpose;
import org.skylike.runners.cli.LoglikeMethods.Line;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "loglike",
    header = "Prints the likelihood at given points.",
    description =
        "One JSON line for each --at, with at, chi2, logdet, logdet_error and loglike, which is"
            + " -(chi2 + logdet + dof ln 2pi)/2. Temperatures are in uK, and priors are left out.")
final class LoglikeCommand implements Callable<Integer> {
  enum Method {
    EXACT,
    SUBSET,
    LANCZOS,
    KL
  }

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @Mixin private RunArguments run = new RunArguments();

  @Option(
      names = "--at",
      paramLabel = PointArgument.LABEL,
      description = PointArgument.HELP + " Repeatable.")
  private List<String> at = new ArrayList<>();

  @Option(
      names = "--method",
      paramLabel = "METHOD",
      description = {
        "exact: dense Cholesky, for up to some 30,000 pixels.",
        "subset (default): chi2 by conjugate gradients, at any size. Its logdet is the uncalibrated"
            + " alpha0 ln|M'|, so logdet_error is null.",
        "lanczos: the absolute logdet at any size, from random probes. All points share them, so"
            + " each later line gives a far more precise difference from the first.",
        "kl: the leading signal-to-noise modes of the run file's start, for small maps, with the"
            + " parameter errors that they allow."
      })
  private Method method = Method.SUBSET;

  @Option(
      names = "--modes",
      paramLabel = "N|all",
      description = "How many modes kl keeps (default: a tenth of them).")
  private @Nullable String modes;

  @Override
  public Integer call() {
    if (modes != null && method != Method.KL) {
      throw new BadInputException("--modes belongs to --method kl.");
    }
    PrintWriter err = spec.commandLine().getErr();
    boolean solves = method == Method.SUBSET || method == Method.LANCZOS;
    LoadedRun loaded = LoadedRun.load(run.read(), solves ? Purpose.SOLVE : Purpose.READ);
    List<double[]> points =
        (at.isEmpty() ? List.of("") : at)
            .stream()
                .map(text -> PointArgument.parse(text, loaded.problem().parameters()))
                .toList();
    Notices.print(loaded.notes(), loaded.warnings(), err);
    LoglikeMethods methods = new LoglikeMethods(loaded.problem(), points, err);
    List<Line> lines =
        Heartbeat.during(
            () ->
                switch (method) {
                  case EXACT -> methods.exact();
                  case SUBSET -> methods.subset();
                  case LANCZOS -> methods.lanczos();
                  case KL -> methods.karhunenLoeve(modeCount(loaded.problem().observation()));
                },
            err);
    for (int i = 0; i < points.size(); i++) {
      Line line = lines.get(i);
      ObjectNode json = JsonNodeFactory.instance.objectNode();
      PointArgument.named(points.get(i), loaded.problem().parameters())
          .forEach(json.putObject("at")::put);
      json.put("chi2", line.value().chiSquared())
          .put("logdet", line.value().logDeterminant())
          .put("logdet_error", Double.isNaN(line.value().error()) ? null : line.value().error())
          .put("loglike", line.value().value())
          .setAll(line.more());
      spec.commandLine().getOut().println(json);
    }
    // A scan is expected to hold poor points, so only the best one is judged.
    int dof = lines.get(0).value().degreesOfFreedom();
    double nearest =
        lines.stream()
            .map(line -> line.value().chiSquared())
            .min((a, b) -> Double.compare(Math.abs(a - dof), Math.abs(b - dof)))
            .orElseThrow();
    Notices.print(List.of(), FitWarnings.ofChiSquared(nearest, dof), err);
    return 0;
  }

  private int modeCount(Observation observation) {
    int all = observation.degreesOfFreedom();
    if (modes == null) {
      return Math.max(1, all / 10);
    }
    if (modes.equalsIgnoreCase("all")) {
      return all;
    }
    int count = modes.matches("\\d{1,9}") ? Integer.parseInt(modes) : 0;
    if (count < 1 || count > all) {
      throw new BadInputException(
          "--modes must be 'all' or a whole number from 1 to %d for this map, not '%s'."
              .formatted(all, modes));
    }
    return count;
  }
}
