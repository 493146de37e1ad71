package org.skylike.core.reference;

import java.util.Arrays;
import java.util.List;
import org.skylike.core.signal.CorrelationTable;
import org.skylike.core.signal.Jacobi;
import org.skylike.core.signal.Knots;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.sphere.PixelSet;

/** Rows of Y S Yᵀ, each computed when asked for, in O(N) time and memory. Immutable. */
final class SignalRows {
  private final Knots knots;
  private final CorrelationTable table;
  private final double[][] axes;

  SignalRows(PixelSet pixels, SpectrumMatrix signal) {
    knots = Knots.exact(signal.lmax());
    table = new CorrelationTable(List.of(signal.get(0, 0)), knots, Jacobi.SCALAR);
    double[] xyz = pixels.directions();
    axes = new double[3][pixels.size()];
    for (int axis = 0; axis < 3; axis++) {
      int offset = axis;
      Arrays.setAll(axes[axis], pixel -> xyz[3 * pixel + offset]);
    }
  }

  /** Overwrites {@code row} with the covariance of one pixel with each of the others. */
  void fill(int pixel, double[] row) {
    double[] x = axes[0];
    double[] y = axes[1];
    double[] z = axes[2];
    double x0 = x[pixel];
    double y0 = y[pixel];
    double z0 = z[pixel];
    for (int i = 0; i < row.length; i++) {
      row[i] = (x[i] - x0) * (x[i] - x0) + (y[i] - y0) * (y[i] - y0) + (z[i] - z0) * (z[i] - z0);
    }
    for (int i = 0; i < row.length; i++) {
      row[i] = table.value(knots.position(row[i]), 0);
    }
  }
}
