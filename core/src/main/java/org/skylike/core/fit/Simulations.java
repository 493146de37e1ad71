package org.skylike.core.fit;

import java.io.Serializable;

/**
 * How many realizations a fit draws: a number that the user gave, or enough for a precision.
 *
 * @param count the number given, or else the one that reaches the precision without any {@link
 *     ControlVariate}
 * @param precision the Monte Carlo error that is wanted, in σ
 */
public record Simulations(int count, boolean isFixed, double precision) implements Serializable {
  /** Below this, the solver's tolerance would add as much again. */
  public static final double FINEST = 0.01;

  /** Any fit reaches it. */
  public static final double COARSEST = 1;

  /** So many, whatever precision they give. */
  public static Simulations exactly(int count) {
    return new Simulations(count, true, COARSEST);
  }

  public static Simulations toReach(double precision) {
    int count = (int) Math.ceil(1 / (precision * precision) - 1e-9);
    return new Simulations(Math.max(RoundLayout.BATCH - 1, count), false, precision);
  }

  /** What to do for a smaller Monte Carlo error, as the start of a sentence. */
  public String remedy() {
    return isFixed ? "Raise method.realizations" : "Lower method.precision";
  }
}
