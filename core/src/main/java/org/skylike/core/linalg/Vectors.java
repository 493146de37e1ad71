package org.skylike.core.linalg;

/** Arithmetic on plain arrays, in place and without wrapper objects. */
public final class Vectors {
  private Vectors() {}

  /** Over the length of the first. */
  public static double dot(double[] a, double[] b) {
    return dot(a, 0, b, 0, a.length);
  }

  /** Over {@code count} entries of each, from the given places on. */
  public static double dot(double[] a, int aFrom, double[] b, int bFrom, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += a[aFrom + i] * b[bFrom + i];
    }
    return sum;
  }

  /** The length of a vector without the zeros at its end. */
  public static int usedLength(double[] vector) {
    int length = vector.length;
    while (length > 0 && vector[length - 1] == 0) {
      length--;
    }
    return length;
  }

  /** xᵀA x. */
  public static double quadratic(double[][] matrix, double[] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * dot(matrix[i], x);
    }
    return sum;
  }

  /** target += factor · source. */
  public static void addScaled(double[] target, double factor, double[] source) {
    for (int i = 0; i < target.length; i++) {
      target[i] += factor * source[i];
    }
  }
}
