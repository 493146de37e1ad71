package org.skylike.runners.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.NotConvergedException;
import org.skylike.core.fit.Degeneracies;
import org.skylike.pipeline.load.Purpose;
import org.skylike.pipeline.run.RunFile;
import org.skylike.pipeline.tools.Simulation;
import org.skylike.pipeline.validation.Recovery;
import org.skylike.pipeline.validation.SimulatedSkies;
import org.skylike.pipeline.validation.Statistic;
import org.skylike.pipeline.validation.StudyFolder;
import org.skylike.pipeline.validation.Validation;
import org.skylike.pipeline.validation.ValidationFiles;
import org.skylike.schemas.Failure;
import org.skylike.schemas.FailureKind;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "validate",
    header = "Fits many simulated skies, and reports bias and coverage.",
    description =
        "Draws skies with the run's mask, noise and beam, and fits each from the run's start with"
            + " its own seed, in one job. The run's map need not exist. Writes validation.json,"
            + " validation.png, skies.csv and fits.avro.",
    footer = JobArguments.FOOTER)
final class ValidateCommand implements Callable<Integer> {
  private static final int FEWEST_SKIES = 10;
  private static final int MOST_SKIES = 20_000;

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

  @Option(
      names = "--skies",
      paramLabel = "N",
      description = "How many skies to fit (default: ${DEFAULT-VALUE}).")
  private int count = 100;

  @Option(
      names = "--at",
      paramLabel = PointArgument.LABEL,
      description = "The truth. " + PointArgument.HELP)
  private String at = "";

  @Option(
      names = "--truth",
      paramLabel = "OTHER.yaml",
      description =
          "Draws the skies from another run file with the same pixels; --set leaves it be.")
  private @Nullable String truthFile;

  @Option(
      names = "--truth-set",
      paramLabel = "KEY=VALUE",
      description = "As --set, for the drawing only, as in params.dust_BB=30. Repeatable.")
  private List<String> truthOverrides = new ArrayList<>();

  @Mixin private JobArguments job = new JobArguments();

  @Override
  public Integer call() throws IOException {
    if (count < FEWEST_SKIES || count > MOST_SKIES) {
      throw new BadInputException(
          "--skies must be from %d to %d, not %d.".formatted(FEWEST_SKIES, MOST_SKIES, count));
    }
    PrintWriter err = spec.commandLine().getErr();
    StudyJob study = new StudyJob(job.job(err), new StudyFolder(output));
    Simulation fit = new Simulation(run.read(), Purpose.SOLVE);
    Simulation truth = truth(fit);
    SimulatedSkies skies =
        new SimulatedSkies(fit, truth, PointArgument.parse(at, truth.parameters()));
    Notices.print(fit.notes(), fit.warnings(), err);
    Notices.print(
        ofTruth(truth.notes(), fit.notes()), ofTruth(truth.warnings(), fit.warnings()), err);
    Notices.print(List.of(), Degeneracies.of(fit.blankProblem()), err);
    Validation validation = new Validation(skies, study.fit(skies.runs(count), skies));
    print(validation, spec.commandLine().getOut());
    Notices.print(List.of(), validation.warnings(), err);
    ValidationFiles.write(validation, study.folder());
    if (!validation.failures().isEmpty()) {
      Failure first = validation.failures().get(0).getFailure();
      String message = "The first fit that failed: " + first.getMessage();
      throw first.getKind() == FailureKind.BAD_INPUT
          ? new BadInputException(message)
          : new NotConvergedException(message);
    }
    return 0;
  }

  private Simulation truth(Simulation fit) {
    if (truthFile == null && truthOverrides.isEmpty()) {
      return fit;
    }
    try {
      return new Simulation(
          truthFile == null ? run.read(truthOverrides) : RunFile.read(truthFile, truthOverrides));
    } catch (BadInputException e) {
      throw new BadInputException("In the truth: " + e.getMessage(), e);
    }
  }

  private static List<String> ofTruth(List<String> lines, List<String> known) {
    return lines.stream().filter(line -> !known.contains(line)).map("truth: "::concat).toList();
  }

  private void print(Validation validation, PrintWriter out) {
    out.printf("%n%-12s %-12s %17s %7s%n", "parameter", "statistic", "measured", "ideal");
    for (Recovery recovery : validation.recoveries()) {
      for (Statistic statistic : recovery.statistics()) {
        out.printf("%-12s %-12s %s%n", recovery.name(), statistic.name(), cells(statistic));
      }
    }
    out.println();
    for (Recovery recovery : validation.recoveries()) {
      if (recovery.limits().length > 0) {
        out.printf(
            "limits   %s has one in %d of %d fits; their median at 95%% is %.3g%n",
            recovery.name(),
            recovery.limits().length,
            recovery.values().length,
            recovery.medianLimit());
      }
    }
    if (validation.disagreements() > 0) {
      out.printf(
          "misfit   the channels disagree in %d fits; 1%% may by chance%n",
          validation.disagreements());
    }
    out.printf(
        "skies    %d fitted, %d failed%nverdict  %s%nresults  %s%n",
        count - validation.failures().size(),
        validation.failures().size(),
        validation.passed() ? "passed: all within three sampling errors" : "FAILED",
        output);
  }

  private static String cells(Statistic statistic) {
    return statistic.test() == Statistic.Test.NONE
        ? "not tested so near a bound"
        : String.format(
            Locale.ROOT,
            "%8.3f +- %5.3f %7.3f%s%s",
            statistic.value(),
            statistic.error(),
            statistic.ideal(),
            statistic.test() == Statistic.Test.AT_LEAST ? " or more" : "",
            statistic.holds() ? "" : "  OFF");
  }
}
