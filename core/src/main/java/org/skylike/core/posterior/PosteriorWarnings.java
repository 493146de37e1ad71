package org.skylike.core.posterior;

import static org.skylike.core.fit.FitWarnings.format;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.skylike.core.fit.Simulations;

/** What a reader should know before trusting a posterior, in the order in which it is added. */
final class PosteriorWarnings {
  /** How far under the maximum the posterior may dip through Monte Carlo noise. */
  private static final double DIP = 0.5;

  private final BestFit fit;
  private final List<String> warnings = new ArrayList<>();

  PosteriorWarnings(BestFit fit) {
    this.fit = fit;
  }

  List<String> list() {
    return List.copyOf(warnings);
  }

  void ofBothBounds(int parameter) {
    warnings.add(
        "The posterior of "
            + fit.parameter(parameter).name()
            + " reaches both its bounds, so they set its intervals, and it has no limit.");
  }

  void ofAccuracy(Posterior.@Nullable Accuracy accuracy, Simulations asked) {
    if (accuracy != null && !accuracy.isGood()) {
      warnings.add(
          format(
              "The posterior is approximate: its -2 ln L may be off by %.2f, where %.2f is the aim,"
                  + " after %d true evaluations. %s, narrow the bounds, fix"
                  + " some parameters, or for a small map set method.subset: all.",
              accuracy.error(), accuracy.tolerance(), accuracy.points(), asked.remedy()));
    }
  }

  void ofBounds(List<Bounds.Contact> contacts) {
    for (Bounds.Contact contact : contacts) {
      if (contact.bound().ofModel() && contact.bound().isMet()) {
        warnings.add(
            format(
                "The posterior of %s reaches %s, where the model's range ends. The model, not the data,"
                    + " sets its intervals on that side, and those of parameters that go with it. Give"
                    + " it a prior, or use a model with a wider range.",
                fit.parameter(contact.parameter()).name(), contact.bound().value()));
      }
    }
    warnings.addAll(Bounds.ofImpliedPriors(fit, contacts));
  }

  void ofHigherPeak(Draws samples, double[] surface) {
    double lowest =
        Arrays.stream(MathArrays.concatenate(samples.deltas(), surface)).min().orElse(0);
    if (lowest < -DIP) {
      warnings.add(
          format(
              "-2 ln L falls to %.1f under the reported maximum, so the likelihood has a higher peak:"
                  + " fit again from the lowest point of surface.csv or of the chain.",
              lowest));
    }
  }

  void ofSamples(Draws samples, boolean mixed) {
    if (!mixed) {
      warnings.add(
          "The posterior is too curved for the sampler to be sure of its tails. Fix a parameter, or"
              + " give it a prior.");
    }
    double[] sizes = fit.sizes();
    for (int i : fit.constrained()) {
      if (samples.span(i, 0.025, 0.975) > 0.01 * Sampler.FARTHEST * sizes[i]) {
        warnings.add(
            "The posterior of "
                + fit.parameter(i).name()
                + " does not close, so its intervals mean nothing, nor do those of parameters that"
                + " go with it. Give it bounds or a prior.");
      }
    }
    for (int i = 0; i < sizes.length; i++) {
      if (!Double.isFinite(fit.sigma()[i])) {
        warnings.add(
            format(
                "All intervals and limits hold %s at %.4g, and may differ at other values. Give it"
                    + " two bounds or a prior, so that they cover its range.",
                fit.parameter(i).name(), fit.point()[i]));
      }
    }
  }
}
