package org.skylike.core.signal;

/** The plain twin of {@link VectorEntryKernels}. */
record ScalarEntryKernels(int width) implements EntryKernels {
  @Override
  public void chords(double[] x, double[] y, double[] z, int site, double scale, double[] chords) {
    for (int j = 0; j <= site; j++) {
      double dx = x[j] - x[site];
      double dy = y[j] - y[site];
      double dz = z[j] - z[site];
      chords[j] = scale * Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
  }

  @Override
  public void interpolate(
      double[] cubics, double[] positions, int count, double[] matrix, int at, int step) {
    if (width == 1) {
      // A constant width spares most checks of the indices.
      for (int j = 0; j < count; j++) {
        matrix[at + j * step] = CorrelationTable.value(cubics, 1, positions[j], 0);
      }
      return;
    }
    for (int lane = 0; lane < width; lane++) {
      for (int j = 0; j < count; j++) {
        matrix[at + j * step + lane] = CorrelationTable.value(cubics, width, positions[j], lane);
      }
    }
  }

  @Override
  public void clear(int count, double[] matrix, int at, int step) {
    for (int lane = 0; lane < width; lane++) {
      for (int j = 0; j < count; j++) {
        matrix[at + j * step + lane] = 0;
      }
    }
  }

  @Override
  public void addInterpolated(
      double[] cubics,
      double[] positions,
      double[] weights,
      int count,
      double[] matrix,
      int at,
      int step) {
    if (width == 1) {
      for (int j = 0; j < count; j++) {
        matrix[at + j * step] += weights[j] * CorrelationTable.value(cubics, 1, positions[j], 0);
      }
      return;
    }
    for (int lane = 0; lane < width; lane++) {
      for (int j = 0; j < count; j++) {
        matrix[at + j * step + lane] +=
            weights[j] * CorrelationTable.value(cubics, width, positions[j], lane);
      }
    }
  }

  @Override
  public void add(double[] numbers, int from, int count, double[] matrix, int at, int step) {
    for (int lane = 0; lane < width; lane++) {
      for (int j = 0; j < count; j++) {
        matrix[at + j * step + lane] += numbers[from + j];
      }
    }
  }
}
