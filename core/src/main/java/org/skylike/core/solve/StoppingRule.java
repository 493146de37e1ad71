package org.skylike.core.solve;

import org.skylike.core.NotConvergedException;

/**
 * Keeps the scalars of conjugate gradients for one lane of a batch, and decides when it stops. With
 * the steps α and the norms ρ = rᵀP r, they are the Lanczos matrix of P M in factored form.
 */
abstract class StoppingRule {
  private final double[] steps;
  private final double[] norms;
  private int count;
  private boolean done;

  StoppingRule(int maxIterations) {
    steps = new double[maxIterations];
    norms = new double[maxIterations + 1];
  }

  /** Whether the steps so far are enough. Asked once after each, and once before the first. */
  abstract boolean isEnough();

  /** Says what went wrong; {@code what} continues a sentence. */
  abstract NotConvergedException failure(String what);

  /** What remains undone when the iterations run out, as the end of a sentence. */
  abstract String shortfall();

  /** Takes the latest ρ, decides whether to stop, and gives β. */
  final double observe(double norm) {
    if (done) {
      return 0;
    }
    if (!Double.isFinite(norm)) {
      throw failure("broke down");
    }
    norms[count] = norm;
    done = norm == 0 || isEnough();
    if (!done && count == steps.length) {
      throw failure(shortfall());
    }
    return done || count == 0 ? 0 : turn(count - 1);
  }

  /** Takes pᵀM p and gives α, which is zero once the lane has stopped. */
  final double step(double curvature) {
    if (done) {
      return 0;
    }
    double step = norms[count] / curvature;
    if (!(step > 0 && step < longestStep())) {
      throw failure("broke down");
    }
    steps[count++] = step;
    return step;
  }

  /** A longer step means that the matrix is as good as singular. */
  double longestStep() {
    return Double.POSITIVE_INFINITY;
  }

  final boolean isDone() {
    return done;
  }

  final int count() {
    return count;
  }

  final double stepLength(int k) {
    return steps[k];
  }

  final double norm(int k) {
    return norms[k];
  }

  /** β after step k. */
  final double turn(int k) {
    return norms[k + 1] / norms[k];
  }

  /** rᵀM⁻¹r of the first residual, as it stood after each step. */
  final double[] inverseFormByStep() {
    double[] sums = new double[count];
    for (int k = 0; k < count; k++) {
      sums[k] = (k == 0 ? 0 : sums[k - 1]) + steps[k] * norms[k];
    }
    return sums;
  }

  /** The length of one more step that would make {@code node} an eigenvalue: Gauss–Radau's. */
  final double radauStep(double node) {
    double step = 1 / node;
    for (int k = 0; k < count; k++) {
      double excess = step - steps[k];
      step = excess / (node * excess + turn(k));
    }
    return step;
  }
}
