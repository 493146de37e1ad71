package org.skylike.core.reference;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.solve.GradientSolver;
import org.skylike.core.solve.Solution;
import org.skylike.core.solve.SolveRequest;
import org.skylike.core.solve.Solver;
import org.skylike.core.solve.SolverKind;
import org.skylike.core.solve.Tolerance;

/** Runs requests with the solver of Kogut (1999), one map on each core. */
public record LargestResidualSolves(Observation observation, long seed, int maxIterations)
    implements Solver {
  /** It is far slower than conjugate gradients, and needs a noisy map. */
  public static final SolverKind KIND = Kind.LARGEST_RESIDUAL;

  /** The relative error of a response, and so the most by which it biases the Fisher matrix. */
  private static final double RESPONSE = 1e-3;

  private static final int SLOW_FROM_PIXELS = 20_000;

  private enum Kind implements SolverKind {
    LARGEST_RESIDUAL;

    @Override
    public String key() {
      return "largest-residual";
    }

    @Override
    public Solver solver(GradientSolver gradients) {
      requireServed(gradients.observation());
      return new LargestResidualSolves(
          gradients.observation(), gradients.seed(), gradients.maxIterations());
    }

    @Override
    public Optional<String> warning(Observation observation) {
      requireServed(observation);
      return observation.size() >= SLOW_FROM_PIXELS
          ? Optional.of(
              "method.solver: the time of a largest-residual solve grows as the square of the pixels,"
                  + " and a fit needs hundreds of solves. Use pcg unless you are comparing solvers.")
          : Optional.empty();
    }

    private static void requireServed(Observation observation) {
      observation.requirePlainTemperature("`method.solver: largest-residual`", "`pcg`");
    }
  }

  @Override
  public List<List<Solution>> solve(SolveRequest request) {
    List<List<Solution>> byMap =
        new ArrayList<>(Collections.nCopies(request.maps().length, List.of()));
    Parallel.forEach(
        byMap.size(),
        () -> new SingleTransform(observation),
        (transform, i) -> byMap.set(i, request.restored(i, solve(request, i, transform))));
    return byMap;
  }

  private List<Solution> solve(SolveRequest request, int index, SingleTransform transform) {
    SpectrumMatrix signal = request.points().get(index).reduced();
    double[] map =
        Realizations.draw(observation, Covariance.of(signal), seed, request.maps()[index]);
    LargestResidualSolver.Result centre =
        new LargestResidualSolver(observation, signal, transform)
            .solve(map, Tolerance.accurate(maxIterations).tightened(request.magnification()));
    SpectrumMatrix power = transform.power(centre.solution());
    List<Solution> solutions = new ArrayList<>(List.of(solution(0, centre, power)));
    for (Covariance point : request.nearby()) {
      // As in the batch solver, only the response to the change is solved for.
      SpectrumMatrix loss = signal.minus(point.reduced());
      LargestResidualSolver.Result response =
          new LargestResidualSolver(observation, point.reduced(), transform)
              .solve(
                  transform.convolve(centre.solution(), loss),
                  new Tolerance(0, RESPONSE, maxIterations));
      solutions.add(
          solution(
              centre.chiSquared() + loss.contract(power),
              response,
              transform.power(MathArrays.ebeAdd(centre.solution(), response.solution()))));
    }
    return solutions;
  }

  private static Solution solution(
      double start, LargestResidualSolver.Result result, SpectrumMatrix power) {
    return new Solution(start + result.chiSquared(), result.error(), power, result.errorBySweep());
  }
}
