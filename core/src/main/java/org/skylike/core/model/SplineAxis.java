package org.skylike.core.model;

import java.util.Arrays;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.LUDecomposition;
import org.skylike.core.linalg.Vectors;

/**
 * The not-a-knot cubic spline through some nodes, as a weight for each node's value. Two nodes give
 * a line and three a parabola. (A natural spline would force the curvature to zero at the ends.)
 */
final class SplineAxis {
  private final double[] nodes;
  private final boolean logarithmic;
  private final double[] knots;

  /** The second derivative at each knot, as weights of the values. */
  private final double[][] curvature;

  /** Makes a spline in x, or in ln x if it is logarithmic, through increasing nodes. */
  SplineAxis(double[] nodes, boolean logarithmic) {
    this.nodes = nodes;
    this.logarithmic = logarithmic;
    this.knots = Arrays.stream(nodes).map(this::coordinate).toArray();
    this.curvature = nodes.length == 2 ? new double[2][2] : curvature(knots);
  }

  int size() {
    return nodes.length;
  }

  int indexOf(double node) {
    return Arrays.binarySearch(nodes, node);
  }

  /** At a node, all weights but one are exactly zero. */
  double[] weights(double x) {
    int found = indexOf(x);
    int left = Math.max(0, Math.min(found >= 0 ? found : -found - 2, size() - 2));
    double width = knots[left + 1] - knots[left];
    double b = (coordinate(x) - knots[left]) / width;
    double a = 1 - b;
    double[] weights = new double[size()];
    weights[left] = a;
    weights[left + 1] = b;
    Vectors.addScaled(weights, (a * a * a - a) * width * width / 6, curvature[left]);
    Vectors.addScaled(weights, (b * b * b - b) * width * width / 6, curvature[left + 1]);
    return weights;
  }

  // From 0 to 1, so that the solver's thresholds do not depend on the parameter's unit.
  private double coordinate(double x) {
    double first = nodes[0];
    double last = nodes[nodes.length - 1];
    return logarithmic
        ? Math.log(x / first) / Math.log(last / first)
        : (x - first) / (last - first);
  }

  private static double[][] curvature(double[] x) {
    int n = x.length;
    double[][] system = new double[n][n];
    double[][] differences = new double[n][n];
    for (int i = 1; i < n - 1; i++) {
      double before = x[i] - x[i - 1];
      double after = x[i + 1] - x[i];
      system[i][i - 1] = before / 6;
      system[i][i] = (before + after) / 3;
      system[i][i + 1] = after / 6;
      differences[i][i - 1] = 1 / before;
      differences[i][i] = -1 / before - 1 / after;
      differences[i][i + 1] = 1 / after;
    }
    endCondition(system[0], x, 0, 1);
    endCondition(system[n - 1], x, n - 1, -1);
    return new LUDecomposition(new Array2DRowRealMatrix(system, false), 0)
        .getSolver()
        .solve(new Array2DRowRealMatrix(differences, false))
        .getData();
  }

  /** The third derivative is the same in the last two intervals; zero if there are only two. */
  private static void endCondition(double[] row, double[] x, int end, int inward) {
    int next = end + inward;
    double ratio = x.length == 3 ? 0 : (x[next] - x[end]) / (x[next + inward] - x[next]);
    row[end] = 1;
    row[next] = -1 - ratio;
    row[next + inward] = ratio;
  }
}
