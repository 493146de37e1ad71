package org.skylike.core.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.signal.Modes;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.subset.SubsetGroups;

/**
 * Conjugate gradients for one observation, with the large things that its solves share:
 * preconditioners and workspace. They are built when first needed, and none changes a result.
 * Thread safe.
 */
public final class GradientSolver implements Solver {
  /** Conjugate gradients, preconditioned by local subsets. */
  public static final SolverKind KIND = Kind.PCG;

  /** The error of χ², as a share of it, that is enough to steer the search. */
  private static final double ROUGH = 1e-6;

  /** The relative error of a response, and so the most by which it biases the Fisher matrix. */
  private static final double RESPONSE = 4e-3;

  /** A part of a response, such as a band's window, is off by up to the root of that error. */
  private static final double FINE_RESPONSE = 2e-4;

  /** The response to the noise scale is what is left of that to the whole signal. */
  private static final double RESPONSE_WITH_NOISE = 1e-4;

  /**
   * The solutions of a request, as {@link #solve} gives them.
   *
   * @param firstModes Yᵀz of the first map, for the {@link Covariance#reduced} signal
   */
  public record WithModes(List<List<Solution>> solutions, Modes firstModes) {}

  private enum Kind implements SolverKind {
    PCG;

    @Override
    public String key() {
      return "pcg";
    }

    @Override
    public Solver solver(GradientSolver gradients) {
      return gradients;
    }
  }

  private final Observation observation;
  private final long seed;
  private final int maxIterations;
  private final SolverPool pool;
  private volatile Preconditioners preconditioners;

  /**
   * Builds nothing yet.
   *
   * @param seed of the realizations and the probes
   */
  public GradientSolver(
      Observation observation,
      SubsetGroups groups,
      MemoryPlan memory,
      long seed,
      int maxIterations) {
    this.observation = observation;
    this.seed = seed;
    this.maxIterations = maxIterations;
    pool = new SolverPool(observation, memory);
    preconditioners = new Preconditioners(observation, groups, memory.anchors());
  }

  public Observation observation() {
    return observation;
  }

  public long seed() {
    return seed;
  }

  public int maxIterations() {
    return maxIterations;
  }

  @Override
  public List<List<Solution>> solve(SolveRequest request) {
    return solve(request, first -> {});
  }

  /**
   * Frees the workspace and the preconditioners for other work. A later solve builds them again.
   */
  public void release() {
    pool.release();
    preconditioners = preconditioners.emptied();
  }

  /** Also keeps the modes of the first map, from which its Wiener filter follows. */
  public WithModes solveWithModes(SolveRequest request) {
    List<Modes> kept = new ArrayList<>();
    List<List<Solution>> solutions = solve(request, first -> kept.add(first.modes(0)));
    return new WithModes(solutions, kept.get(0));
  }

  /**
   * Lends some realizations of a signal to other work, as many at a time as a solver has room for.
   *
   * @return what the work gave for each such group, in order
   */
  public <T> List<T> withRealizations(
      int[] maps, SpectrumMatrix signal, Function<List<IntToDoubleFunction>, T> work) {
    return pool.with(
        solver -> {
          List<T> results = new ArrayList<>();
          for (int first = 0; first < maps.length; ) {
            int[] rest = Arrays.copyOfRange(maps, first, maps.length);
            List<IntToDoubleFunction> drawn =
                solver.draw(new Realizations(observation, seed), rest, signal);
            results.add(work.apply(drawn));
            first += drawn.size();
          }
          return results;
        });
  }

  /** Does other work that the {@link MemoryPlan} counts as a batch, once there is room for one. */
  public <T> T inTurn(Supplier<T> work) {
    return pool.inTurn(work);
  }

  @Override
  public void prepare(Covariance anchor) {
    pool.with(solver -> preconditioners.at(anchor, solver));
  }

  /**
   * The log-determinant according to each of some probes, as {@link Lanczos} finds it.
   *
   * @throws org.skylike.core.NotConvergedException if the bounds of a probe do not close
   */
  public List<Bracket> probe(Covariance point, Covariance anchor, int probes) {
    double ofScale = observation.degreesOfFreedom() * Math.log(point.noiseScale());
    return pool
        .with(solver -> lanczos(solver, point, anchor).logDeterminants(seed, probes))
        .stream()
        .map(b -> new Bracket(b.lower() + ofScale, b.upper() + ofScale, b.iterations()))
        .toList();
  }

  /** χ² of the data after each iteration, far past the point at which a fit would stop. */
  public double[] chiSquaredByIteration(Covariance point) {
    return MathArrays.scale(
        1 / point.noiseScale(),
        pool.with(s -> lanczos(s, point, point).chiSquaredByIteration(observation.values())));
  }

  private Lanczos lanczos(BatchSolver solver, Covariance point, Covariance anchor) {
    return new Lanczos(
        solver, preconditioners.factorAt(anchor, solver), point.reduced(), maxIterations);
  }

  private List<List<Solution>> solve(
      SolveRequest request, Consumer<BatchSolver.Solved> firstBatch) {
    return pool.with(
        solver -> {
          List<List<Solution>> byMap = new ArrayList<>();
          while (byMap.size() < request.maps().length) {
            BatchSolver.Solved solved = solveBatch(solver, request, byMap.size());
            if (byMap.isEmpty()) {
              firstBatch.accept(solved);
            }
            addSolutions(solved, request, byMap);
          }
          return byMap;
        });
  }

  private BatchSolver.Solved solveBatch(BatchSolver solver, SolveRequest request, int first) {
    int end = Math.min(request.maps().length, first + solver.lanes().width());
    Tolerance tolerance =
        request.rough()
            ? new Tolerance(Tolerance.CHI_SQUARED, ROUGH, maxIterations)
            : Tolerance.accurate(maxIterations);
    return solver.solve(
        new Realizations(observation, seed),
        Arrays.copyOfRange(request.maps(), first, end),
        request.points().subList(first, end).stream().map(Covariance::reduced).toList(),
        preconditioners.at(request.anchor(), solver),
        tolerance.tightened(request.magnification()).withStrictness(request.strictness()));
  }

  private void addSolutions(
      BatchSolver.Solved solved, SolveRequest request, List<List<Solution>> byMap) {
    boolean noiseMoves =
        request.nearby().stream()
            .anyMatch(p -> p.noiseScale() != request.points().get(0).noiseScale());
    double response = request.fine() ? FINE_RESPONSE : RESPONSE;
    List<List<Solution>> byPoint = new ArrayList<>(List.of(solved.solutions()));
    byPoint.addAll(
        solved.nearby(
            request.nearby().stream().map(Covariance::reduced).toList(),
            new Tolerance(0, noiseMoves ? RESPONSE_WITH_NOISE : response, maxIterations)));
    for (int lane = 0; lane < solved.solutions().size(); lane++) {
      int own = lane;
      byMap.add(request.restored(byMap.size(), byPoint.stream().map(s -> s.get(own)).toList()));
    }
  }
}
