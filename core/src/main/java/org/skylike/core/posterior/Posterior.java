package org.skylike.core.posterior;

import java.util.List;
import java.util.Locale;
import org.apache.commons.rng.UniformRandomProvider;
import org.skylike.core.fit.LikelihoodSurface;

/** The likelihood times the priors, inside the bounds, in a form that can be sampled. */
public sealed interface Posterior permits GaussianPosterior, SurfacePosterior {
  /** The mean error in −2 ln L above which a surface is too coarse to interpolate. */
  double COARSE = 0.15;

  /** The share of the probability beyond a surface's grid that is worth a note. */
  double NOTABLE_TAILS = 0.02;

  /** The share above which the samples would say more about the tails than about the surface. */
  double EXCESSIVE_TAILS = 0.25;

  /** The share of the Gaussian outside the bounds that is worth a note. */
  double NOTABLE_CUT = 0.05;

  /**
   * One draw.
   *
   * @param point of all free parameters; an unconstrained one stays at its reported value
   * @param delta −2 ln(L/L_max) there
   */
  record Sample(double[] point, double delta) {}

  List<Sample> draw(int count, UniformRandomProvider random);

  /** Whether draws are independent, rather than steps of a Markov chain. */
  boolean isIndependent();

  /**
   * The posterior of a fit.
   *
   * @param note what a user of the samples should know; empty if nothing
   */
  record Choice(Posterior posterior, String note) {
    public boolean isCalibrated() {
      return posterior instanceof SurfacePosterior;
    }

    public String kind() {
      return isCalibrated() ? "calibrated" : "gaussian";
    }

    public String label() {
      return isCalibrated() ? "calibrated surface" : "Gaussian approximation";
    }
  }

  /**
   * The calibrated surface if it describes the posterior, and else the Gaussian with the reason.
   */
  static Choice choose(BestFit fit, LikelihoodSurface surface) {
    if (fit.constrained().length < fit.point().length) {
      return gaussian(fit, "Parameters that the data do not constrain are left out.");
    }
    if (!surface.calibrated()) {
      return gaussian(fit, "");
    }
    String coarse = "The surface is too coarse to interpolate. Give it more points.";
    String narrow = "The surface covers too little of the probability. Widen it.";
    SurfaceInterpolant interpolant = new SurfaceInterpolant(surface, fit);
    if (!interpolant.surroundsMaximum()) {
      return gaussian(fit, narrow);
    }
    if (interpolant.fewestNodes() < 4) {
      return gaussian(fit, coarse);
    }
    SurfacePosterior calibrated = new SurfacePosterior(fit, interpolant);
    if (!(calibrated.interpolationError() <= COARSE)) {
      return gaussian(fit, coarse);
    }
    double tails = calibrated.shareBeyondGrid();
    if (!(tails <= EXCESSIVE_TAILS)) {
      return gaussian(fit, narrow);
    }
    return new Choice(
        calibrated,
        tails < NOTABLE_TAILS
            ? ""
            : String.format(
                Locale.ROOT,
                "About %.0f%% of the probability lies beyond the surface, where it is extrapolated."
                    + " Widen the surface for limits out there.",
                100 * tails));
  }

  private static Choice gaussian(BestFit fit, String reason) {
    GaussianPosterior gaussian = new GaussianPosterior(fit);
    double cut = 1 - gaussian.shareInside();
    String bounds =
        String.format(
            Locale.ROOT,
            " The bounds cut away about %.0f%% of the Gaussian, so the samples spread less than"
                + " the errors say.",
            100 * cut);
    return new Choice(gaussian, (reason + (cut < NOTABLE_CUT ? "" : bounds)).strip());
  }
}
