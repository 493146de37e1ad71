package org.skylike.core.reference;

import java.util.Arrays;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.SimplexOptimizer;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.ParameterSpace;

/**
 * The maximum of χ² + α₀ ln|M′|, which is where the fit of Kogut (1999) stands before its Monte
 * Carlo correction. It is biased by many σ, and is here to show that: no run file can ask for it.
 */
public final class UncalibratedFit {
  /** In −2 ln L; a few times the error of a solve. */
  private static final double TOLERANCE = 0.03;

  private static final double FIRST_STEP = 0.1;
  private static final int MAX_EVALUATIONS = 2000;

  private UncalibratedFit() {}

  /** The biased maximum, within the parameters' bounds. */
  public static double[] maximum(FitContext context) {
    ParameterSpace space = context.problem().parameters();
    double[] start = space.start();
    ObjectiveFunction objective =
        new ObjectiveFunction(
            point -> {
              double[] inside = withinBounds(space, point);
              Covariance covariance = context.problem().covariance(inside);
              return context.subsetLikelihood().evaluate(covariance).deviance()
                  + space.priorPenalty(inside)
                  + MathArrays.distance(point, inside);
            });
    double[] found =
        new SimplexOptimizer(0, TOLERANCE)
            .optimize(
                objective,
                GoalType.MINIMIZE,
                new InitialGuess(start),
                new NelderMeadSimplex(MathArrays.scale(FIRST_STEP, space.scales(start))),
                new MaxEval(MAX_EVALUATIONS))
            .getPoint();
    return withinBounds(space, found);
  }

  private static double[] withinBounds(ParameterSpace space, double[] point) {
    double[] inside = new double[point.length];
    Arrays.setAll(
        inside,
        i -> Math.max(space.free().get(i).min(), Math.min(space.free().get(i).max(), point[i])));
    return inside;
  }
}
