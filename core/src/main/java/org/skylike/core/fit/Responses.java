package org.skylike.core.fit;

import static org.skylike.core.covariance.Realizations.DATA;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.linalg.Matrices;

/**
 * The curvature that the off-centre solves measure: −¼ Σ_ℓ tr(∂ᵢS_ℓ ∂ⱼq_ℓ), with the map held
 * fixed.
 *
 * @param fisher its mean over the realizations, which is the Fisher matrix
 * @param ofData its value for the data
 * @param relativeErrors the Monte Carlo error of the Fisher matrix along each axis
 */
record Responses(RealMatrix fisher, RealMatrix ofData, double[] relativeErrors) {
  static Responses measure(Domain domain, RoundPlan plan, RoundSolves grid, RealMatrix slopes) {
    int dimension = plan.centre().length;
    RealMatrix steps =
        Matrices.of(
            RoundLayout.responsePoints(domain, plan).stream()
                .map(point -> MathArrays.ebeSubtract(point, plan.centre()))
                .toArray(double[][]::new));
    RealMatrix signalSteps = steps.multiply(slopes);
    List<RealMatrix> each =
        Arrays.stream(plan.gridMaps()).mapToObj(map -> alongSteps(grid, map, signalSteps)).toList();
    RealMatrix mean =
        each.stream().reduce(RealMatrix::add).orElseThrow().scalarMultiply(1.0 / each.size());
    double[] relativeErrors = new double[dimension];
    for (int a : IntStream.range(0, dimension).toArray()) {
      double[] values = each.stream().mapToDouble(matrix -> matrix.getEntry(a, a)).toArray();
      if (mean.getEntry(a, a) > 0) {
        double error = Math.sqrt(StatUtils.variance(values) / values.length);
        relativeErrors[a] = error / mean.getEntry(a, a);
      }
    }
    RealMatrix perStep = Matrices.inverseOfSteps(steps);
    return new Responses(
        Matrices.sandwich(perStep, mean),
        Matrices.sandwich(perStep, alongSteps(grid, DATA, signalSteps)),
        relativeErrors);
  }

  double worstRelativeError() {
    return StatUtils.max(relativeErrors);
  }

  /** The Hessian of the data's −2 ln L, without the model's own curvature. */
  RealMatrix observedCurvature() {
    return ofData.scalarMultiply(4).subtract(fisher.scalarMultiply(2));
  }

  private static RealMatrix alongSteps(RoundSolves grid, int map, RealMatrix signalSteps) {
    int dimension = signalSteps.getRowDimension();
    double[] centre = grid.pull(map, 0);
    RealMatrix response = MatrixUtils.createRealMatrix(dimension, dimension);
    for (int a = 0; a < dimension; a++) {
      double[] change = MathArrays.ebeSubtract(grid.pull(map, a + 1), centre);
      response.setColumn(a, signalSteps.operate(change));
    }
    return response.scalarMultiply(-0.25);
  }
}
