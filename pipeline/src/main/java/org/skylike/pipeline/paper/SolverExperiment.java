package org.skylike.pipeline.paper;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.skylike.core.NotConvergedException;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.reference.LargestResidualSolver;
import org.skylike.core.reference.SingleTransform;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.solve.Tolerance;
import org.skylike.pipeline.validation.Panel;
import org.skylike.pipeline.validation.StudyFolder;
import org.skylike.schemas.FitState;

/**
 * χ² against iteration for both solvers, and whether the paper's takes N ln N steps.
 *
 * @param nsides rising; the last is plotted
 */
record SolverExperiment(List<Integer> nsides) implements Experiment {
  private static final int MAX_ITERATIONS = FitSettings.DEFAULT.maxIterations();
  private static final double PLOTTED_STEP_RATIO = 1.05;

  /** χ² after each step of both solvers, on one map. */
  private record Race(int pixels, double[] largestResidual, double[] gradients) {
    double limit() {
      return gradients[gradients.length - 1];
    }

    /** Zero if it never comes near enough. */
    int stepsToConverge(double[] history) {
      return IntStream.rangeClosed(1, history.length)
          .filter(step -> limit() - history[step - 1] <= Tolerance.CHI_SQUARED)
          .findFirst()
          .orElse(0);
    }
  }

  @Override
  public List<PaperFit> fits() {
    return List.of();
  }

  @Override
  public Table report(Function<PaperFit, FitState> results, StudyFolder folder) {
    Table table =
        new Table(
            "1. Steps to bring χ² within 0.01",
            "Map",
            "N",
            "Largest residual",
            "÷ N",
            "÷ N ln N",
            "PCG");
    List<Race> races = nsides.stream().map(PaperSky::caps).map(SolverExperiment::race).toList();
    for (int i = 0; i < races.size(); i++) {
      addRow(table, "Nside " + nsides.get(i) + ", COBE's depth", races.get(i));
    }
    addRow(table, "Nside " + nsides.get(0) + ", deep", race(PaperSky.deep(nsides.get(0))));
    Race largest = races.get(races.size() - 1);
    folder.writeFigure("convergence.png", 2, List.of(plot(largest, false), plot(largest, true)));
    return table;
  }

  private static void addRow(Table table, String label, Race race) {
    int steps = race.stepsToConverge(race.largestResidual());
    String bound = steps == 0 ? "over " : "";
    int taken = steps == 0 ? race.largestResidual().length : steps;
    double perPixel = (double) taken / race.pixels();
    table.row(
        "%s | %,d | %s%,d | %s%.2f | %s%.2f | %d",
        label,
        race.pixels(),
        bound,
        taken,
        bound,
        perPixel,
        bound,
        perPixel / Math.log(race.pixels()),
        race.stepsToConverge(race.gradients()));
  }

  private static Race race(PaperSky sky) {
    FitProblem problem = sky.problem(false, FitSettings.DEFAULT, List.of());
    Observation observation = problem.observation();
    Covariance start = problem.covariance(problem.parameters().start());
    return new Race(
        observation.size(),
        largestResidualHistory(observation, start.reduced()),
        new FitContext(problem, Lanes.best()).gradients().chiSquaredByIteration(start));
  }

  private static double[] largestResidualHistory(Observation observation, SpectrumMatrix signal) {
    DoubleStream.Builder history = DoubleStream.builder();
    try {
      new LargestResidualSolver(observation, signal, new SingleTransform(observation))
          .solve(observation.values(), Tolerance.accurate(MAX_ITERATIONS), history);
    } catch (NotConvergedException gaveUp) {
      // That is a finding here, which the table shows as a lower bound on the steps.
    }
    return history.build().toArray();
  }

  private static Panel plot(Race race, boolean shortfall) {
    Panel panel =
        new Panel(
                String.format(Locale.ROOT, "Convergence of χ² on %,d pixels", race.pixels()),
                "iteration",
                shortfall ? "final χ² − χ²" : "χ²")
            .logarithmic(true, shortfall);
    addCurve(panel, "largest residual", race.largestResidual(), race, shortfall);
    addCurve(panel, "PCG", race.gradients(), race, shortfall);
    double claimed = race.pixels() * Math.log(race.pixels());
    double low = shortfall ? Tolerance.CHI_SQUARED : 0;
    return panel.expected(
        "N ln N", new double[] {claimed, claimed}, new double[] {low, race.limit()});
  }

  private static void addCurve(
      Panel panel, String name, double[] history, Race race, boolean shortfall) {
    int converged = race.stepsToConverge(history);
    int last = converged == 0 ? history.length : converged;
    double[] steps =
        DoubleStream.concat(
                DoubleStream.iterate(1, s -> s < last, s -> Math.ceil(s * PLOTTED_STEP_RATIO)),
                DoubleStream.of(last))
            .filter(step -> history[(int) step - 1] < race.limit())
            .toArray();
    panel.measured(
        name,
        steps,
        Arrays.stream(steps)
            .map(step -> history[(int) step - 1])
            .map(chiSquared -> shortfall ? race.limit() - chiSquared : chiSquared)
            .toArray());
  }
}
