package org.skylike.core.fit;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.skylike.core.linalg.Matrices;

/**
 * Points around a centre from which central differences give a function's gradient. At an edge of
 * the model the points move inwards, and the gradient is carried back to the centre.
 */
final class Stencil {
  /** The spacing, in units of an axis. */
  static final double STEP = 0.1;

  private final int dimension;

  private final RealMatrix perAxis;
  private final RealVector shift;
  private final List<double[]> points = new ArrayList<>();

  /**
   * Lays out the points.
   *
   * @param axes as {@link Domain#axes}
   */
  Stencil(Domain domain, double[] centre, double[][] axes) {
    dimension = centre.length;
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
  }

  List<double[]> points() {
    return points;
  }

  /** The gradient at the centre, from a function's values at {@link #points}. */
  RealVector gradient(double[] values) {
    RealVector slopes = new ArrayRealVector(dimension);
    for (int a = 0; a < dimension; a++) {
      double ahead = values[2 * a + 1] - values[0];
      double behind = values[2 * a + 2] - values[0];
      slopes.setEntry(a, (ahead - behind) / 2 - shift.getEntry(a) * (ahead + behind));
    }
    return perAxis.operate(slopes);
  }

  private void addPair(Domain domain, RealVector middle, RealVector step) {
    points.add(domain.clamp(middle.add(step).toArray()));
    points.add(domain.clamp(middle.subtract(step).toArray()));
  }
}
