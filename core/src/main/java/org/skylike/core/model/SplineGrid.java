package org.skylike.core.model;

import java.util.function.UnaryOperator;
import org.skylike.core.linalg.Vectors;

/** The tensor-product spline through samples on a complete grid. */
final class SplineGrid implements UnaryOperator<double[]> {
  private final SplineAxis[] axes;

  /** By node, the last axis varying fastest. */
  private final double[][] values;

  /** Interpolates in ln x along the axes that are marked logarithmic. */
  SplineGrid(Samples grid, boolean[] logarithmic) {
    axes = new SplineAxis[grid.dimension()];
    for (int axis = 0; axis < axes.length; axis++) {
      axes[axis] = new SplineAxis(grid.levels(axis), logarithmic[axis]);
    }
    values = new double[grid.size()][];
    for (int sample = 0; sample < grid.size(); sample++) {
      int node = 0;
      for (int axis = 0; axis < axes.length; axis++) {
        node = node * axes[axis].size() + axes[axis].indexOf(grid.points()[sample][axis]);
      }
      values[node] = grid.values()[sample];
    }
  }

  @Override
  public double[] apply(double[] point) {
    double[][] weights = new double[axes.length][];
    for (int axis = 0; axis < axes.length; axis++) {
      weights[axis] = axes[axis].weights(point[axis]);
    }
    double[] sum = new double[values[0].length];
    accumulate(sum, weights, 0, 0, 1);
    return sum;
  }

  private void accumulate(double[] sum, double[][] weights, int axis, int node, double weight) {
    if (axis == axes.length) {
      Vectors.addScaled(sum, weight, values[node]);
      return;
    }
    double[] along = weights[axis];
    for (int i = 0; i < along.length; i++) {
      if (along[i] != 0) {
        accumulate(sum, weights, axis + 1, node * along.length + i, weight * along[i]);
      }
    }
  }
}
