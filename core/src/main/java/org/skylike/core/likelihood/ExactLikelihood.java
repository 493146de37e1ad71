package org.skylike.core.likelihood;

import java.util.List;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.DenseCovariance;
import org.skylike.core.covariance.WhitenedTemplates;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.signal.SpectrumMatrix;

/** The likelihood by brute force, in N³ time and N² memory. */
public record ExactLikelihood(Observation observation) implements Likelihood {
  @Override
  public List<LogLikelihood> evaluate(List<Covariance> points) {
    return points.stream().map(point -> of(point.reduced()).restored(point)).toList();
  }

  private LogLikelihood of(SpectrumMatrix signal) {
    try (DenseCovariance covariance = DenseCovariance.of(observation, signal, Parallel.threads())) {
      WhitenedTemplates templates = new WhitenedTemplates(covariance, observation.templates());
      double[] residual = templates.project(covariance.whiten(observation.values()));
      return LogLikelihood.exact(
          Vectors.dot(residual, residual),
          covariance.logDeterminant() + templates.logDeterminant(),
          observation.degreesOfFreedom());
    }
  }
}
