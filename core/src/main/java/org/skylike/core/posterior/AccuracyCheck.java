package org.skylike.core.posterior;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.skylike.core.fit.Bend;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.subset.SubsetKind;

/** Judges a posterior by what a round's true evaluations changed of −2 ln(L/L_max). */
final class AccuracyCheck {
  /** An error of −2 ln L that moves a quantile by a tenth of σ at worst. */
  private static final double TOLERANCE = 0.2;

  /** The Monte Carlo error of the nodes alone moves it by this much over √m, 1.25σ out. */
  private static final double MONTE_CARLO = 2.5;

  /** With fewer realizations, their error alone makes a posterior poor. */
  private static final int ENOUGH_REALIZATIONS = 16;

  /** Beyond so many parameters, each may add its own share to the error. */
  private static final double FEW_PARAMETERS = 16;

  /** So many draws tell how far the posterior bends. */
  private static final int BEND_DRAWS = 100;

  private final BestFit fit;
  private final FitSettings settings;
  private final double precision;
  private final int dimension;
  private final double allowance;
  private final double change;
  private final List<double[]> draws;

  /**
   * Compares the likelihoods before and after the round.
   *
   * @param precision the Monte Carlo error of the maximum, in σ
   * @param draws from the new posterior; they would show a false peak that the nodes made elsewhere
   */
  AccuracyCheck(
      BestFit fit,
      FitSettings settings,
      double precision,
      MeasuredLikelihood before,
      MeasuredLikelihood after,
      List<double[]> nodes,
      List<double[]> draws) {
    this.fit = fit;
    this.settings = settings;
    this.precision = precision;
    this.draws = draws;
    dimension = fit.constrained().length;
    allowance = Math.sqrt(Math.max(1, dimension / FEW_PARAMETERS));
    double[] atDraws = changes(before, after, draws);
    double whole = Math.max(rms(changes(before, after, nodes)), rms(atDraws));
    change = Math.max(whole, allowance * worstAlongOne(draws, atDraws));
  }

  boolean passes() {
    return change <= tolerance(settings.realizations());
  }

  /** The accuracy, where the peak was measured with so many realizations. */
  Posterior.Accuracy accuracy(int evaluations, Bend bend, int realizations) {
    int enough = Math.max(ENOUGH_REALIZATIONS, settings.realizations());
    return new Posterior.Accuracy(
        Math.hypot(change, isExact() ? 0 : errorOfPeak(bend, realizations)),
        Math.hypot(tolerance(enough), errorOfCentre(1 / Math.sqrt(enough))),
        evaluations);
  }

  private double[] changes(
      MeasuredLikelihood before, MeasuredLikelihood after, List<double[]> points) {
    double typical = dimension + 3;
    double beforeAtMaximum = before.deviance(fit.point());
    double afterAtMaximum = after.deviance(fit.point());
    double[] changes = new double[points.size()];
    Parallel.forEach(
        changes.length,
        i -> {
          double measured = after.deviance(points.get(i)) - afterAtMaximum;
          double expected = before.deviance(points.get(i)) - beforeAtMaximum;
          changes[i] = (measured - expected) / Math.max(1, Math.min(measured, expected) / typical);
        });
    return changes;
  }

  /** The largest part of the change that follows one parameter, which gets no allowance. */
  private double worstAlongOne(List<double[]> draws, double[] changes) {
    return Arrays.stream(fit.constrained())
        .mapToObj(i -> draws.stream().mapToDouble(point -> point[i]).toArray())
        .mapToDouble(
            x -> Math.abs(new Covariance().covariance(StatUtils.normalize(x), changes, false)))
        .filter(Double::isFinite)
        .max()
        .orElse(0);
  }

  private static double rms(double[] values) {
    return Math.sqrt(StatUtils.sumSq(values) / Math.max(1, values.length));
  }

  private double tolerance(int realizations) {
    return allowance
        * (isExact() ? TOLERANCE : Math.max(TOLERANCE, MONTE_CARLO / Math.sqrt(realizations)));
  }

  /**
   * The slope at the centre is off by twice the precision for each σ, here as far out as the nodes
   * lie. They all share that error, so they neither show nor mend it.
   */
  private double errorOfCentre(double error) {
    return isExact() ? 0 : 2 * error * Math.sqrt(dimension + 2.0);
  }

  /** Where the model bends, a control variate helps less, and at worst not at all. */
  private double errorOfPeak(Bend bend, int realizations) {
    double plain = 1 / Math.sqrt(realizations);
    double offPlane = 2 * plain * bend.at(draws.stream().limit(BEND_DRAWS).toList());
    return Math.min(
        Math.hypot(errorOfCentre(precision), offPlane), errorOfCentre(Math.max(precision, plain)));
  }

  private boolean isExact() {
    return settings.subset() == SubsetKind.ALL;
  }
}
