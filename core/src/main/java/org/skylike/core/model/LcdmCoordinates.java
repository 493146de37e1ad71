package org.skylike.core.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Coordinates on the six parameters of ΛCDM, in which a spectrum may be nearer to a polynomial. The
 * reionisation bump moves with Ω_m and with x = τ √ω_m / ω_b, which fixes the redshift of
 * reionisation. The resources store these by ordinal.
 */
enum LcdmCoordinates {
  PLAIN,

  /** ln Ω_m for H0, and ln x for τ. */
  LOG_DEPTH,

  /** ln Ω_m for H0, and ∛x for τ, which goes as √(1 + z). */
  ROOT_DEPTH;

  static final List<ModelParameter> PARAMETERS =
      List.of(
          new ModelParameter("omega_b", 0.022383, 0.0195, 0.0255, false),
          new ModelParameter("omega_cdm", 0.120108, 0.10, 0.14, false),
          new ModelParameter("H0", 67.32117, 60, 76, false),
          new ModelParameter("n_s", 0.96605, 0.88, 1.05, false),
          new ModelParameter("logA", 3.044784, 2.85, 3.25, false),
          new ModelParameter("tau", 0.054308, 0.02, 0.12, false));

  private static final double OMEGA_NEUTRINO = 0.00064;

  /** ω_m = Ω_m h², with the massive neutrino. */
  static double matter(double[] values) {
    return values[0] + values[1] + OMEGA_NEUTRINO;
  }

  /** Some of the coordinates of a point, whose values start with the six parameters. */
  double[] of(double[] values, List<Integer> axes) {
    double[] all = values.clone();
    if (this != PLAIN) {
      double depth = values[5] * Math.sqrt(matter(values)) / values[0];
      all[2] = Math.log(1e4 * matter(values) / (values[2] * values[2]));
      all[5] = this == LOG_DEPTH ? Math.log(depth) : Math.cbrt(depth);
    }
    return axes.stream().mapToDouble(axis -> all[axis]).toArray();
  }

  /** The box around the parameters' ranges. */
  Box box(List<Integer> axes) {
    return Box.around(
        IntStream.range(0, 1 << PARAMETERS.size())
            .mapToObj(corner -> of(corner(corner), axes))
            .toArray(double[][]::new));
  }

  private static double[] corner(int bits) {
    double[] corner = new double[PARAMETERS.size()];
    Arrays.setAll(
        corner, i -> (bits >> i & 1) == 0 ? PARAMETERS.get(i).min() : PARAMETERS.get(i).max());
    return corner;
  }
}
