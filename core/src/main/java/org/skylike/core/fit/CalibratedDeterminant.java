package org.skylike.core.fit;

import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.linalg.Matrices;

/**
 * ln|M(p₀+δ)| ≈ const + α ln|M′(p₀+δ)| + (g − αu)ᵀδ + ½ δᵀ(H − αK)δ, where g and H are the
 * derivatives of ln|M| that the realizations measure, and u and K are those of ln|M′|.
 *
 * @param alphas α = uᵀF⁻¹g / uᵀF⁻¹u from each realization alone; none if M′ is M, and α is 1
 * @param alpha0 the paper's first estimate, from the diagonals
 * @param slope g − αu
 * @param curvature H − αK; empty unless the fit has a calibrated surface
 */
public record CalibratedDeterminant(
    double[] centre, double[] alphas, double alpha0, double[] slope, double[][] curvature) {
  public double alpha() {
    return alphas.length == 0 ? 1 : StatUtils.mean(alphas);
  }

  /** The Monte Carlo error of {@link #alpha}. */
  public double alphaError() {
    return alphas.length == 0 ? 0 : Math.sqrt(StatUtils.variance(alphas) / alphas.length);
  }

  /** ln|M| at a point, up to a constant, given ln|M′| there. */
  public double logDeterminant(double[] point, double subsetLogDeterminant) {
    RealVector offset = new ArrayRealVector(MathArrays.ebeSubtract(point, centre));
    return alpha() * subsetLogDeterminant
        + offset.dotProduct(new ArrayRealVector(slope))
        + Matrices.quadratic(Matrices.of(curvature), offset) / 2;
  }

  /**
   * Solves for α and for what it leaves over.
   *
   * @param subset ln|M′| at the round's determinant points
   */
  static CalibratedDeterminant solve(
      FitContext context,
      RoundPlan plan,
      RoundSolves grid,
      RealMatrix slopes,
      RealMatrix fisher,
      double[] subset) {
    if (plan.isExact()) {
      int dimension = plan.centre().length;
      return new CalibratedDeterminant(
          plan.centre(), new double[0], 1, new double[dimension], new double[dimension][dimension]);
    }
    Stencil stencil = RoundLayout.determinantStencil(context, plan);
    RealVector u = stencil.gradient(subset);
    RealVector weighted = Errors.pseudoInverse(fisher, plan.axes()).operate(u);
    double norm = weighted.dotProduct(u);
    // If no parameter moves the subset's determinant, any α fits, and none changes the result.
    RealVector projector = norm > 0 ? weighted.mapDivide(norm) : weighted.mapMultiply(0);
    RealVector perCoordinate = slopes.preMultiply(projector);
    double[] alphas =
        IntStream.range(0, plan.realizations())
            .mapToDouble(map -> perCoordinate.dotProduct(new ArrayRealVector(grid.pull(map, 0))))
            .toArray();
    double alpha = StatUtils.mean(alphas);
    double[] meanPull = grid.meanPull(plan.maps());
    RealVector g = new ArrayRealVector(slopes.operate(meanPull));
    double[][] curvature = {};
    if (SurfaceGrid.isCalibrated(context.problem())) {
      double[] weighedSignals =
          stencil.points().stream()
              .mapToDouble(
                  p -> MathArrays.linearCombination(context.problem().coordinates(p), meanPull))
              .toArray();
      RealMatrix h = stencil.hessian(weighedSignals).subtract(fisher.scalarMultiply(2));
      curvature = h.subtract(stencil.hessian(subset).scalarMultiply(alpha)).getData();
    }
    return new CalibratedDeterminant(
        plan.centre(),
        alphas,
        context.determinant().diagonalScale(context.problem().covariance(plan.centre())),
        g.combine(1, -alpha, u).toArray(),
        curvature);
  }
}
