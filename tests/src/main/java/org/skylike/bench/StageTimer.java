package org.skylike.bench;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.likelihood.Observation;
import org.skylike.core.likelihood.Realizations;
import org.skylike.core.solve.BatchSolver;
import org.skylike.core.solve.Preconditioner;
import org.skylike.core.solve.Tolerance;
import org.skylike.core.subset.DenseSubsetDeterminant;
import org.skylike.core.subset.LocalDeterminant;
import org.skylike.core.subset.LocalSubsets;
import org.skylike.core.subset.SubsetDeterminant;
import org.skylike.pipeline.load.LoadedRun;
import org.skylike.pipeline.run.RunFile;

/**
 * Times one stage of the likelihood in a process of its own, so that the process's peak memory is
 * the stage's. Takes the stage and a run file, and prints a JSON line.
 */
public final class StageTimer {
  private final FitProblem problem;
  private final double[] signal;
  private final Lanes lanes = Lanes.best();

  private StageTimer(FitProblem problem) {
    this.problem = problem;
    // The skies are simulated at the model's standard values.
    signal = problem.signal(new double[] {1, 0});
  }

  public static void main(String[] args) {
    StageTimer timer = new StageTimer(LoadedRun.load(RunFile.read(args[1], List.of())).problem());
    System.out.println(
        switch (args[0]) {
          case "solve" -> timer.solve();
          case "local" -> timer.local();
          case "great-circles" -> timer.greatCircles();
          default -> throw new IllegalArgumentException("No stage " + args[0]);
        });
  }

  /** A full batch: the map and realizations of it. The preconditioner is built beforehand. */
  private String solve() {
    Observation sky = problem.observation();
    BatchSolver solver = new BatchSolver(sky, lanes);
    Preconditioner preconditioner = solver.precondition(new LocalSubsets(sky.pixels()), signal);
    int[] maps = IntStream.range(Realizations.DATA, lanes.width() - 1).toArray();
    int[] iterations = new int[1];
    double seconds =
        warmSeconds(
            () ->
                iterations[0] =
                    solver
                        .solve(
                            new Realizations(sky, signal, 7),
                            maps,
                            Collections.nCopies(maps.length, signal),
                            preconditioner,
                            Tolerance.accurate(1000))
                        .solutions()
                        .get(0)
                        .iterations());
    return line(seconds / maps.length, iterations[0]);
  }

  private String local() {
    LocalSubsets subsets = new LocalSubsets(problem.observation().pixels());
    SubsetDeterminant local = new LocalDeterminant(problem.observation(), () -> subsets, lanes);
    List<double[]> signals = Collections.nCopies(lanes.width(), signal);
    return line(warmSeconds(() -> local.logDeterminants(signals)) / signals.size(), 0);
  }

  private String greatCircles() {
    SubsetDeterminant circles = DenseSubsetDeterminant.greatCircles(problem.observation());
    return line(warmSeconds(() -> circles.logDeterminants(List.of(signal))), 0);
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
