package org.skylike.core.solve;

import java.util.Arrays;
import java.util.Locale;
import org.skylike.core.NotConvergedException;

/**
 * Stops a lane once its χ² is known well enough.
 *
 * <p>Step k adds α_k ρ_k to χ², with ρ = rᵀP r. What is still missing is estimated by Gauss–Radau
 * quadrature (Meurant and Tichý 2013). That is an upper bound given the lowest eigenvalue of P M,
 * for which a fraction of the lowest Ritz value stands in.
 */
final class ChiSquaredRule extends StoppingRule {
  private static final double RITZ_MARGIN = 0.5;
  private static final int BISECTIONS = 12;

  private final Tolerance tolerance;
  private final double[] errors;
  private double lowestRitz;

  /**
   * A lane before its first step.
   *
   * @param lowestRitz from an earlier solve with nearly the same matrix, or else infinite
   */
  ChiSquaredRule(Tolerance tolerance, double lowestRitz) {
    super(tolerance.maxIterations());
    this.tolerance = tolerance;
    this.lowestRitz = lowestRitz;
    errors = new double[tolerance.maxIterations()];
  }

  @Override
  boolean isEnough() {
    if (count() == 0) {
      return false;
    }
    lowerRitzValue();
    errors[count() - 1] = radauStep(RITZ_MARGIN * lowestRitz) * norm(count());
    return error() <= tolerance.wanted(count(), gained());
  }

  @Override
  String shortfall() {
    return String.format(
        Locale.ROOT,
        "still had an error of %.3g in chi2, where %.3g is allowed,",
        error(),
        tolerance.allowed(gained()));
  }

  /** What the steps have added to χ². */
  double gained() {
    return count() == 0 ? 0 : inverseFormByStep()[count() - 1];
  }

  double error() {
    return count() == 0 ? 0 : errors[count() - 1];
  }

  double[] errorByIteration() {
    return Arrays.copyOf(errors, count());
  }

  double lowestRitz() {
    return lowestRitz;
  }

  /** Ritz values only fall as steps are added, so the search starts from the last one. */
  private void lowerRitzValue() {
    double high = Math.min(lowestRitz, 1 / stepLength(0));
    double low = high;
    while (!isBelowSpectrum(low)) {
      high = low;
      low /= 2;
    }
    for (int i = 0; i < BISECTIONS && low < high; i++) {
      double middle = (low + high) / 2;
      if (isBelowSpectrum(middle)) {
        low = middle;
      } else {
        high = middle;
      }
    }
    lowestRitz = low;
  }

  /** Whether the Lanczos matrix, L D Lᵀ with D = 1/α, stays positive definite under a shift. */
  private boolean isBelowSpectrum(double shift) {
    double lost = shift;
    for (int k = 0; k < count(); k++) {
      double pivot = 1 / stepLength(k) - lost;
      if (!(pivot > 0)) {
        return false;
      }
      lost = shift + turn(k) * lost / (stepLength(k) * pivot);
    }
    return true;
  }

  @Override
  NotConvergedException failure(String what) {
    return new NotConvergedException(
        "A conjugate-gradient solve "
            + what
            + " after "
            + count()
            + " iterations. This happens when the noise is tiny beside the signal, or when a model"
            + " that lacks a bright foreground drives the search there. Check the model and the"
            + " units of the map and the noise, add white noise with noise.add_rms, or raise"
            + " method.max_iterations.");
  }
}
