package org.skylike.core.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.BadInputException;
import org.skylike.core.NotConvergedException;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.linalg.Matrices;

/**
 * Maximises a {@link ModeLikelihood} with the priors, inside the bounds, by damped Fisher scoring.
 * No solve is needed, so it can afford many small steps. If it meets a curved {@link Edge} it
 * starts again behind a barrier, which it lowers until the maximum is as good as on that edge.
 *
 * @param correction a Hessian to add around the centre: the measured one less the mode likelihood's
 */
record Ascent(
    FitProblem problem,
    Domain domain,
    ModeLikelihood likelihood,
    double[] centre,
    RealMatrix correction) {
  private static final int MAX_STEPS = 400;
  private static final double LEAST_DAMPING = 1e-9;
  private static final double MOST_DAMPING = 1e12;

  /** A gain in −2 ln L that moves the maximum by 1e-5 σ. */
  private static final double NEGLIGIBLE = 1e-10;

  /** A slope that promises this gain in −2 ln L, where no step gains anything, is rounding. */
  private static final double EMPTY_PROMISE = 1000;

  /** A step covers no more of the way to a bound, where other parameters may lose all effect. */
  private static final double TOWARDS_BOUND = 0.9;

  /** This near a bound, in errors or in scales, a step lands on it. */
  private static final double SNAP = 1e-4;

  /** The weights of the barrier in turn. The last is about what it costs of −2 ln L. */
  private static final double[] BARRIERS = {1, 0.1, 0.01, 1e-3, 1e-4};

  /** The share of the way inwards at which a search behind a barrier starts. */
  private static final double CLEARANCE = 0.01;

  double[] maximumFrom(double[] start) {
    return maximumFrom(start, point -> false);
  }

  /** The same, or the first point that is too far: a correction may leave no maximum at all. */
  double[] maximumFrom(double[] start, Predicate<double[]> isTooFar) {
    return climb(start, 0, isTooFar).orElseGet(() -> behindBarrier(start, isTooFar));
  }

  private double[] behindBarrier(double[] start, Predicate<double[]> isTooFar) {
    Edge edge = domain.edge().orElseThrow();
    double[] point = edge.inward(start, CLEARANCE);
    if (!Double.isFinite(objectiveOfTrial(point, 1))) {
      point = start;
    }
    if (!Double.isFinite(objectiveOfTrial(point, 1))) {
      throw new BadInputException(
          ("At %s = %s the spectra are on the edge of those that a sky can have, and the search"
                  + " cannot leave it. Start with higher factors or smaller cross-spectra in params.")
              .formatted(problem.parameters().names(), Arrays.toString(start)));
    }
    for (double weight : BARRIERS) {
      point = climb(point, weight, isTooFar).orElseThrow();
    }
    return point;
  }

  /** Empty if the barrier has no weight and a step crosses the edge. */
  private Optional<double[]> climb(double[] start, double weight, Predicate<double[]> isTooFar) {
    double[] point = start;
    double value = objective(point, problem.covariance(point), weight);
    double first = value;
    double damping = LEAST_DAMPING;
    for (int step = 0; step < MAX_STEPS; step++) {
      double[] here = problem.coordinates(point);
      List<List<double[]>> directions = likelihood.directions(problem.slopes(point));
      Edge.Barrier barrier = barrier(point, weight);
      RealVector gradient =
          gradient(
              point, MathArrays.ebeAdd(likelihood.gradient(here, directions), barrier.gradient()));
      RealMatrix fisher = likelihood.fisher(here, directions);
      RealMatrix metric = domain.regularised(fisher, point);
      RealMatrix curvature = curvature(fisher, metric).add(barrier.hessian());
      RealMatrix brake = metric.add(barrier.hessian());
      double[] trial;
      double trialValue;
      while (true) {
        trial = stepFrom(point, gradient, curvature.add(brake.scalarMultiply(damping)), metric);
        if (weight == 0 && domain.edge().isPresent() && !domain.contains(trial)) {
          return Optional.empty();
        }
        trialValue = objectiveOfTrial(trial, weight);
        if (trialValue <= value) {
          break;
        }
        damping = Math.max(10 * damping, 1e-3);
        if (damping > MOST_DAMPING) {
          if (weight == 0 && Double.isFinite(trialValue)) {
            RealMatrix undamped = curvature.add(brake.scalarMultiply(LEAST_DAMPING));
            requireLevel(
                point, gradient, stepFrom(point, gradient, undamped, metric), first - value);
          }
          return Optional.of(point);
        }
      }
      boolean settled = value - trialValue < NEGLIGIBLE;
      point = trial;
      value = trialValue;
      if (settled || isTooFar.test(point)) {
        break;
      }
      damping = Math.max(damping / 5, LEAST_DAMPING);
    }
    return Optional.of(point);
  }

  /** Where no step gains anything, Newton's must not promise much beside what the climb gained. */
  private void requireLevel(double[] point, RealVector gradient, double[] newton, double gained) {
    double promised = gradient.dotProduct(offset(point).subtract(offset(newton))) / 2;
    if (promised > EMPTY_PROMISE * Math.max(1, gained)) {
      throw new NotConvergedException(
          ("At %s = %s the signal is so far above the noise that rounding hides the slope of the"
                  + " likelihood. Check the units of the maps and the noise, and that the model lacks"
                  + " nothing bright, such as a foreground.")
              .formatted(problem.parameters().names(), Arrays.toString(point)));
    }
  }

  private Edge.Barrier barrier(double[] point, double weight) {
    return weight == 0
        ? Edge.Barrier.none(point.length)
        : domain.edge().orElseThrow().barrier(point, weight);
  }

  /** A table may refuse a part of its box. A step into it is then merely too long. */
  private double objectiveOfTrial(double[] point, double weight) {
    return problem
        .covarianceIfAny(point)
        .map(covariance -> objective(point, covariance, weight))
        .orElse(Double.POSITIVE_INFINITY);
  }

  private double objective(double[] point, Covariance covariance, double weight) {
    return likelihood.value(covariance)
        + problem.parameters().priorPenalty(point)
        + Matrices.quadratic(correction, offset(point)) / 2
        + barrier(point, weight).value();
  }

  private RealVector gradient(double[] point, double[] ofLikelihood) {
    RealVector gradient = correction.operate(offset(point)).add(new ArrayRealVector(ofLikelihood));
    for (int i = 0; i < point.length; i++) {
      FreeParameter parameter = parameters().get(i);
      gradient.addToEntry(i, 2 * parameter.priorPrecision() * (point[i] - parameter.priorMean()));
    }
    return gradient;
  }

  /** The expected Hessian, with any negative eigenvalue turned positive. */
  private RealMatrix curvature(RealMatrix fisher, RealMatrix metric) {
    RealMatrix hessian = fisher.add(domain.priorPrecision()).scalarMultiply(2).add(correction);
    if (Matrices.isClearlyPositive(hessian)) {
      return hessian;
    }
    RealMatrix whitener = Matrices.whitener(metric);
    return Matrices.sandwich(
        Matrices.inverseOfSteps(whitener),
        Matrices.mapEigenvalues(Matrices.sandwich(whitener, hessian), Math::abs));
  }

  /**
   * A Newton step. A parameter that would pass a bound stops short, and the rest are solved again.
   */
  private double[] stepFrom(
      double[] point, RealVector gradient, RealMatrix curvature, RealMatrix metric) {
    double[] next = point.clone();
    boolean[] held = new boolean[point.length];
    for (int i = 0; i < point.length; i++) {
      FreeParameter parameter = parameters().get(i);
      held[i] = point[i] == (gradient.getEntry(i) > 0 ? parameter.min() : parameter.max());
    }
    while (true) {
      int[] free = IntStream.range(0, point.length).filter(i -> !held[i]).toArray();
      if (free.length == 0) {
        return next;
      }
      RealVector pull =
          gradient.add(
              curvature.operate(new ArrayRealVector(next).subtract(new ArrayRealVector(point))));
      double[] moves =
          Matrices.solve(
              curvature.getSubMatrix(free, free),
              IntStream.of(free).mapToDouble(i -> -pull.getEntry(i)).toArray());
      int first = firstBlocked(point, free, moves);
      if (first < 0) {
        for (int k = 0; k < free.length; k++) {
          next[free[k]] += moves[k];
        }
        return next;
      }
      int i = free[first];
      double bound = boundAhead(i, moves[first]);
      boolean lands = Math.abs(bound - point[i]) * Math.sqrt(metric.getEntry(i, i)) < SNAP;
      next[i] = lands ? bound : point[i] + TOWARDS_BOUND * (bound - point[i]);
      held[i] = true;
    }
  }

  /** Which of the moves meets its bound first, or −1 if none does. */
  private int firstBlocked(double[] point, int[] free, double[] moves) {
    int first = -1;
    double earliest = 1;
    for (int k = 0; k < free.length; k++) {
      double room = Math.abs(boundAhead(free[k], moves[k]) - point[free[k]]);
      double share = TOWARDS_BOUND * room / Math.abs(moves[k]);
      if (share < earliest) {
        earliest = share;
        first = k;
      }
    }
    return first;
  }

  private double boundAhead(int axis, double move) {
    return move < 0 ? parameters().get(axis).min() : parameters().get(axis).max();
  }

  private RealVector offset(double[] point) {
    return new ArrayRealVector(point).subtract(new ArrayRealVector(centre));
  }

  private List<FreeParameter> parameters() {
    return problem.parameters().free();
  }
}
