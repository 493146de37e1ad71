package org.skylike.core.model;

import java.util.function.UnaryOperator;
import org.skylike.core.linalg.Vectors;

/**
 * A vector function: a sum of products of Legendre polynomials, one factor for each axis of a box.
 *
 * @param degrees by term and axis
 * @param coefficients by term and component
 */
record Polynomial(Box box, int[][] degrees, double[][] coefficients)
    implements UnaryOperator<double[]> {
  @Override
  public double[] apply(double[] point) {
    double[] scaled = box.scale(point);
    double[] sum = new double[coefficients[0].length];
    // The small terms first, which keeps the rounding of the sum near that of its last addition.
    for (int k = degrees.length - 1; k >= 0; k--) {
      Vectors.addScaled(sum, term(degrees[k], scaled), coefficients[k]);
    }
    return sum;
  }

  static double term(int[] degrees, double[] scaled) {
    double product = 1;
    for (int axis = 0; axis < degrees.length; axis++) {
      double previous = 0;
      double current = 1;
      for (int n = 0; n < degrees[axis]; n++) {
        double next = ((2 * n + 1) * scaled[axis] * current - n * previous) / (n + 1);
        previous = current;
        current = next;
      }
      product *= current;
    }
    return product;
  }
}
