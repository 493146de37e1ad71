package org.skylike.pipeline.paper;

import static org.skylike.pipeline.paper.PaperFit.STEP;

import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.likelihood.LogLikelihood;
import org.skylike.core.likelihood.ProbedDeterminant;
import org.skylike.core.reference.KarhunenLoeve;
import org.skylike.core.reference.LargestResidualSolves;
import org.skylike.core.subset.SubsetKind;
import org.skylike.pipeline.paper.PaperFit.Goal;
import org.skylike.pipeline.validation.StudyFolder;
import org.skylike.schemas.FitState;
import org.skylike.schemas.RoundSummary;

/**
 * Every method on one map, against the dense likelihood: its error in −2 ln L, its error in the
 * change between two amplitudes, and its processor time for both points.
 */
record MethodComparison(int nside) implements Experiment {
  private static final List<double[]> POINTS =
      List.of(new double[] {STEP.min()}, new double[] {STEP.max()});

  private record Timed<T>(T result, double seconds) {
    /**
     * Counts all threads, and so the spinning of LAPACK's on a busy machine. The clock ticks in
     * hundredths of a second, so no time is less.
     */
    static <T> Timed<T> of(Supplier<T> work) {
      Duration before = used();
      T result = work.get();
      return new Timed<>(result, Math.max(0.01, used().minus(before).toNanos() / 1e9));
    }

    private static Duration used() {
      return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
    }
  }

  private record Compressed(double change, KarhunenLoeve modes) {}

  @Override
  public List<PaperFit> fits() {
    return List.of(fit(SubsetKind.LOCAL), fit(SubsetKind.RANDOM));
  }

  @Override
  public Table report(Function<PaperFit, FitState> results, StudyFolder folder) {
    DenseTruth truth = new DenseTruth(fit(SubsetKind.LOCAL).context());
    Timed<List<LogLikelihood>> exact =
        Timed.of(() -> List.of(truth.at(STEP.min()), truth.at(STEP.max())));
    Table table =
        new Table(
            String.format(
                Locale.ROOT,
                "5. Methods on %,d pixels, where −2 ln L changes by %.2f from amplitude %s to %s",
                truth.context().problem().observation().size(),
                change(exact.result()),
                STEP.min(),
                STEP.max()),
            "Method",
            "Error of the value",
            "Error of the change",
            "Processor time",
            "Note");
    table.row("`exact` | 0 | 0 | 1 | ");
    addLanczos(table, exact);
    for (SubsetKind subset : EnumSet.complementOf(EnumSet.of(SubsetKind.ALL))) {
      addSubset(table, exact, subset.key(), fit(subset).context());
    }
    addSubset(table, exact, "local, largest residual", withPapersSolver(truth.context().problem()));
    addCompression(table, exact, truth);
    for (PaperFit fit : fits()) {
      List<Double> surface = results.apply(fit).getSurface().getDelta();
      table.row(
          "`fit`, %s | no value | %+.2f | not timed | %d solves for the whole fit",
          fit.subset().key(),
          surface.get(1) - surface.get(0) - change(exact.result()),
          results.apply(fit).getRounds().stream().mapToInt(RoundSummary::getSolves).sum());
    }
    return table;
  }

  private static void addSubset(
      Table table, Timed<List<LogLikelihood>> exact, String label, FitContext context) {
    Timed<List<LogLikelihood>> values =
        Timed.of(() -> context.subsetLikelihood().evaluate(points(context.problem())));
    table.row(
        "`subset`, %s | %+.2f | %+.2f | %.2g | uncalibrated",
        label,
        values.result().get(0).deviance() - exact.result().get(0).deviance(),
        change(values.result()) - change(exact.result()),
        values.seconds() / exact.seconds());
  }

  private static FitContext withPapersSolver(FitProblem problem) {
    FitSettings own = problem.settings();
    FitSettings settings =
        new FitSettings(
            own.subset(),
            own.simulations(),
            own.seed(),
            own.maxIterations(),
            LargestResidualSolves.KIND,
            false,
            false,
            null,
            own.samples());
    return new FitContext(
        new FitProblem(problem.observation(), problem.parameters(), settings, List.of()),
        Lanes.best());
  }

  private void addLanczos(Table table, Timed<List<LogLikelihood>> exact) {
    FitContext context = fit(SubsetKind.LOCAL).context();
    Timed<List<LogLikelihood>> timed =
        Timed.of(() -> context.lanczosLikelihood().evaluate(points(context.problem())));
    ProbedDeterminant first = Objects.requireNonNull(timed.result().get(0).probes());
    ProbedDeterminant second = Objects.requireNonNull(timed.result().get(1).probes());
    table.row(
        "`lanczos` | %+.2f ± %.2f | %+.3f ± %.3f | %.2g | %d probes",
        timed.result().get(0).deviance() - exact.result().get(0).deviance(),
        first.error(),
        change(timed.result()) - change(exact.result()),
        second.errorOfDifference(first),
        timed.seconds() / exact.seconds(),
        first.probes().size());
  }

  private static List<Covariance> points(FitProblem problem) {
    return POINTS.stream().map(problem::covariance).toList();
  }

  private static void addCompression(
      Table table, Timed<List<LogLikelihood>> exact, DenseTruth truth) {
    FitProblem problem = truth.context().problem();
    Timed<Compressed> timed = Timed.of(() -> compress(problem));
    DenseTruth.Peak peak = truth.peakNear(STEP.min());
    double sigma =
        timed
            .result()
            .modes()
            .errors(
                truth.covariance(peak.amplitude()),
                List.of(new Covariance(truth.covariance(1).signal(), 0)))[0];
    table.row(
        "`kl` | other data | %+.2f | %.2g | %d modes; σ is %.0f%% wider",
        timed.result().change() - change(exact.result()),
        timed.seconds() / exact.seconds(),
        timed.result().modes().modes(),
        100 * (sigma / peak.sigma() - 1));
  }

  private static Compressed compress(FitProblem problem) {
    KarhunenLoeve modes =
        new KarhunenLoeve(
            problem.observation(), points(problem).get(0), problem.observation().size() / 10);
    return new Compressed(change(modes.evaluate(points(problem))), modes);
  }

  private PaperFit fit(SubsetKind subset) {
    return new PaperFit(PaperSky.caps(nside), subset, Goal.SURFACE);
  }

  private static double change(List<LogLikelihood> values) {
    return values.get(1).deviance() - values.get(0).deviance();
  }
}
