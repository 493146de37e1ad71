package org.skylike.core.likelihood;

import java.util.List;
import java.util.stream.IntStream;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.NoiseProfile;
import org.skylike.core.data.Observation;
import org.skylike.core.solve.Solution;
import org.skylike.core.solve.SolveRequest;
import org.skylike.core.solve.Solver;
import org.skylike.core.subset.SubsetDeterminant;

/** The likelihood before calibration: χ² from a solver, and α₀ ln|M′|. */
public record SubsetLikelihood(
    Observation observation, Solver solver, SubsetDeterminant determinant, NoiseProfile noise)
    implements Likelihood {

  @Override
  public List<LogLikelihood> evaluate(List<Covariance> points) {
    double[] chiSquared = new double[points.size()];
    for (NoiseProfile.Served served : noise.byAnchor(points.get(0), points)) {
      List<List<Solution>> solutions =
          solver.solve(
              SolveRequest.ofData(
                  served.points().stream().map(points::get).toList(),
                  points.get(Math.max(0, served.anchor()))));
      for (int k = 0; k < solutions.size(); k++) {
        chiSquared[served.points().get(k)] = solutions.get(k).get(0).chiSquared();
      }
    }
    double[] subset = determinant.logDeterminants(points);
    return IntStream.range(0, points.size())
        .mapToObj(
            i ->
                new LogLikelihood(
                    chiSquared[i],
                    determinant.diagonalScale(points.get(i)) * subset[i],
                    observation.degreesOfFreedom(),
                    Double.NaN,
                    null))
        .toList();
  }
}
