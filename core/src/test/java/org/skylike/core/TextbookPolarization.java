package org.skylike.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Stokes;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * The covariance of values of any Stokes parameters as the method page writes it, in complex
 * numbers and with no table.
 */
public final class TextbookPolarization {
  private record Value(Stokes stokes, int field, double[] direction, Complex[] basis) {}

  private TextbookPolarization() {}

  /** Y S Yᵀ. */
  public static RealMatrix covariance(DataLayout layout, SpectrumMatrix signal) {
    List<Value> values = values(layout);
    RealMatrix matrix = MatrixUtils.createRealMatrix(values.size(), values.size());
    for (int i = 0; i < values.size(); i++) {
      for (int j = 0; j <= i; j++) {
        matrix.setEntry(i, j, between(values.get(i), values.get(j), signal));
        matrix.setEntry(j, i, matrix.getEntry(i, j));
      }
    }
    return matrix;
  }

  private static double between(Value one, Value two, SpectrumMatrix s) {
    if (one.stokes() != Stokes.I && two.stokes() == Stokes.I) {
      return between(two, one, s);
    }
    double c = MathArrays.linearCombination(one.direction(), two.direction());
    int a = one.field();
    int b = two.field();
    if (two.stokes() == Stokes.I) {
      return Textbook.correlation(s.get(a, b), c);
    }
    if (one.stokes() == Stokes.I) {
      Complex[] n = Arrays.stream(one.direction()).mapToObj(Complex::new).toArray(Complex[]::new);
      Complex tp =
          squaredDot(n, two.basis(), false)
              .multiply(-0.25)
              .multiply(new Complex(sum(s.get(a, b), 2, 2, c), sum(s.get(a, b + 1), 2, 2, c)));
      return two.stokes() == Stokes.Q ? tp.getReal() : tp.getImaginary();
    }
    double[] ee = s.get(a, b);
    double[] bb = s.get(a + 1, b + 1);
    double[] be = s.get(a + 1, b);
    double[] eb = s.get(a, b + 1);
    Complex conjugated =
        squaredDot(one.basis(), two.basis(), true)
            .multiply(
                new Complex(
                    sum(ee, 0, 4, c) + sum(bb, 0, 4, c), sum(be, 0, 4, c) - sum(eb, 0, 4, c)));
    Complex plain =
        squaredDot(one.basis(), two.basis(), false)
            .multiply(
                new Complex(
                    sum(ee, 4, 0, c) - sum(bb, 4, 0, c), sum(be, 4, 0, c) + sum(eb, 4, 0, c)));
    return switch (one.stokes() + "" + two.stokes()) {
          case "QQ" -> conjugated.add(plain).getReal();
          case "UU" -> conjugated.subtract(plain).getReal();
          case "UQ" -> conjugated.add(plain).getImaginary();
          default -> plain.subtract(conjugated).getImaginary();
        }
        / 8;
  }

  /** Σ w_ℓ S_ℓ P^(a,b)_(ℓ−2)(x), with the root that temperature against polarisation has. */
  private static double sum(double[] spectrum, int a, int b, double x) {
    double before = 0;
    double now = 1;
    double sum = 0;
    for (int l = 2; l < spectrum.length; l++) {
      double root = a == b ? Math.sqrt((l + 2.0) * (l + 1) / (l * (l - 1))) : 1;
      sum += (2 * l + 1) / (4 * Math.PI) * spectrum[l] * root * now;
      double n = l - 1;
      double t = 2 * n + a + b;
      double next =
          ((t - 1) * (t * (t - 2) * x + a * a - b * b) * now
                  - 2 * (n + a - 1) * (n + b - 1) * t * before)
              / (2 * n * (n + a + b) * (t - 2));
      before = now;
      now = next;
    }
    return sum;
  }

  private static Complex squaredDot(Complex[] first, Complex[] second, boolean conjugate) {
    Complex dot = Complex.ZERO;
    for (int axis = 0; axis < 3; axis++) {
      dot = dot.add(first[axis].multiply(conjugate ? second[axis].conjugate() : second[axis]));
    }
    return dot.multiply(dot);
  }

  private static List<Value> values(DataLayout layout) {
    List<Value> values = new ArrayList<>();
    for (int s = 0; s < layout.fields(); s++) {
      Segment segment = layout.segment(s);
      double[] xyz = segment.pixels().directions();
      for (int at = 0; at < xyz.length; at += 3) {
        double theta = Math.acos(xyz[at + 2]);
        double phi = Math.atan2(xyz[at + 1], xyz[at]);
        Complex[] basis = {
          new Complex(Math.cos(theta) * Math.cos(phi), -Math.sin(phi)),
          new Complex(Math.cos(theta) * Math.sin(phi), Math.cos(phi)),
          new Complex(-Math.sin(theta))
        };
        int field = segment.stokes() == Stokes.U ? s - 1 : s;
        values.add(new Value(segment.stokes(), field, Arrays.copyOfRange(xyz, at, at + 3), basis));
      }
    }
    return values;
  }
}
