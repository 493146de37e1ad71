package org.skylike.core.posterior;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.posterior.Kriging.Measurement;
import org.skylike.core.solve.Tolerance;

/**
 * The likelihood wherever the posterior may lie: {@link MatchedModes}, with what they miss of χ²
 * and of ln|M| interpolated between true evaluations. Immutable.
 */
final class MeasuredLikelihood {
  /** What a solve's tolerance leaves in a slope of −2 ln L, for a step of 1σ. */
  private static final double SOLVER_ERROR = 0.02;

  /** At the centre the guess is right by its making. */
  private static final double PINNED = 1e-3;

  private final ParameterSpace space;
  private final MatchedModes guess;
  private final List<double[]> places = new ArrayList<>();
  private final @Nullable Kriging ofChiSquared;
  private final @Nullable Kriging ofDeterminant;

  MeasuredLikelihood(
      ParameterSpace space, MatchedModes guess, double[] centre, List<Evaluation> evaluations) {
    this.space = space;
    this.guess = guess;
    places.add(guess.at(centre).place());
    List<Measurement> chiSquared = new ArrayList<>();
    chiSquared.add(new Measurement(0, new double[0], 0, PINNED));
    for (double[] direction : guess.slopesAt(centre).directions()) {
      chiSquared.add(new Measurement(0, direction, 0, PINNED));
    }
    List<Measurement> determinant = new ArrayList<>(chiSquared);
    evaluations.forEach(evaluation -> add(evaluation, chiSquared, determinant));
    ofChiSquared = evaluations.isEmpty() ? null : new Kriging(places, chiSquared);
    ofDeterminant = evaluations.isEmpty() ? null : new Kriging(places, determinant);
  }

  /** Where the likelihood has been measured, the centre first. */
  List<double[]> places() {
    return places;
  }

  /** −2 ln L with the priors, up to a constant; infinite where the model has no spectrum. */
  double deviance(double[] point) {
    return guess
        .atIfAny(point)
        .map(own -> own.chiSquared() + at(ofChiSquared, own) + rest(point, own))
        .filter(sum -> !sum.isNaN())
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** The same where χ² is known. */
  double deviance(double[] point, double chiSquared) {
    return chiSquared + rest(point, guess.at(point));
  }

  private double rest(double[] point, MatchedModes.Guess own) {
    return own.logDeterminant() + at(ofDeterminant, own) + space.priorPenalty(point);
  }

  private void add(Evaluation truth, List<Measurement> chiSquared, List<Measurement> determinant) {
    MatchedModes.Guess own = guess.at(truth.at());
    MatchedModes.Slopes slopes = guess.slopesAt(truth.at());
    int site = places.size();
    places.add(own.place());
    chiSquared.add(
        new Measurement(
            site, new double[0], truth.chiSquared() - own.chiSquared(), Tolerance.CHI_SQUARED));
    double[] ofChi = slopes.axes().operate(truth.chiSquaredSlope());

    for (int a = 0; a < ofChi.length; a++) {
      double[] direction = slopes.directions()[a];
      chiSquared.add(
          new Measurement(site, direction, ofChi[a] - slopes.chiSquared()[a], SOLVER_ERROR));
    }
    if (truth.determinantSlope().length == 0) {
      return;
    }
    double[] ofLog = slopes.axes().operate(truth.determinantSlope());
    for (int a = 0; a < ofLog.length; a++) {
      double[] direction = slopes.directions()[a];
      double error = Math.hypot(SOLVER_ERROR, truth.slopeErrors()[a]);
      determinant.add(
          new Measurement(site, direction, ofLog[a] - slopes.logDeterminant()[a], error));
    }
  }

  private static double at(@Nullable Kriging residual, MatchedModes.Guess own) {
    return residual == null ? 0 : residual.at(own.place());
  }
}
