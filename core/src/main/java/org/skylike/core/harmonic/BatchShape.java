package org.skylike.core.harmonic;

import java.util.Arrays;
import java.util.List;

/**
 * The sizes of a transform's arguments.
 *
 * @param slots the coefficients of one field and lane
 * @param values the map values of one lane
 */
record BatchShape(int fields, int slots, long values, int width) {
  /**
   * The kernels may run without bounds checks, so this is their only guard. An index that lies in
   * an array cannot overflow either.
   */
  void check(List<double[]> alm, double[] maps, int firstValue) {
    if (alm.size() != fields) {
      throw new IllegalArgumentException(
          "The transform takes %d arrays of coefficients, not %d".formatted(fields, alm.size()));
    }
    if (firstValue < 0) {
      throw new IllegalArgumentException("The first value cannot be at " + firstValue);
    }
    long coefficients = (long) slots * width;
    long end = (firstValue + values) * width;
    for (double[] field : alm) {
      if (field.length < coefficients || maps.length < end) {
        throw new IllegalArgumentException(
            "A batch needs %d coefficients and %d pixel values, not %d and %d"
                .formatted(coefficients, end, field.length, maps.length));
      }
    }
  }

  /** Zeroes coefficients that have passed {@link #check}. */
  void clear(List<double[]> alm) {
    alm.forEach(field -> Arrays.fill(field, 0, slots * width, 0));
  }
}
