package org.skylike.core.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skylike.core.covariance.CovarianceOperator;
import org.skylike.core.covariance.Preconditioner;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.data.RunSize;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Sweep;
import org.skylike.core.linalg.BatchKernels;
import org.skylike.core.noise.NoiseTerm;
import org.skylike.core.signal.Modes;
import org.skylike.core.signal.SpectrumBatch;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.signal.Synthesis;

/**
 * Solves M z = Δ by preconditioned conjugate gradients, with a map and a signal in each lane. Each
 * lane stops on its own. Holds its workspace, so it is reused and not thread safe.
 *
 * <p>z itself is never formed: χ² is a sum of the iteration's scalars, and Yᵀz builds up from the
 * adjoint that each step takes anyway.
 */
final class BatchSolver {
  private final Observation observation;
  private final Lanes lanes;
  private final int width;
  private final BatchKernels kernels;
  private final CovarianceOperator operator;
  private final Synthesis synthesis;
  private final Sweep values;
  private final double[] residual;
  private final double[] direction;
  private final double[] product;
  private final Modes solution;

  /** Keeps the solution while responses are solved; made when first needed. */
  private @Nullable List<float[]> saved;

  BatchSolver(Observation observation, Lanes lanes) {
    this.observation = observation;
    this.lanes = lanes;
    width = lanes.width();
    kernels = BatchKernels.of(lanes);
    operator = new CovarianceOperator(observation, lanes);
    synthesis = operator.synthesis();
    values = Sweep.overValues(observation.size());
    residual = synthesis.newMaps();
    direction = synthesis.newMaps();
    product = synthesis.newMaps();
    solution = new Modes(observation.layout().fields(), observation.lmax(), lanes);
  }

  /** The heap that one solver takes, roughly. */
  static long bytes(RunSize size, int width) {
    return 3L * Double.BYTES * size.values() * width
        + 3 * Modes.bytes(size.fields(), size.lmax(), width) / 2
        + CovarianceOperator.bytes(size, width);
  }

  Lanes lanes() {
    return lanes;
  }

  /** Projects the templates out of a preconditioner. Any solver of this observation may use it. */
  <P extends Preconditioner> ProjectedPreconditioner<P> project(P plain) {
    return new ProjectedPreconditioner<>(plain, observation.templates(), lanes, direction, product);
  }

  /**
   * Solves from scratch.
   *
   * @param maps indices into {@code source}, at most one for each lane
   * @param signals one for each of the maps, from which a realization is also drawn
   * @throws org.skylike.core.NotConvergedException if any lane fails to reach the tolerance
   */
  Solved solve(
      Realizations source,
      int[] maps,
      List<SpectrumMatrix> signals,
      ProjectedPreconditioner<?> preconditioner,
      Tolerance tolerance) {
    source.fill(maps, signals, residual, new NoiseTerm.Scratch(synthesis, product));
    solution.clear();
    ChiSquaredRule[] rules = new ChiSquaredRule[width];
    Arrays.setAll(rules, lane -> new ChiSquaredRule(tolerance, Double.POSITIVE_INFINITY));
    iterate(new SpectrumBatch(signals, width), preconditioner, rules);
    return new Solved(signals, preconditioner, rules);
  }

  /**
   * A finished batch. Its methods use the solver's workspace, so they last until its next solve.
   */
  final class Solved {
    private final List<SpectrumMatrix> signals;
    private final ProjectedPreconditioner<?> preconditioner;
    private final ChiSquaredRule[] rules;
    private final List<Solution> solutions;

    private Solved(
        List<SpectrumMatrix> signals,
        ProjectedPreconditioner<?> preconditioner,
        ChiSquaredRule[] rules) {
      this.signals = signals;
      this.preconditioner = preconditioner;
      this.rules = rules;
      List<SpectrumMatrix> power = solution.power(signals.size());
      solutions =
          IntStream.range(0, power.size())
              .mapToObj(lane -> finished(rules[lane], 0, power.get(lane)))
              .toList();
    }

    List<Solution> solutions() {
      return solutions;
    }

    /**
     * The same maps under nearby signals, starting from this solution. Only the response to the
     * change, M dz = −δM z, is solved, so differences are as good as the relative tolerance however
     * small the change is.
     *
     * @return for each of the signals, the solution for each map
     */
    List<List<Solution>> nearby(List<SpectrumMatrix> changed, Tolerance tolerance) {
      if (changed.isEmpty()) {
        return List.of();
      }
      // Rounding moves a response by only 1e-7 of itself, as long as it starts from what is
      // rounded.
      List<float[]> centre = Objects.requireNonNullElseGet(saved, solution::newRounded);
      saved = centre;
      solution.roundInto(centre);
      List<SpectrumMatrix> rounded = solution.power(signals.size());
      List<List<Solution>> moved = new ArrayList<>();
      for (SpectrumMatrix signal : changed) {
        moved.add(respond(signal, rounded, tolerance));
        solution.restore(centre);
      }
      return moved;
    }

