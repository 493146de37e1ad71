package org.skylike.core.fit;

import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.skylike.core.linalg.Matrices;

/**
 * Near a centre, ln|M| changes as α ln|M′| + (g − αu)ᵀδ, where g is its slope as the realizations
 * measure it, and u is that of ln|M′|.
 *
 * @param alphas α = uᵀF⁻¹g / uᵀF⁻¹u from each realization alone; none if M′ is M, and α is 1
 * @param alpha0 the paper's first estimate, from the diagonals
 * @param slope g − αu; empty if bands share their solves, since u is then known along one direction
 *     only
 * @param correction what the control variate did to g, which the others include
 */
public record CalibratedDeterminant(
    double[] centre, double[] alphas, double alpha0, double[] slope, SlopeCorrection correction) {

  public double alpha() {
    return alphas.length == 0 ? 1 : StatUtils.mean(alphas);
  }

  /** The Monte Carlo error of {@link #alpha}. */
  public double alphaError() {
    return alphas.length == 0 ? 0 : Math.sqrt(StatUtils.variance(alphas) / alphas.length);
  }

  /**
   * Solves for α and for what it leaves over.
   *
   * @param subset ln|M′| at the round's determinant points
   */
  static CalibratedDeterminant solve(
      FitContext context,
      RoundPlan plan,
      MeasuredSlope measured,
      RealMatrix fisher,
      double[] subset) {
    if (plan.isExact()) {
      return new CalibratedDeterminant(
          plan.centre(), new double[0], 1, new double[plan.centre().length], SlopeCorrection.NONE);
    }
    Stencil stencil = Stencil.of(context, plan);
    boolean oneDirection = plan.sharing().isShared();
    RealVector u = oneDirection ? stencil.alongSteps(subset) : stencil.gradient(subset);
    RealVector weighted =
        oneDirection
            ? stencil.steps().getRowVector(0).mapMultiply(u.getEntry(0))
            : Errors.pseudoInverse(fisher, plan.axes()).operate(u);
    double norm = u.dotProduct(oneDirection ? u : weighted);
    // If no parameter moves the subset's determinant, any α fits, and none changes the result.
    RealVector projector = norm > 0 ? weighted.mapDivide(norm) : weighted.mapMultiply(0);
    double[] alphas = Matrices.of(measured.byMap()).operate(projector.toArray());
    RealVector g = new ArrayRealVector(measured.mean());
    return new CalibratedDeterminant(
        plan.centre(),
        alphas,
        context.determinant().diagonalScale(context.problem().covariance(plan.centre())),
        oneDirection ? new double[0] : g.combine(1, -StatUtils.mean(alphas), u).toArray(),
        measured.correction());
  }
}
