package org.skylike.core.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleConsumer;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.NotConvergedException;
import org.skylike.core.data.Observation;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.solve.Tolerance;

/**
 * Solves M z = Δ as Kogut (1999) does: each step cancels the largest element of the residual r with
 * one row of M, in O(N) time. No row is kept, so memory is O(N) too. Immutable.
 *
 * <p>With templates the matrix is Π M Π, where Π = 1 − T Tᵀ. χ² is taken as Δᵀz + zᵀr, which only
 * rises, and falls short by rᵀM⁻¹r. That is at most rᵀN⁻¹r, on which a solve stops.
 */
public final class LargestResidualSolver {
  /** Sweeps after which the rate of convergence is first trusted. */
  private static final int FIRST_FORECAST = 32;

  private final double[] noise;
  private final double[][] templates;
  private final SignalRows rows;

  /** V, with Π M Π = M − T Vᵀ − V Tᵀ. */
  private final double[][] corrections;

  /**
   * A finished solve.
   *
   * @param error a bound on the error of χ²
   * @param errorBySweep the same after each N steps, and after the last
   */
  public record Result(double[] solution, double chiSquared, double error, double[] errorBySweep) {}

  /**
   * A solver for one signal.
   *
   * @param signal S_ℓ in µK²
   */
  public LargestResidualSolver(
      Observation observation, SpectrumMatrix signal, SingleTransform transform) {
    noise = observation.noise().independent();
    templates = new double[observation.templates().count()][];
    Arrays.setAll(templates, observation.templates()::column);
    rows = new SignalRows(observation.layout().pixels(), signal);
    corrections = new double[templates.length][];
    for (int t = 0; t < corrections.length; t++) {
      double[] column = templates[t];
      double[] product =
          MathArrays.ebeAdd(
              transform.convolve(column, signal), MathArrays.ebeMultiply(noise, column));
      corrections[t] = MathArrays.scale(0.5, MathArrays.ebeAdd(product, project(product)));
    }
  }

  /**
   * Solves for one map.
   *
   * @param tolerance whose iterations count sweeps of N steps
   * @throws NotConvergedException at that limit, or as soon as it is plainly out of reach
   */
  public Result solve(double[] map, Tolerance tolerance) {
    return solve(map, tolerance, chiSquared -> {});
  }

  /** The same, giving χ² to a listener after every step. */
  public Result solve(double[] map, Tolerance tolerance, DoubleConsumer listener) {
    // A second pass removes what rounding leaves of a large monopole.
    double[] residual = project(project(map));
    double[] solution = new double[map.length];
    double[] row = new double[map.length];
    double[] weights = Arrays.stream(noise).map(variance -> 1 / variance).toArray();
    List<Double> errors = new ArrayList<>();
    double chiSquared = 0;
    for (long steps = 0; ; steps++) {
      int largest = 0;
      double size = 0;
      double error = 0;
      for (int i = 0; i < residual.length; i++) {
        double square = residual[i] * residual[i];
        error += square * weights[i];
        if (square > size) {
          size = square;
          largest = i;
        }
      }
      double allowed = tolerance.allowed(chiSquared);
      if (error <= allowed) {
        errors.add(error);
        return new Result(
            project(solution), chiSquared, error, errors.stream().mapToDouble(e -> e).toArray());
      }
      if (steps > 0 && steps % map.length == 0) {
        errors.add(error);
        requireHope(errors, allowed, tolerance.maxIterations());
      }
      fillRow(largest, row);
      double step = residual[largest] / row[largest];
      chiSquared += step * residual[largest];
      solution[largest] += step;
      subtract(residual, step, row);
      listener.accept(chiSquared);
    }
  }

  private void fillRow(int pixel, double[] row) {
    rows.fill(pixel, row);
    row[pixel] += noise[pixel];
    for (int t = 0; t < corrections.length; t++) {
      subtract(row, corrections[t][pixel], templates[t]);
      subtract(row, templates[t][pixel], corrections[t]);
    }
  }

  private double[] project(double[] map) {
    double[] rest = map.clone();
    for (int t = 0; t < templates.length; t++) {
      subtract(rest, MathArrays.linearCombination(templates[t], rest), templates[t]);
    }
    return rest;
  }

  private static void subtract(double[] from, double amount, double[] vector) {
    Vectors.addScaled(from, -amount, vector);
  }

  /** The iteration slows as it goes, so the rate of its later half gives a kind forecast. */
  private void requireHope(List<Double> errors, double allowed, int limit) {
    int sweeps = errors.size();
    double error = errors.get(sweeps - 1);
    double rate = Math.log(errors.get((sweeps - 1) / 2) / error) / (sweeps - (sweeps + 1) / 2);
    boolean hopeless = sweeps >= FIRST_FORECAST && Math.log(error / allowed) > 2 * rate * limit;
    if (sweeps >= limit || hopeless || !Double.isFinite(error)) {
      throw new NotConvergedException(
          String.format(
              Locale.ROOT,
              "The largest-residual solver did not converge: after %d steps per pixel chi2 may be"
                  + " off by %.3g, where %.3g is allowed, and method.max_iterations (%d steps per"
                  + " pixel) is %s. This solver needs a noisy map. Use method.solver: pcg.",
              sweeps,
              error,
              allowed,
              limit,
              sweeps >= limit ? "reached" : "too few at this rate"));
    }
  }
}
