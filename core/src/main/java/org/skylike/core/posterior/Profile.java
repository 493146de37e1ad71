package org.skylike.core.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.fit.Edge;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.linalg.Matrices;

/** The least of a function like −2 ln L over the other parameters, while some are held. */
final class Profile {
  private static final int MOST_STEPS = 40;

  /** A gain in −2 ln L that is not worth another step. */
  private static final double NEGLIGIBLE = 0.005;

  /** Of differences, in conditional errors. */
  private static final double STEP = 1e-3;

  /** The weights of the barrier in turn. The last is about what it costs of −2 ln L. */
  private static final double[] BARRIERS = {0.3, 0.03, 0.003};

  /** The share of the way inwards at which a descent behind a barrier starts. */
  private static final double CLEARANCE = 0.01;

  private final Optional<Edge> edge;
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
    edge = Edge.of(fit.space(), others);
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
    double[] plain = descend(point, MathArrays.scale(2, ofGaussian), 0);
    if (edge.isEmpty()) {
      return plain;
    }
    // That descent stops where it meets a curved edge; a barrier lets it slide along.
    double[] inside = edge.get().inward(edge.get().pulledIn(plain), CLEARANCE);
    if (!Double.isFinite(objective(inside, 1))) {
      return plain;
    }
    for (double weight : BARRIERS) {
      inside = descend(inside, slopeAt(inside), weight);
    }
    return function.applyAsDouble(plain) <= function.applyAsDouble(inside) ? plain : inside;
  }

  private double[] descend(double[] start, double[] firstSlope, double weight) {
    double[] point = start;
    double[] slope = firstSlope;
    double value = objective(point, weight);
    for (int step = 0; step < MOST_STEPS; step++) {
      point = bestAlong(point, newtonStep(point, slope, weight), value, weight);
      double before = value;
      value = objective(point, weight);
      if (step > 0 && !(before - value > (weight == 0 ? NEGLIGIBLE : NEGLIGIBLE * weight))) {
        break;
      }
      slope = slopeAt(point);
    }
    return point;
  }

  private double objective(double[] point, double weight) {
    double value = function.applyAsDouble(point);
    return weight == 0 || !Double.isFinite(value)
        ? value
        : value + edge.orElseThrow().barrier(point, weight).value();
  }

  /** A parameter that presses on its bound stays there, as does one without a slope. */
  private double[] newtonStep(double[] point, double[] ofFunction, double weight) {
    Edge.Barrier barrier = weight == 0 ? null : edge.orElseThrow().barrier(point, weight);
    double[] slope =
        barrier == null ? ofFunction : MathArrays.ebeAdd(ofFunction, barrier.gradient());
    int[] free =
        Arrays.stream(others)
            .filter(i -> Double.isFinite(slope[i]))
            .filter(
                i -> point[i] != (slope[i] > 0 ? fit.parameter(i).min() : fit.parameter(i).max()))
            .toArray();
    double[] step = new double[point.length];
    if (free.length > 0) {
      RealMatrix inverse =
          barrier == null
              ? inverses.computeIfAbsent(
                  Arrays.stream(free).boxed().toList(),
                  unused -> Matrices.inverse(precision.getSubMatrix(free, free)))
              : Matrices.inverse(
                  precision.add(barrier.hessian().scalarMultiply(0.5)).getSubMatrix(free, free));
      double[] moves =
          inverse.operate(Arrays.stream(free).mapToDouble(i -> -slope[i] / 2).toArray());
      for (int k = 0; k < free.length; k++) {
        step[free[k]] = moves[k];
      }
    }
    return step;
  }

  /** The curvature at the maximum may be far off here, so the step is doubled or halved. */
  private double[] bestAlong(double[] point, double[] step, double value, double weight) {
    double length = 1;
    double best = objective(moved(point, step, length), weight);
    while (!(best < value) && length > 1e-3) {
      length /= 4;
      best = objective(moved(point, step, length), weight);
    }
    if (!(best < value)) {
      return point;
    }
    for (double further = objective(moved(point, step, 2 * length), weight);
        further < best;
        further = objective(moved(point, step, 2 * length), weight)) {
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

  /** Not finite for a parameter that has no room on either side. */
  private double[] slopeAt(double[] point) {
    double value = function.applyAsDouble(point);
    double[] slope = new double[point.length];
    for (int i : others) {
      FreeParameter own = fit.parameter(i);
      double step = STEP * Math.min(own.max() - own.min(), 1 / Math.sqrt(precision.getEntry(i, i)));
      slope[i] = Double.NaN;
      for (double change : new double[] {step, -step}) {
        double[] moved = point.clone();
        moved[i] += change;
        if (!Double.isFinite(slope[i]) && moved[i] >= own.min() && moved[i] <= own.max()) {
          slope[i] = (function.applyAsDouble(moved) - value) / change;
        }
      }
    }
    return slope;
  }
}
