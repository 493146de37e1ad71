package org.skylike.core.likelihood;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.solve.GradientSolver;
import org.skylike.core.solve.SolveRequest;
import org.skylike.core.solve.Solver;

/**
 * The absolute likelihood at any size, with the determinant from random probes that all points
 * share. Each point has its own preconditioner, so that what the probes measure, and their error
 * with it, changes little from one point to the next.
 *
 * @param solver for χ²
 * @param probes null to choose by the size of the map
 */
public record LanczosLikelihood(GradientSolver gradients, Solver solver, @Nullable Integer probes)
    implements Likelihood {
  private static final int PROBES_ON_LARGE_MAPS = 32;
  private static final int PROBES_ON_SMALL_MAPS = 128;

  /** Probes times values that cost next to nothing. */
  private static final int CHEAP = 1 << 18;

  @Override
  public List<LogLikelihood> evaluate(List<Covariance> points) {
    return points.stream().map(point -> with(chiSquared(point), point)).toList();
  }

  /** The likelihood at a point whose χ² is known. */
  public LogLikelihood with(double chiSquared, Covariance point) {
    Observation observation = gradients.observation();
    int cheap = CHEAP / observation.size() / Lanes.MAX_WIDTH * Lanes.MAX_WIDTH;
    int count =
        Objects.requireNonNullElse(
            probes, Math.max(PROBES_ON_LARGE_MAPS, Math.min(PROBES_ON_SMALL_MAPS, cheap)));
    return LogLikelihood.probed(
        chiSquared,
        new ProbedDeterminant(gradients.probe(point, point, count)),
        observation.degreesOfFreedom());
  }

  private double chiSquared(Covariance point) {
    return solver.solve(SolveRequest.ofData(List.of(point), point)).get(0).get(0).chiSquared();
  }
}
