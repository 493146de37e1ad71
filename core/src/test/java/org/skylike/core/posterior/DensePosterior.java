package org.skylike.core.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MultidimensionalCounter;
import org.skylike.core.Textbook;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FreeParameter;

/** A posterior within finite bounds, summed over a grid. */
final class DensePosterior {
  /** The cells of a parameter that starts at zero grow as this power, to follow its long tail. */
  private static final int CROWDING = 3;

  private final List<FreeParameter> free;
  private final int cells;
  private final double[][] weights;

  DensePosterior(List<FreeParameter> free, int cells, ToDoubleFunction<double[]> deviance) {
    this.free = free;
    this.cells = cells;
    weights = new double[free.size()][cells];
    MultidimensionalCounter grid =
        new MultidimensionalCounter(free.stream().mapToInt(unused -> cells).toArray());
    double[] logs = new double[grid.getSize()];
    Arrays.parallelSetAll(
        logs,
        n -> {
          int[] cell = grid.getCounts(n);
          double[] point = new double[cell.length];
          double volume = 1;
          for (int i = 0; i < cell.length; i++) {
            point[i] = at(i, cell[i] + 0.5);
            volume *= Math.pow(cell[i] + 0.5, power(i) - 1);
          }
          return Math.log(volume) - deviance.applyAsDouble(point) / 2;
        });
    double highest = StatUtils.max(logs);
    for (int n = 0; n < logs.length; n++) {
      int[] cell = grid.getCounts(n);
      for (int i = 0; i < cell.length; i++) {
        weights[i][cell[i]] += Math.exp(logs[n] - highest);
      }
    }
  }

  /** From textbook matrices, for a temperature map without its monopole and dipole. */
  static DensePosterior of(FitProblem problem, int cells) {
    Observation sky = problem.observation();
    RealVector values = Textbook.withoutTemplates(sky);
    RealMatrix templates = Textbook.templates(sky);
    return new DensePosterior(
        problem.parameters().free(),
        cells,
        point -> {
          RealMatrix matrix = Textbook.covariance(sky, problem.covariance(point));
          return values.dotProduct(Textbook.projectedInverse(matrix, templates).operate(values))
              + Textbook.projectedLogDeterminant(matrix, templates);
        });
  }

  /** The share of the posterior under a value of one parameter. */
  DoubleUnaryOperator shareUnder(int parameter) {
    FreeParameter own = free.get(parameter);
    double[] byCell = weights[parameter];
    return value -> {
      double position =
          cells * Math.pow((value - own.min()) / (own.max() - own.min()), 1.0 / power(parameter));
      int whole = Math.min(cells - 1, (int) position);
      return (Arrays.stream(byCell, 0, whole).sum() + (position - whole) * byCell[whole])
          / StatUtils.sum(byCell);
    };
  }

  private double at(int parameter, double position) {
    FreeParameter own = free.get(parameter);
    return own.min() + (own.max() - own.min()) * Math.pow(position / cells, power(parameter));
  }

  private int power(int parameter) {
    return free.get(parameter).min() == 0 ? CROWDING : 1;
  }
}
