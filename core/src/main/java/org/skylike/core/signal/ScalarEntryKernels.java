package org.skylike.core.signal;

/** The plain twin of {@link VectorEntryKernels}. */
record ScalarEntryKernels(int width) implements EntryKernels {
  @Override
  public void interpolate(
      double[] cubics, double[] positions, int count, double[] matrix, int at, int step) {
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
