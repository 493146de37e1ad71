package org.skylike.core.model;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.Arrays;

/**
 * A polynomial and its error, in a form that compresses well.
 *
 * <p>It is stored as big-endian integers: the number of terms, the degrees of each, and then for
 * each component its error and coefficients. Those are multiples of a step, stored as the change
 * from the previous component, which is small because spectra are smooth.
 */
record PackedPolynomial(Polynomial polynomial, double[] error, double step) {
  /** What reading gives back after writing. */
  static PackedPolynomial rounded(Polynomial polynomial, double[] error, double step) {
    double[][] coefficients =
        Arrays.stream(polynomial.coefficients())
            .map(row -> round(row, step))
            .toArray(double[][]::new);
    return new PackedPolynomial(
        new Polynomial(polynomial.box(), polynomial.degrees(), coefficients),
        round(error, step),
        step);
  }

  /** Reads only as far as the components that are asked for. */
  static PackedPolynomial read(DataInputStream in, Box box, int components, double step)
      throws IOException {
    int[][] degrees = new int[in.readInt()][box.min().length];
    for (int[] term : degrees) {
      for (int axis = 0; axis < term.length; axis++) {
        term[axis] = in.readInt();
      }
    }
    var fit =
        new PackedPolynomial(
            new Polynomial(box, degrees, new double[degrees.length][components]),
            new double[components],
            step);
    double[][] rows = fit.rows();
    for (int c = 0; c < components; c++) {
      for (double[] row : rows) {
        row[c] = previous(row, c) + step * in.readInt();
      }
    }
    return fit;
  }

  void write(DataOutputStream out) throws IOException {
    out.writeInt(polynomial.degrees().length);
    for (int[] term : polynomial.degrees()) {
      for (int degree : term) {
        out.writeInt(degree);
      }
    }
    double[][] rows = rows();
    for (int c = 0; c < error.length; c++) {
      for (double[] row : rows) {
        out.writeInt(Math.toIntExact(Math.round((row[c] - previous(row, c)) / step)));
      }
    }
  }

  private double[][] rows() {
    double[][] rows = new double[polynomial.degrees().length + 1][];
    Arrays.setAll(rows, k -> k == 0 ? error : polynomial.coefficients()[k - 1]);
    return rows;
  }

  private static double previous(double[] row, int component) {
    return component == 0 ? 0 : row[component - 1];
  }

  private static double[] round(double[] values, double step) {
    return Arrays.stream(values).map(value -> step * Math.round(value / step)).toArray();
  }
}
