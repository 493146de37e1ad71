package org.skylike.core.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** What a reader should know before trusting a converged fit. */
public final class FitWarnings {
  /** How many of its standard deviations χ² may lie from its expectation. */
  private static final double CHI_SQUARED_SIGMAS = 4;

  private static final double NOISY_ERRORS = 0.03;

  private FitWarnings() {}

  /**
   * The warnings about a fit's maximum and errors.
   *
   * @param limited the parameters whose posteriors meet a bound
   */
  public static List<String> of(
      FitProblem problem, Estimate estimate, double chiSquared, List<String> limited) {
    List<String> warnings = new ArrayList<>();
    double[] scales = new Domain(problem.parameters()).scales(estimate.point());
    for (int i = 0; i < scales.length; i++) {
      FreeParameter parameter = problem.parameters().free().get(i);
      // A limit is as large as its value by its nature.
      double scale = limited.contains(parameter.name()) ? Double.POSITIVE_INFINITY : scales[i];
      addUnconstrained(warnings, parameter, estimate.sigma()[i], scale);
      if (Double.isFinite(estimate.sigma()[i])) {
        addOnBound(warnings, parameter, estimate.point()[i]);
      }
    }
    Edge.of(problem.parameters()).ifPresent(edge -> warnings.addAll(edge.warnings(estimate)));
    warnings.addAll(ofChiSquared(chiSquared, problem.observation().degreesOfFreedom()));
    Simulations asked = problem.settings().simulations();
    if (estimate.sigmaRelativeError() > NOISY_ERRORS) {
      warnings.add(
          format(
              "The errors are themselves uncertain by up to %.0f%%. %s.",
              100 * estimate.sigmaRelativeError(), asked.remedy()));
    }
    boolean bothGiven = asked.isFixed() && asked.precision() < Simulations.COARSEST;
    if (bothGiven && estimate.precision() > asked.precision()) {
      warnings.add(
          format(
              "The Monte Carlo error is %.2g sigma, more than method.precision, because"
                  + " method.realizations is given too. Remove that.",
              estimate.precision()));
    }

    return warnings;
  }

  /** A warning if χ² is far from its degrees of freedom, and else none. */
  public static List<String> ofChiSquared(double chiSquared, int degreesOfFreedom) {
    double sigmas = (chiSquared - degreesOfFreedom) / Math.sqrt(2.0 * degreesOfFreedom);
    if (Math.abs(sigmas) <= CHI_SQUARED_SIGMAS) {
      return List.of();
    }
    return List.of(
        format(
            "chi2 is %.1f for %d degrees of freedom, %.0f standard deviations too %s: the model does"
                + " not describe this map. Likely causes: the unit of the map or the noise, the beam"
                + " or pixel window, noise that is set too %s%s.",
            chiSquared,
            degreesOfFreedom,
            Math.abs(sigmas),
            sigmas > 0 ? "high" : "low",
            sigmas > 0 ? "low" : "high",
            sigmas > 0 ? ", or power above lmax" : " or was smoothed with the map, or lmax"));
  }

  private static void addUnconstrained(
      List<String> warnings, FreeParameter parameter, double sigma, double scale) {
    String advice = " Fix it, or give it a prior.";
    if (Double.isInfinite(sigma)) {
      warnings.add(
          "The data do not constrain "
              + parameter.name()
              + ": it has no effect here, or others can undo its effect. Its value means nothing."
              + advice);
    } else if (sigma > Math.min(scale, (parameter.max() - parameter.min()) / 2)) {
      warnings.add(
          format(
              "The data do not constrain %s: its error, %.3g, is as large as its value or half its"
                  + " range.%s",
              parameter.name(), sigma, advice));
    }
  }

  private static void addOnBound(List<String> warnings, FreeParameter parameter, double value) {
    if (value <= parameter.min() || value >= parameter.max()) {
      warnings.add(
          format(
              "%s ended on its %s bound, %s. The likelihood may rise beyond it, and sigma"
                  + " ignores the bound: quote the posterior.",
              parameter.name(), value <= parameter.min() ? "lower" : "upper", value));
    }
  }

  /** Writes numbers the same way in every locale. */
  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
