package org.skylike.pipeline.paper;

import java.util.List;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.fit.FitContext;
import org.skylike.core.likelihood.ExactLikelihood;
import org.skylike.core.likelihood.LogLikelihood;

/** Exact answers from dense matrices, for a problem whose one free parameter is the amplitude. */
record DenseTruth(FitContext context) {
  /** Of central differences, as a share of the amplitude. */
  private static final double STEP = 1e-3;

  /** In σ; the next Newton step would be of the order of its square. */
  private static final double LAST_STEP = 0.01;

  LogLikelihood at(double amplitude) {
    return new ExactLikelihood(context.problem().observation()).evaluate(covariance(amplitude));
  }

  /** ln|M′|. */
  double subsetAt(double amplitude) {
    return context.determinant().logDeterminants(List.of(covariance(amplitude)))[0];
  }

  /** ∂ln|M| / ∂ln|M′|, which is the α that makes the likelihood peak at the truth. */
  double slopeRatio(double amplitude) {
    double above = amplitude * (1 + STEP);
    double below = amplitude * (1 - STEP);
    return (at(above).logDeterminant() - at(below).logDeterminant())
        / (subsetAt(above) - subsetAt(below));
  }

  /** The maximum of the likelihood, and the Fisher error there. */
  record Peak(double amplitude, double sigma) {}

  /** By Newton's method, from a start that is within about 1σ. */
  Peak peakNear(double start) {
    double h = STEP * start;
    LogLikelihood below = at(start - h);
    LogLikelihood here = at(start);
    LogLikelihood above = at(start + h);
    double step =
        -h
            * (above.deviance() - below.deviance())
            / (2 * (above.deviance() - 2 * here.deviance() + below.deviance()));
    // M is linear in the amplitude, so ∂² ln|M| = −2F.
    double bend = above.logDeterminant() - 2 * here.logDeterminant() + below.logDeterminant();
    double sigma = h * Math.sqrt(-2 / bend);
    return Math.abs(step) > LAST_STEP * sigma
        ? peakNear(start + step)
        : new Peak(start + step, sigma);
  }

  Covariance covariance(double amplitude) {
    return context.problem().covariance(new double[] {amplitude});
  }
}
