package org.skylike.bench;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.model.ModelParameter;
import org.skylike.core.solve.SolveRequest;
import org.skylike.core.subset.DenseSubsetDeterminant;
import org.skylike.core.subset.LocalDeterminant;
import org.skylike.core.subset.SubsetDeterminant;
import org.skylike.core.subset.SubsetGroups;
import org.skylike.pipeline.load.LoadedRun;
import org.skylike.pipeline.run.RunFile;

/**
 * Times one stage of the likelihood in a process of its own, so that the process's peak memory is
 * the stage's. Takes the stage and a run file, and prints a JSON line.
 */
public final class StageTimer {
  private final FitProblem problem;
  private final Covariance truth;
  private final FitContext context;
  private final int width;

  private StageTimer(FitProblem problem) {
    this.problem = problem;
    // The skies are simulated at or near the model's standard values.
    ParameterSpace space = problem.parameters();
    truth =
        problem.covariance(
            space.model().parameters().stream()
                .filter(p -> space.names().contains(p.name()))
                .mapToDouble(ModelParameter::standard)
                .toArray());
    context = new FitContext(problem, Lanes.best());
    width = context.memory().lanes().width();
  }

  public static void main(String[] args) {
    StageTimer timer = new StageTimer(LoadedRun.load(RunFile.read(args[1], List.of())).problem());
    System.out.println(
        switch (args[0]) {
          case "solve" -> timer.solve();
          case "iterations" -> timer.iterations();
          case "local" -> timer.local();
          case "great-circles" -> timer.greatCircles();
          default -> throw new IllegalArgumentException("No stage " + args[0]);
        });
  }

  /** A full batch: the map and realizations of it. The preconditioner is built beforehand. */
  private String solve() {
    context.solver().prepare(truth);
    int[] maps = IntStream.range(Realizations.DATA, width - 1).toArray();
    SolveRequest request =
        new SolveRequest(maps, Collections.nCopies(width, truth), truth, List.of(), false);
    int[] iterations = new int[1];
    double seconds =
        warmSeconds(
            () -> iterations[0] = context.solver().solve(request).get(0).get(0).iterations());
    return line(seconds / width, iterations[0]);
  }

  private String iterations() {
    SolveRequest request = SolveRequest.ofData(List.of(truth), truth);
    return line(0, context.solver().solve(request).get(0).get(0).iterations());
  }

  /** The subsets are found beforehand. */
  private String local() {
    SubsetGroups groups = SubsetGroups.standard(problem.observation().layout());
    groups.prepare();
    SubsetDeterminant local = new LocalDeterminant(problem.observation(), groups, Lanes.best());
    List<Covariance> points = Collections.nCopies(width, truth);
    return line(warmSeconds(() -> local.logDeterminants(points)) / width, 0);
  }

  private String greatCircles() {
    SubsetDeterminant circles = DenseSubsetDeterminant.greatCircles(problem.observation());
    return line(warmSeconds(() -> circles.logDeterminants(List.of(truth))), 0);
  }

  /** Repeats short work until the JIT has had its time, and gives the last repeat's. */
  private static double warmSeconds(Runnable work) {
    double total = 0;
    double last;
    do {
      long start = System.nanoTime();
      work.run();
      last = (System.nanoTime() - start) / 1e9;
      total += last;
    } while (total < 4);
    return last;
  }

  private String line(double seconds, int iterations) {
    return String.format(
        Locale.ROOT,
        "{\"pixels\": %d, \"seconds\": %.6g, \"iterations\": %d}",
        problem.observation().size(),
        seconds,
        iterations);
  }
}
