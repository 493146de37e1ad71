package org.skylike.core.likelihood;

import org.jspecify.annotations.Nullable;
import org.skylike.core.covariance.Covariance;

/**
 * The two terms of −2 ln L, with the templates projected out and temperatures in µK.
 *
 * @param logDeterminant ln|M| + ln|TᵀM⁻¹T| − ln|TᵀT|
 * @param error of the log-determinant; NaN if the method cannot tell
 * @param probes those behind the log-determinant, if it comes from any
 */
public record LogLikelihood(
    double chiSquared,
    double logDeterminant,
    int degreesOfFreedom,
    double error,
    @Nullable ProbedDeterminant probes) {

  public static LogLikelihood exact(double chiSquared, double logDeterminant, int dof) {
    return new LogLikelihood(chiSquared, logDeterminant, dof, 0, null);
  }

  public static LogLikelihood probed(double chiSquared, ProbedDeterminant probes, int dof) {
    return new LogLikelihood(chiSquared, probes.value(), dof, probes.error(), probes);
  }

  /**
   * For an exact value under the {@link Covariance#reduced} signal of a point: that at the point.
   */
  public LogLikelihood restored(Covariance point) {
    double scale = point.noiseScale();
    return exact(
        chiSquared / scale, logDeterminant + degreesOfFreedom * Math.log(scale), degreesOfFreedom);
  }

  /** −2 ln L, up to a constant. */
  public double deviance() {
    return chiSquared + logDeterminant;
  }

  /** ln L, as a density over the degrees of freedom. */
  public double value() {
    return -(deviance() + degreesOfFreedom * Math.log(2 * Math.PI)) / 2;
  }
}
