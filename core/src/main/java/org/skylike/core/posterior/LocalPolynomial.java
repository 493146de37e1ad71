package org.skylike.core.posterior;

/**
 * Interpolates evenly spaced values with a polynomial through the smoothest run of nodes around the
 * point, as essentially non-oscillatory schemes do. A likelihood can rise by thousands at the edge
 * of its grid, and a spline would carry that to the peak.
 */
final class LocalPolynomial {
  private LocalPolynomial() {}

  /**
   * The value between nodes.
   *
   * @param position in node spacings from the first node
   * @param nodes how many to use, at most all
   */
  static double at(double[] values, double position, int nodes) {
    int cell = Math.max(0, Math.min(values.length - 2, (int) position));
    double within = position - cell;
    double chord = values[cell] + within * (values[cell + 1] - values[cell]);
    double sum = chord;
    double basis = within * (within - 1);
    int first = cell;
    for (int order = 2; order < nodes; order++) {
      basis /= order;
      double left = difference(values, first - 1, order);
      double right = difference(values, first, order);
      if (Math.abs(left) < Math.abs(right)) {
        first--;
        sum += basis * left;
        basis *= position - first;
      } else {
        sum += basis * right;
        basis *= position - (first + order);
      }
    }
    // A convex function lies above its neighbouring secants, and a concave one above its chord.
    double secants = Double.NEGATIVE_INFINITY;
    if (cell > 0) {
      secants = values[cell] + within * (values[cell] - values[cell - 1]);
    }
    if (cell + 2 < values.length) {
      secants =
          Math.max(
              secants, values[cell + 1] - (1 - within) * (values[cell + 2] - values[cell + 1]));
    }
    return Math.max(sum, Math.min(chord, secants));
  }

  /** The forward difference of an order from a node; infinite if it would leave the grid. */
  private static double difference(double[] values, int first, int order) {
    if (first < 0 || first + order >= values.length) {
      return Double.POSITIVE_INFINITY;
    }
    double sum = 0;
    int binomial = 1;
    for (int k = 0; k <= order; k++) {
      sum += binomial * values[first + order - k];
      binomial = -binomial * (order - k) / (k + 1);
    }
    return sum;
  }
}
