package org.skylike.core.fit;

import org.jspecify.annotations.Nullable;
import org.skylike.core.solve.GradientSolver;
import org.skylike.core.solve.SolverKind;
import org.skylike.core.subset.SubsetKind;

/**
 * How a run is fitted: its {@code method} section, and whether its {@code surface} is off.
 *
 * @param simulations the simulated maps that calibrate the determinant; at least 2
 * @param maxIterations conjugate-gradient steps, or largest-residual steps per pixel, after which a
 *     solve has failed
 * @param calibrateSurface false to leave the posterior Gaussian, which needs no solves
 * @param absoluteLikelihood whether a fit also gives ln L at its maximum
 * @param probes for the absolute likelihood; null to choose by the size of the map
 * @param samples how many are drawn from the posterior
 */
public record FitSettings(
    SubsetKind subset,
    Simulations simulations,
    long seed,
    int maxIterations,
    SolverKind solver,
    boolean calibrateSurface,
    boolean absoluteLikelihood,
    @Nullable Integer probes,
    int samples) {

  public static final int SAMPLES = 10_000;

  /** Enough to place a 95% interval to a tenth of σ. */
  private static final int FEW_SAMPLES = 1000;

  public static final FitSettings DEFAULT =
      new FitSettings(SubsetKind.LOCAL, Simulations.toReach(0.1), 1, 1000);

  /** With fewer, their scatter says too little about the error. */
  public static final int FEWEST_PROBES = 8;

  /** Conjugate gradients, a calibrated surface, and no absolute likelihood. */
  public FitSettings(SubsetKind subset, Simulations simulations, long seed, int maxIterations) {
    this(subset, simulations, seed, maxIterations, GradientSolver.KIND, true, false, null, SAMPLES);
  }

  /** The same with a fixed number of realizations. */
  public FitSettings(SubsetKind subset, int realizations, long seed, int maxIterations) {
    this(subset, Simulations.exactly(realizations), seed, maxIterations);
  }

  /** The {@link Simulations#count}, which sets how precise the posterior is to be. */
  public int realizations() {
    return simulations.count();
  }

  /** The same method with another seed, for a fit that gives only the maximum and its errors. */
  public FitSettings maximumOnly(long otherSeed) {
    return new FitSettings(
        subset, simulations, otherSeed, maxIterations, solver, false, false, probes, FEW_SAMPLES);
  }

  /**
   * The same method with another seed, for a fit whose intervals are wanted and its chain is not.
   */
  public FitSettings intervalsOnly(long otherSeed) {
    return new FitSettings(
        subset,
        simulations,
        otherSeed,
        maxIterations,
        solver,
        calibrateSurface,
        false,
        probes,
        FEW_SAMPLES);
  }
}