    /** Yᵀz of one lane. */
    Modes modes(int lane) {
      return solution.lane(lane);
    }

    private List<Solution> respond(
        SpectrumMatrix signal, List<SpectrumMatrix> before, Tolerance tolerance) {
      List<SpectrumMatrix> losses = signals.stream().map(own -> own.minus(signal)).toList();
      synthesis.modes().set(solution);
      synthesis.modes().filter(new SpectrumBatch(losses, width));
      synthesis.synthesize(residual);
      ChiSquaredRule[] response = new ChiSquaredRule[width];
      Arrays.setAll(response, lane -> new ChiSquaredRule(tolerance, rules[lane].lowestRitz()));
      iterate(SpectrumBatch.of(signal, width), preconditioner, response);
      List<SpectrumMatrix> after = solution.power(signals.size());
      List<Solution> moved = new ArrayList<>();
      for (int lane = 0; lane < signals.size(); lane++) {
        Solution centre = solutions.get(lane);
        moved.add(
            finished(
                response[lane],
                centre.chiSquared() + losses.get(lane).contract(centre.power()),
                centre.power().plus(after.get(lane).minus(before.get(lane)))));
      }
      return moved;
    }
  }

  /**
   * Draws as many of some realizations as the workspace holds, which is a few batches.
   *
   * @return the first of the maps, each as a function of the value; they last until the next solve
   */
  List<IntToDoubleFunction> draw(Realizations source, int[] maps, SpectrumMatrix signal) {
    // Further terms of the noise are drawn in the last of the vectors.
    List<double[]> room =
        observation.noise().terms().isEmpty()
            ? List.of(residual, direction, product)
            : List.of(residual, direction);
    List<IntToDoubleFunction> drawn = new ArrayList<>();
    for (double[] batch : room) {
      int[] some = Arrays.stream(maps).skip(drawn.size()).limit(width).toArray();
      if (some.length > 0) {
        source.fill(
            some,
            Collections.nCopies(some.length, signal),
            batch,
            new NoiseTerm.Scratch(synthesis, product));
        IntStream.range(0, some.length)
            .forEach(lane -> drawn.add(value -> batch[value * width + lane]));
      }
    }
    return drawn;
  }

  /** Iterates under one signal, on the batch that {@code fill} writes, until every lane is done. */
  void run(
      Consumer<double[]> fill,
      SpectrumMatrix signal,
      ProjectedPreconditioner<?> preconditioner,
      StoppingRule[] rules) {
    fill.accept(residual);
    iterate(SpectrumBatch.of(signal, width), preconditioner, rules);
  }

  private void iterate(
      SpectrumBatch signals, ProjectedPreconditioner<?> preconditioner, StoppingRule[] rules) {
    double[] diagonal = operator.diagonal();
    double[] alpha = new double[width];
    double[] beta = new double[width];
    int overlapCount = preconditioner.templateCount() * width;
    double[] overlaps =
        values.run(
            overlapCount,
            (from, to, sums) -> {
              Arrays.fill(direction, from * width, to * width, 0);
              Arrays.fill(product, from * width, to * width, 0);
              preconditioner.addOverlaps(kernels, residual, sums, from, to);
            });
    while (true) {
      double[] norms = preconditioner.apply(residual, overlaps, product, lanes);
      Arrays.setAll(beta, lane -> rules[lane].observe(norms[lane]));
      long going = Arrays.stream(rules).filter(rule -> !rule.isDone()).count();
      if (going == 0) {
        return;
      }
      IterationTally.add(going);
      double[] ofDiagonal =
          values.run(
              width,
              (from, to, sums) -> kernels.turn(direction, product, beta, diagonal, sums, from, to));
      double[] ofRest = operator.begin(direction, signals, product);
      Arrays.setAll(alpha, lane -> rules[lane].step(ofDiagonal[lane] + ofRest[lane]));
      operator.finish(signals, product, solution, alpha);
      overlaps =
          values.run(
              overlapCount,
              (from, to, sums) -> {
                kernels.descend(residual, product, direction, alpha, diagonal, from, to);
                Arrays.fill(product, from * width, to * width, 0);
                preconditioner.addOverlaps(kernels, residual, sums, from, to);
              });
    }
  }

  private static Solution finished(
      ChiSquaredRule rule, double startingChiSquared, SpectrumMatrix power) {
    return new Solution(
        startingChiSquared + rule.gained(), rule.error(), power, rule.errorByIteration());
  }
}
