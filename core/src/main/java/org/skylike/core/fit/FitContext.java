package org.skylike.core.fit;

import java.util.List;
import java.util.stream.Stream;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.NoiseProfile;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.likelihood.LanczosLikelihood;
import org.skylike.core.likelihood.SubsetLikelihood;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.solve.GradientSolver;
import org.skylike.core.solve.MemoryPlan;
import org.skylike.core.solve.Solver;
import org.skylike.core.solve.WienerFilter;
import org.skylike.core.subset.SubsetDeterminant;
import org.skylike.core.subset.SubsetGroups;

/**
 * A problem with the machinery that its rounds share in one JVM. The large parts are built when
 * first needed, and none changes a result. Thread safe.
 */
public final class FitContext {
  private final FitProblem problem;
  private final Domain domain;
  private final MemoryPlan memory;
  private final NoiseProfile noise;
  private final SubsetDeterminant determinant;
  private final GradientSolver gradients;
  private final Solver solver;
  private final WienerFilter wiener;

  /**
   * Checks that the problem can be run, without starting on it.
   *
   * @param widest the lanes to use if memory allows
   * @throws org.skylike.core.BadInputException if it cannot fit, or its subset is unusable
   */
  public FitContext(FitProblem problem, Lanes widest) {
    this.problem = problem;
    Observation observation = problem.observation();
    FitSettings settings = problem.settings();
    SubsetGroups richest = SubsetGroups.forDepth(observation, expectedSignals(problem));
    domain = new Domain(problem.parameters());
    memory = MemoryPlan.of(observation, richest, widest);
    SubsetGroups groups = memory.groups();
    noise = new NoiseProfile(observation);
    determinant =
        settings.subset().determinant(observation, groups, memory.lanes().simd(), settings.seed());
    gradients =
        new GradientSolver(observation, groups, memory, settings.seed(), settings.maxIterations());
    solver = settings.solver().solver(gradients);
    wiener = new WienerFilter(gradients);
  }

  public FitProblem problem() {
    return problem;
  }

  public MemoryPlan memory() {
    return memory;
  }

  public SubsetDeterminant determinant() {
    return determinant;
  }

  /** The solver that the run asks for. */
  public Solver solver() {
    return solver;
  }

  /** Conjugate gradients, whichever solver the run asks for. */
  public GradientSolver gradients() {
    return gradients;
  }

  public WienerFilter wiener() {
    return wiener;
  }

  public SubsetLikelihood subsetLikelihood() {
    return new SubsetLikelihood(problem.observation(), solver, determinant, noise);
  }

  public LanczosLikelihood lanczosLikelihood() {
    return new LanczosLikelihood(gradients, solver, problem.settings().probes());
  }

  /** At the start and at the model's standard values, since a start may be far too faint. */
  private static List<SpectrumMatrix> expectedSignals(FitProblem problem) {
    ParameterSpace space = problem.parameters();
    return Stream.of(space.start(), space.standard())
        .flatMap(point -> problem.covarianceIfAny(point).stream())
        .map(Covariance::reduced)
        .toList();
  }

  Domain domain() {
    return domain;
  }

  NoiseProfile noise() {
    return noise;
  }
}
