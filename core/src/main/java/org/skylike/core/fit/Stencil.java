package org.skylike.core.fit;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.skylike.core.linalg.Matrices;

/**
 * Points around a centre from which central differences give a function's gradient and Hessian. At
 * an edge of the model the points move inwards, and the gradient is carried back to the centre.
 */
final class Stencil {
  /** The spacing, in units of an axis. */
  static final double STEP = 0.1;

  private final int dimension;
  private final boolean corners;
  private final RealMatrix perAxis;
  private final RealVector shift;
  private final List<double[]> points = new ArrayList<>();

  /**
   * Lays out the points.
   *
   * @param axes as {@link Domain#axes}
   * @param corners whether to add the points for mixed derivatives, which are otherwise zero
   */
  Stencil(Domain domain, double[] centre, double[][] axes, boolean corners) {
    dimension = centre.length;
    this.corners = corners;
    RealMatrix steps = Matrices.of(axes).scalarMultiply(STEP);
    perAxis = Matrices.inverseOfSteps(steps);
    shift = new ArrayRealVector(dimension);
    RealVector origin = new ArrayRealVector(centre);
    for (int a = 0; a < dimension; a++) {
      if (!domain.contains(origin.subtract(steps.getRowVector(a)).toArray())) {
        shift.setEntry(a, 1);
      } else if (!domain.contains(origin.add(steps.getRowVector(a)).toArray())) {
        shift.setEntry(a, -1);
      }
    }
    RealVector middle = origin.add(steps.preMultiply(shift));
    points.add(middle.toArray());
    for (int a = 0; a < dimension; a++) {
      addPair(domain, middle, steps.getRowVector(a));
    }
    for (int a = 0; corners && a < dimension; a++) {
      for (int b = 0; b < a; b++) {
        addPair(domain, middle, steps.getRowVector(a).add(steps.getRowVector(b)));
      }
    }
  }

  List<double[]> points() {
    return points;
  }

  /** The gradient at the centre, from a function's values at {@link #points}. */
  RealVector gradient(double[] values) {
    RealVector slopes = new ArrayRealVector(dimension);
    for (int a = 0; a < dimension; a++) {
      slopes.setEntry(a, (values[2 * a + 1] - values[2 * a + 2]) / 2);
    }
    return perAxis.operate(slopes.subtract(bends(values).operate(shift)));
  }

  RealMatrix hessian(double[] values) {
    return Matrices.sandwich(perAxis, bends(values));
  }

  private RealMatrix bends(double[] values) {
    RealMatrix bends = MatrixUtils.createRealMatrix(dimension, dimension);
    for (int a = 0; a < dimension; a++) {
      bends.setEntry(a, a, bend(values, a));
    }
    int pair = dimension;
    for (int a = 0; corners && a < dimension; a++) {
      for (int b = 0; b < a; b++) {
        double mixed = (bend(values, pair++) - bend(values, a) - bend(values, b)) / 2;
        bends.setEntry(a, b, mixed);
        bends.setEntry(b, a, mixed);
      }
    }
    return bends;
  }

  private static double bend(double[] values, int pair) {
    return (values[2 * pair + 1] - values[0]) + (values[2 * pair + 2] - values[0]);
  }

  private void addPair(Domain domain, RealVector middle, RealVector step) {
    points.add(domain.clamp(middle.add(step).toArray()));
    points.add(domain.clamp(middle.subtract(step).toArray()));
  }
}
