package org.skylike.core.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.linalg.Matrices;

/** The least of a function like −2 ln L over the other parameters, while some are held. */
final class Profile {
  private static final int MOST_STEPS = 40;

  /** A gain in −2 ln L that is not worth another step. */
  private static final double NEGLIGIBLE = 0.005;

  /** Of differences, in conditional errors. */
  private static final double STEP = 1e-3;

  private final BestFit fit;
  private final ToDoubleFunction<double[]> function;
  private final int[] held;
  private final int[] others;
  private final RealMatrix precision;
  private final Map<List<Integer>, RealMatrix> inverses = new ConcurrentHashMap<>();

  Profile(BestFit fit, ToDoubleFunction<double[]> function, int... held) {
    this.fit = fit;
    this.function = function;
    this.held = held;
    others =
        Arrays.stream(fit.constrained())
            .filter(i -> IntStream.of(held).noneMatch(h -> h == i))
            .toArray();
    precision = Matrices.of(fit.precision());
  }

  /** The point at which it is least, where the held parameters have these values. Thread safe. */
  double[] bestPoint(double... values) {
    double[] point = fit.point().clone();
    for (int k = 0; k < held.length; k++) {
      point[held[k]] = values[k];
    }
    if (others.length == 0) {
      return point;
    }
    double[] ofGaussian = precision.operate(MathArrays.ebeSubtract(point, fit.point()));
    double[] slope = MathArrays.scale(2, ofGaussian);
    double value = function.applyAsDouble(point);
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] next = bestAlong(point, newtonStep(point, slope), value);
      double gain = value - function.applyAsDouble(next);
      point = next;
      value = function.applyAsDouble(point);
      if (step > 0 && !(gain > NEGLIGIBLE)) {
        break;
      }
      slope = slopeAt(point, value);
    }
    return point;
  }

  /** A parameter that presses on its bound stays there. */
  private double[] newtonStep(double[] point, double[] slope) {
    int[] free =
        Arrays.stream(others)
            .filter(
                i -> point[i] != (slope[i] > 0 ? fit.parameter(i).min() : fit.parameter(i).max()))
            .toArray();
    double[] step = new double[point.length];
    if (free.length > 0) {
      double[] moves =
          inverses
              .computeIfAbsent(
                  Arrays.stream(free).boxed().toList(),
                  unused -> Matrices.inverse(precision.getSubMatrix(free, free)))
              .operate(Arrays.stream(free).mapToDouble(i -> -slope[i] / 2).toArray());
      for (int k = 0; k < free.length; k++) {
        step[free[k]] = moves[k];
      }
    }
    return step;
  }

  /** The curvature at the maximum may be far off here, so the step is doubled or halved. */
  private double[] bestAlong(double[] point, double[] step, double value) {
    double length = 1;
    double best = function.applyAsDouble(moved(point, step, length));
    while (!(best < value) && length > 1e-3) {
      length /= 4;
      best = function.applyAsDouble(moved(point, step, length));
    }
    if (!(best < value)) {
      return point;
    }
    for (double further = function.applyAsDouble(moved(point, step, 2 * length));
        further < best;
        further = function.applyAsDouble(moved(point, step, 2 * length))) {
      best = further;
      length *= 2;
    }
    return moved(point, step, length);
  }

  private double[] moved(double[] point, double[] step, double length) {
    double[] moved = new double[point.length];
    Arrays.setAll(
        moved,
        i ->
            Math.max(
                fit.parameter(i).min(),
                Math.min(fit.parameter(i).max(), point[i] + length * step[i])));
    return moved;
  }

  private double[] slopeAt(double[] point, double value) {
    double[] slope = new double[point.length];
    for (int i : others) {
      FreeParameter own = fit.parameter(i);
      double step = STEP * Math.min(own.max() - own.min(), 1 / Math.sqrt(precision.getEntry(i, i)));
      double[] moved = point.clone();
      moved[i] += point[i] + step > own.max() ? -step : step;
      double rise = function.applyAsDouble(moved) - value;
      slope[i] = Double.isFinite(rise) ? rise / (moved[i] - point[i]) : 0;
    }
    return slope;
  }
}
