package org.skylike.core.fit;

import java.util.function.DoubleSupplier;
import org.skylike.core.subset.SubsetKind;

/** Chooses the realizations of the rounds that calibrate. They fill whole batches with the data. */
record RealizationCount(FitContext context) {
  /** The relative Monte Carlo error that the Fisher matrix should have. */
  private static final double FISHER_ERROR = 0.014;

  /**
   * The error that it may have, over the precision. The mean power at each ℓ is then as good as the
   * precision too, wherever the posterior is within 3.5σ.
   */
  private static final double FISHER_SHARE = 0.28;

  /** The share of a realization's scatter that the control variate leaves on a shallow map. */
  private static final double HOPED_FOR = 0.15;

  /** Bands that share solves need only so many of the realizations off the centre, or a quarter. */
  private static final int SHARED_GRID = 15;

  /**
   * How many a round at a new centre has.
   *
   * @param scatter the relative variance of one realization's Fisher matrix, along its worst axis
   * @param bend gives {@link Bend#around} the centre
   * @param needed what an earlier round showed; 0 if there was none
   */
  int atCentre(Sharing sharing, double scatter, DoubleSupplier bend, int needed) {
    FitSettings settings = context.problem().settings();
    Simulations asked = settings.simulations();
    if (settings.subset() == SubsetKind.ALL) {
      return 0;
    }
    if (asked.isFixed()) {
      return asked.count();
    }
    if (sharing.isShared() || context.determinant().asControl().isEmpty()) {
      return inBatches(asked.count());
    }
    double left = Math.max(HOPED_FOR, bend.getAsDouble());
    double variance = Math.max(left * left, scatter / (FISHER_SHARE * FISHER_SHARE));
    return inBatches(Math.min(asked.count(), Math.max(needed, variance * asked.count())));
  }

  /** How many of those are also solved off the centre. */
  int onGrid(Sharing sharing, double scatter, int realizations) {
    double wanted = scatter / (FISHER_ERROR * FISHER_ERROR);
    if (sharing.isShared()) {
      wanted = Math.min(wanted, Math.max(SHARED_GRID, realizations / 4.0));
    }
    return Math.min(realizations, inBatches(Math.min(realizations, wanted)));
  }

  /**
   * How many it takes to reach the precision: no fewer than a round has, and more only if they fall
   * short. A small margin spares most further rounds. They outnumber a plain mean's only where the
   * data's likelihood is flatter than expected.
   *
   * @param error the round's worst Monte Carlo error, in σ
   */
  int needed(int realizations, double error) {
    Simulations asked = context.problem().settings().simulations();
    if (asked.isFixed() || error <= asked.precision()) {
      return realizations;
    }
    double shortfall =
        Math.pow(error / asked.precision(), 2) / ControlVariate.widening(realizations);
    double wanted = realizations * shortfall * (1 + 1 / Math.sqrt(realizations));
    double most = realizations < asked.count() ? asked.count() : wanted;
    return inBatches(Math.max(realizations + 1, Math.min(most, wanted)));
  }

  private static int inBatches(double realizations) {
    return (int) Math.ceil((realizations + 1) / RoundLayout.BATCH) * RoundLayout.BATCH - 1;
  }
}
