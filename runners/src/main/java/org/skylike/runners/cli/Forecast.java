package org.skylike.runners.cli;

import java.util.Optional;

/**
 * Works out how long a whole fit has left, from the pace of its iterations and of its passes over
 * the subsets. The time until the first of them is set-up, which does not recur, and so has no part
 * in the pace.
 */
final class Forecast {
  /** That of a noisy map, until a batch has ended. */
  private static final double ITERATIONS_PER_SOLVE = 5;

  /** Until one is timed, a pass counts as the set-up did, but as at most so many iterations. */
  private static final double ITERATIONS_PER_PASS = 100;

  /** The samples and the output files take about a second and so many iterations. */
  private static final double ITERATIONS_TO_FINISH = 15;

  private static final double SECONDS_TO_FINISH = 1;

  /** The solves of a full batch. */
  private static final int BATCH = 8;

  /**
   * The time that is left.
   *
   * @param isGuess whether it rests on a count of rounds or on a pace that has not been measured
   */
  record Left(double seconds, boolean isGuess) {}

  private Work work = Work.NONE;
  private double advancedAt;
  private double setUp = Double.NaN;
  private double iteratingSeconds;
  private long timedIterations;
  private double passingSeconds;
  private long timedPasses;

  /** Takes note of the work done so many seconds after the start. */
  void observe(double seconds, Work now) {
    long iterations = Math.max(0, now.allIterations() - work.allIterations());
    long passes = now.passes() - work.passes();
    work = now;
    if (iterations == 0 && passes == 0) {
      return;
    }
    double interval = seconds - advancedAt;
    advancedAt = seconds;
    if (Double.isNaN(setUp)) {
      setUp = seconds;
      return;
    }
    double ofPasses = passes * ITERATIONS_PER_PASS / (passes * ITERATIONS_PER_PASS + iterations);
    passingSeconds += ofPasses * interval;
    timedPasses += passes;
    iteratingSeconds += (1 - ofPasses) * interval;
    timedIterations += iterations;
  }

  /** Empty until an iteration has been timed. */
  Optional<Left> leftAt(double seconds) {
    if (timedIterations == 0) {
      return Optional.empty();
    }
    double perIteration = iteratingSeconds / timedIterations;
    double perPass =
        timedPasses > 0
            ? passingSeconds / timedPasses
            : Math.min(setUp, ITERATIONS_PER_PASS * perIteration);
    double total =
        (iterationsLeft() + ITERATIONS_TO_FINISH) * perIteration + work.passesLeft() * perPass;
    // The step in hand counts down, but takes nothing from later ones when it is overdue.
    double step =
        work.passesPlanned() > work.passes() ? perPass : BATCH * perSolve() * perIteration;
    double left = total - Math.min(seconds - advancedAt, Math.min(step, 0.9 * total));
    boolean isGuess =
        work.searching() > 0 || work.solves() == 0 || (timedPasses == 0 && work.passesLeft() > 0);
    return Optional.of(new Left(left + SECONDS_TO_FINISH, isGuess));
  }

  private double iterationsLeft() {
    double inRound = (work.solvesPlanned() - work.solves()) * perSolve();
    return Math.max(0, inRound - work.iterationsUnderWay()) + work.solvesAhead() * perSolve();
  }

  /** A first batch that outlasts the guess is taken to be two thirds done. */
  private double perSolve() {
    return work.solves() > 0
        ? (double) work.iterations() / work.solves()
        : Math.max(
            ITERATIONS_PER_SOLVE,
            1.5 * work.iterationsUnderWay() / Math.max(1, work.solvesPlanned()));
  }
}
