package org.skylike.core.posterior;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The likelihood times the priors, inside the bounds.
 *
 * @param marginals by the name of each constrained parameter
 * @param accuracy null if it is merely the Gaussian of the Fisher matrix
 */
public record Posterior(
    Draws samples,
    Map<String, Marginal> marginals,
    LikelihoodSurface surface,
    @Nullable Accuracy accuracy,
    List<String> warnings) {

  /** The parameters that have a limit. */
  public List<String> limited() {
    return marginals.entrySet().stream()
        .filter(named -> named.getValue().isLimit())
        .map(Map.Entry::getKey)
        .toList();
  }

  /**
   * How far −2 ln L was from true evaluations at points that had not been used to build it, with
   * the Monte Carlo error that they share.
   *
   * @param error the rms where the probability lies; further out, in proportion to −2 ln(L/L_max)
   * @param tolerance the error at which it counts as good
   * @param points how many true evaluations it rests on
   */
  public record Accuracy(double error, double tolerance, int points) {
    public boolean isGood() {
      return error <= tolerance;
    }
  }
}
