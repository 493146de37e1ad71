package org.skylike.core.model;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A vector function, known at some points. The arrays are shared, so never modified.
 *
 * @param points by sample and axis; no two are equal, and no axis is constant
 * @param values by sample and component
 */
record Samples(double[][] points, double[][] values) {
  int size() {
    return points.length;
  }

  int dimension() {
    return points[0].length;
  }

  int components() {
    return values[0].length;
  }

  /** The distinct coordinates on an axis, in increasing order. */
  double[] levels(int axis) {
    return Arrays.stream(points).mapToDouble(point -> point[axis]).sorted().distinct().toArray();
  }

  Box box() {
    return Box.around(points);
  }

  /** Whether every combination of levels is a sample. */
  boolean isGrid() {
    double combinations = 1;
    for (int axis = 0; axis < dimension(); axis++) {
      combinations *= levels(axis).length;
    }
    return combinations == size();
  }

  /** The components from one index up to, but not including, another. */
  Samples slice(int from, int to) {
    return new Samples(
        points,
        Arrays.stream(values).map(v -> Arrays.copyOfRange(v, from, to)).toArray(double[][]::new));
  }

  Samples logarithm() {
    return new Samples(
        points,
        Arrays.stream(values)
            .map(v -> Arrays.stream(v).map(Math::log).toArray())
            .toArray(double[][]::new));
  }

  Samples where(IntPredicate keep) {
    int[] kept = IntStream.range(0, size()).filter(keep).toArray();
    return new Samples(
        Arrays.stream(kept).mapToObj(i -> points[i]).toArray(double[][]::new),
        Arrays.stream(kept).mapToObj(i -> values[i]).toArray(double[][]::new));
  }
}
