package org.skylike.core.likelihood;

import java.util.List;
import org.skylike.core.covariance.Covariance;

/** One way to evaluate the likelihood of an observation. It keeps what it can between calls. */
public interface Likelihood {
  /**
   * The likelihood at each of some points, which may be cheaper than one at a time.
   *
   * @throws org.skylike.core.BadInputException if the method cannot serve the observation
   * @throws org.skylike.core.NotConvergedException if a solve fails
   */
  List<LogLikelihood> evaluate(List<Covariance> points);

  default LogLikelihood evaluate(Covariance point) {
    return evaluate(List.of(point)).get(0);
  }
}
