package org.skylike.core.fit;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.linalg.Matrices;

/**
 * A round's centre and one short step along each of some axes, from which differences give a
 * function's gradient. The steps are as short as those of the {@link ResponseGrid}, so one side of
 * the centre is enough, even on an edge of the model.
 */
final class Stencil {
  private final List<double[]> points = new ArrayList<>();
  private final RealMatrix steps;

  /**
   * Lays out the points.
   *
   * @param axes as {@link Domain#axes}, or fewer
   */
  Stencil(Domain domain, double[] centre, double[][] axes) {
    points.add(centre);
    double[][] rows = new double[axes.length][];
    for (int a = 0; a < axes.length; a++) {
      points.add(domain.beside(centre, MathArrays.scale(ResponseGrid.STEP, axes[a])));
      rows[a] = MathArrays.ebeSubtract(points.get(a + 1), centre);
    }
    steps = Matrices.of(rows);
  }

  /** That of a round's determinants. */
  static Stencil of(FitContext context, RoundPlan plan) {
    return new Stencil(
        context.domain(), plan.centre(), new ResponseGrid(context, plan).determinantAxes());
  }

  /** One in each row. */
  RealMatrix steps() {
    return steps;
  }

  /** The centre first. */
  List<double[]> points() {
    return points;
  }

  /** The gradient at the centre, if there is an axis for each parameter. */
  RealVector gradient(double[] values) {
    return Matrices.inverseOfSteps(steps).operate(alongSteps(values));
  }

  /** The change along each step, from a function's values at {@link #points}. */
  RealVector alongSteps(double[] values) {
    return new ArrayRealVector(values, 1, values.length - 1).mapSubtract(values[0]);
  }
}
