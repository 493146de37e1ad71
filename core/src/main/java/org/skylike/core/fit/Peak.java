package org.skylike.core.fit;

import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.covariance.Covariance;

/**
 * What the last calibrating round measured of the likelihood, at its centre near the maximum.
 *
 * @param chiSquared of the data
 * @param dataPull as {@link Covariance#pull}
 * @param meanPull the same, on average over the realizations, and corrected by any control variate
 * @param modeFactor scales the count of modes to give the measured information
 * @param curvature the Hessian of the data's −2 ln L, without the model's own curvature
 */
public record Peak(
    double[] centre,
    double chiSquared,
    double[] dataPull,
    double[] meanPull,
    double modeFactor,
    double[][] fisher,
    double[][] curvature) {

  /** The same with the realizations' plain mean, for tests that compare them with it. */
  public Peak uncorrected(RoundPlan plan, RoundSolves solves) {
    return new Peak(
        centre, chiSquared, dataPull, solves.meanPull(plan.maps()), modeFactor, fisher, curvature);
  }

  public ModeLikelihood likelihood(FitContext context) {
    Covariance covariance = context.problem().covariance(centre);
    return new ModeLikelihood(
        covariance,
        dataPull,
        meanPull,
        MathArrays.scale(modeFactor, context.noise().modes(covariance)));
  }
}
