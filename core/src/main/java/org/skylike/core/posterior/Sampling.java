package org.skylike.core.posterior;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.linalg.Vectors;

/** Turns −2 ln(L/L_max) as a cheap function into samples, intervals and a surface. */
final class Sampling {

  /** The work that may go into each sample, in entries of S_ℓ; and the sweeps that this buys. */
  private static final int ENTRIES_PER_SAMPLE = 1500;

  private static final int FEWEST_SWEEPS = 2;
  private static final int MOST_SWEEPS = 40;

  /** The error that the end of a 95% interval should have, in σ. A Gaussian's is a third of it. */
  private static final double TAIL_ERROR = 0.08;

  /**
   * Long tails and many realizations get more samples, up to this many times as many and this many
   * values.
   */
  private static final int MOST_GROWTH = 8;

  private static final int MOST_VALUES = 400_000;

  /** With so many, the samples add to an interval a third of the realizations' own error. */
  private static final int SAMPLES_PER_REALIZATION = 20;

  private final FitProblem problem;
  private final BestFit fit;
  private final ToDoubleFunction<double[]> delta;
  private final @Nullable Sampler sampler;

  Sampling(FitProblem problem, BestFit fit, ToDoubleFunction<double[]> deviance) {
    this.problem = problem;
    this.fit = fit;
    double atMaximum = deviance.applyAsDouble(fit.point());
    delta = point -> deviance.applyAsDouble(point) - atMaximum;
    int dimension = fit.constrained().length;
    // More parameters mix more slowly, and their fits take longer too.
    int affordable = dimension * ENTRIES_PER_SAMPLE / problem.coordinates(fit.point()).length;
    int sweeps = Math.max(FEWEST_SWEEPS, Math.min(MOST_SWEEPS, affordable));
    sampler = dimension == 0 ? null : new Sampler(fit, delta, problem.settings().seed(), sweeps);
  }

  /** That of the Fisher matrix. */
  static Sampling ofGaussian(FitProblem problem, BestFit fit) {
    double[][] precision = fit.precision();
    return new Sampling(
        problem,
        fit,
        point -> Vectors.quadratic(precision, MathArrays.ebeSubtract(point, fit.point())));
  }

  ToDoubleFunction<double[]> delta() {
    return delta;
  }

  /** None if no parameter is constrained. */
  Draws draw(int count) {
    return sampler == null ? new Draws(List.of(), new double[0], 0) : sampler.draw(count);
  }

  /**
   * The whole posterior.
   *
   * @param gridDeltas the surface that the user asked for, if it is known better; else empty
   */
  Posterior posterior(Posterior.@Nullable Accuracy accuracy, double[] gridDeltas) {
    Draws samples = enoughForTails(draw(problem.settings().samples()));
    PosteriorWarnings warnings = new PosteriorWarnings(fit);
    List<Bounds.Contact> contacts = Bounds.near(fit, delta, samples);
    Map<String, Marginal> marginals = new LinkedHashMap<>();
    for (int i : fit.constrained()) {
      List<Marginal.Bound> bounds =
          contacts.stream()
              .filter(contact -> contact.parameter() == i)
              .map(Bounds.Contact::bound)
              .sorted(Comparator.comparingDouble(Marginal.Bound::deltaChiSquared))
              .toList();
      boolean meetsBoth = bounds.stream().filter(Marginal.Bound::makesLimit).count() == 2;
      if (meetsBoth) {
        warnings.ofBothBounds(i);
      }
      Marginal.Bound nearer = bounds.isEmpty() || meetsBoth ? null : bounds.get(0);
      marginals.put(fit.parameter(i).name(), Marginal.of(samples.sorted(i), nearer));
    }
    SurfaceGrid grid =
        problem.surface().isEmpty()
            ? SurfaceGrid.around(fit, samples)
            : new SurfaceGrid(fit, problem.surface());
    double[] deltas =
        gridDeltas.length > 0
            ? gridDeltas
            : grid.points(grid.nodes(), delta).stream().mapToDouble(delta).toArray();
    warnings.ofAccuracy(accuracy, problem.settings().simulations());
    warnings.ofBounds(contacts);
    warnings.ofHigherPeak(samples, deltas);
    if (sampler != null) {
      warnings.ofSamples(samples, sampler.hasMixed());
    }
    return new Posterior(
        samples, marginals, grid.with(deltas, accuracy != null), accuracy, warnings.list());
  }

  private Draws enoughForTails(Draws samples) {
    int count = samples.points().size();
    if (count < FitSettings.SAMPLES) {
      return samples;
    }
    double worst = Arrays.stream(fit.constrained()).mapToDouble(samples::tailError).max().orElse(0);
    double forRealizations =
        (double) SAMPLES_PER_REALIZATION * problem.settings().realizations() / count;
    double growth =
        Math.min(MOST_GROWTH, Math.max(forRealizations, Math.pow(worst / TAIL_ERROR, 2)));
    int wanted = (int) Math.min(growth * count, (double) MOST_VALUES / fit.point().length);
    return wanted > 1.5 * count ? draw(wanted) : samples;
  }
}
