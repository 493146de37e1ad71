package org.skylike.core.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.linalg.Matrices;
import org.skylike.core.model.ModelParameter;

/**
 * Where the model is defined, and how large its free parameters are. Grids may cross a user's
 * bounds, but never leave this.
 */
final class Domain {
  /** Parameters this many σ from an edge keep their own axis, so that every step has room. */
  private static final double EDGE = 0.25;

  /** Near the cube root of the precision, which balances rounding against truncation. */
  private static final double DIFFERENCE_STEP = 1e-5;

  /** So often a step may be halved to find room beside a curved edge. */
  static final int MOST_HALVINGS = 20;

  /** Where an edge leaves no room at all, slopes are taken this share of the way inwards. */
  private static final double ASIDE = 1e-6;

  private final Optional<Edge> edge;
  private final ParameterSpace space;
  private final List<ModelParameter> parameters;

  Domain(ParameterSpace space) {
    this.space = space;
    edge = Edge.of(space);
    parameters =
        space.names().stream()
            .flatMap(name -> space.model().parameters().stream().filter(p -> p.name().equals(name)))
            .toList();
  }

  boolean contains(double[] point) {
    for (int i = 0; i < point.length; i++) {
      if (point[i] < parameters.get(i).min() || point[i] > parameters.get(i).max()) {
        return false;
      }
    }
    return edge.isEmpty() || edge.get().allows(point);
  }

  Optional<Edge> edge() {
    return edge;
  }

  /**
   * The point a step ahead, or else behind; the step is shortened if neither is inside. Where there
   * is no room it is a point that the model refuses, with its reason.
   */
  double[] beside(double[] point, double[] step) {
    for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
      for (int sign : new int[] {1, -1}) {
        double[] moved =
            MathArrays.ebeAdd(point, MathArrays.scale(Math.scalb((double) sign, -halvings), step));
        if (contains(moved)) {
          return moved;
        }
      }
    }
    return MathArrays.ebeSubtract(point, step);
  }

  /** Undoes what rounding carried over an edge. */
  double[] clamp(double[] point) {
    double[] inside = new double[point.length];
    Arrays.setAll(
        inside,
        i -> Math.max(parameters.get(i).min(), Math.min(parameters.get(i).max(), point[i])));
    return inside;
  }

  /** For each parameter, a change that counts as large near this point. */
  double[] scales(double[] point) {
    double[] scales = new double[point.length];
    for (int i = 0; i < scales.length; i++) {
      ModelParameter parameter = parameters.get(i);
      double halfWidth = (parameter.max() - parameter.min()) / 2;
      double size = Math.max(Math.abs(parameter.standard()), Math.abs(point[i]));
      boolean sizeIsKnown = Double.isInfinite(halfWidth) && parameter.standard() != 0;
      boolean onlyRangeTells = Double.isFinite(halfWidth) && parameter.standard() == 0;
      scales[i] =
          onlyRangeTells ? halfWidth : Math.min(halfWidth, sizeIsKnown ? size : Math.max(size, 1));
    }
    return scales;
  }

  /** Second-order differences, one-sided at an edge; a row for each parameter. */
  double[][] slopes(UnaryOperator<double[]> function, double[] point) {
    double[] scales = scales(point);
    double[] here = function.apply(point);
    double[][] slopes = new double[point.length][];
    for (int i = 0; i < point.length; i++) {
      double longest = DIFFERENCE_STEP * scales[i];
      double step = stepWithin(point, i, longest);
      if (edge.isPresent() && Math.abs(step) < longest / 1000) {
        double[] aside = edge.get().inward(point, ASIDE);
        slopes[i] = slope(function, aside, function.apply(aside), i, stepWithin(aside, i, longest));
      } else {
        slopes[i] = slope(function, point, here, i, step);
      }
    }
    return slopes;
  }

  /** A step that can be taken twice. */
  private double stepWithin(double[] point, int axis, double longest) {
    for (int halvings = 0; halvings < MOST_HALVINGS; halvings++) {
      for (int sign : new int[] {1, -1}) {
        double step = Math.scalb(sign * longest, -halvings);
        if (contains(moved(point, axis, 2 * step))) {
          return step;
        }
      }
    }
    return Math.scalb(longest, -MOST_HALVINGS);
  }

  private double[] slope(
      UnaryOperator<double[]> function, double[] point, double[] here, int axis, double step) {
    boolean central = contains(moved(point, axis, -step));
    double[] ahead = function.apply(moved(point, axis, step));
    double[] other = function.apply(moved(point, axis, central ? -step : 2 * step));
    double[] slope = new double[here.length];
    for (int k = 0; k < here.length; k++) {
      double rise = central ? ahead[k] - other[k] : 4 * (ahead[k] - here[k]) - (other[k] - here[k]);
      slope[k] = rise / (2 * step);
    }
    return slope;
  }

  RealMatrix priorPrecision() {
    return Matrices.diagonal(
        space.free().stream().mapToDouble(FreeParameter::priorPrecision).toArray());
  }

  /** The information with the priors, and enough more to keep every error under its scale. */
  RealMatrix regularised(RealMatrix fisher, double[] point) {
    return floored(fisher.add(priorPrecision()), point);
  }

  /** The same without the priors. */
  RealMatrix floored(RealMatrix information, double[] point) {
    double[] floor = Arrays.stream(scales(point)).map(scale -> 1 / (scale * scale)).toArray();
    return information.add(Matrices.diagonal(floor));
  }

  /** Uncorrelated directions of about 1σ, one in each row, along which a grid is laid. */
  double[][] axes(RealMatrix fisher, double[] point) {
    RealMatrix information = regularised(fisher, point);
    RealMatrix covariance = Matrices.inverse(information);
    for (int i = 0; i < point.length; i++) {
      double reach = EDGE * Math.sqrt(covariance.getEntry(i, i));
      if (!contains(moved(point, i, reach)) || !contains(moved(point, i, -reach))) {
        double own = information.getEntry(i, i);
        information.setRow(i, new double[point.length]);
        information.setColumn(i, new double[point.length]);
        information.setEntry(i, i, own);
      }
    }
    double[][] axes = Matrices.whitener(information).getData();
    for (int i = 0; i < point.length; i++) {
      for (int j = 0; j < point.length; j++) {
        // An exact zero keeps the other axes from nudging a parameter over its edge.
        if (i != j && isAlone(information, i, j)) {
          axes[i][j] = 0;
        }
      }
    }
    return axes;
  }

  private static double[] moved(double[] point, int axis, double step) {
    double[] moved = point.clone();
    moved[axis] += step;
    return moved;
  }

  private static boolean isAlone(RealMatrix information, int first, int second) {
    return Arrays.stream(information.getRow(first)).filter(entry -> entry != 0).count() == 1
        || Arrays.stream(information.getRow(second)).filter(entry -> entry != 0).count() == 1;
  }
}
