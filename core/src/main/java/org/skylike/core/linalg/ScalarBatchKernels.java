package org.skylike.core.linalg;

/** The plain twin of {@link VectorBatchKernels}. Narrow batches run it, so lanes take turns. */
record ScalarBatchKernels(int width) implements BatchKernels {
  @Override
  public void turn(
      double[] p, double[] z, double[] beta, double[] noise, double[] sums, int from, int to) {
    for (int lane = 0; lane < width; lane++) {
      double sum = sums[lane];
      for (int i = from, k = from * width + lane; i < to; i++, k += width) {
        p[k] = z[k] + beta[lane] * p[k];
        sum += noise[i] * p[k] * p[k];
      }
      sums[lane] = sum;
    }
  }

  @Override
  public void descend(
      double[] r, double[] s, double[] p, double[] alpha, double[] noise, int from, int to) {
    for (int lane = 0; lane < width; lane++) {
      for (int i = from, k = from * width + lane; i < to; i++, k += width) {
        r[k] -= alpha[lane] * (s[k] + noise[i] * p[k]);
      }
    }
  }

  @Override
  public void dotColumn(double[] column, double[] x, double[] sums, int at, int from, int to) {
    for (int lane = 0; lane < width; lane++) {
      double sum = sums[at * width + lane];
      for (int i = from; i < to; i++) {
        sum += column[i] * x[i * width + lane];
      }
      sums[at * width + lane] = sum;
    }
  }

  @Override
  public void subtractPart(
      double[] part, int first, double[] x, double[] amounts, int at, int from, int to) {
    for (int lane = 0; lane < width; lane++) {
      double amount = amounts[at * width + lane];
      for (int i = from; i < to; i++) {
        x[i * width + lane] -= part[i - first] * amount;
      }
    }
  }

  @Override
  public void addScaled(double[] y, double[] x, double[] alpha, int from, int to) {
    for (int lane = 0; lane < width; lane++) {
      for (int i = from, k = from * width + lane; i < to; i++, k += width) {
        y[k] += alpha[lane] * x[k];
      }
    }
  }

  @Override
  public void weighProducts(
      double[] a, double[] b, int at, double[] signals, double factor, int m, double[] sums) {
    for (int l = m * width, k = at * width; l < signals.length; l += width, k += 2 * width) {
      for (int lane = 0; lane < width; lane++) {
        sums[lane] += factor * signals[l + lane] * pairProduct(a, b, k + lane);
      }
    }
  }

  @Override
  public void filter(double[] alm, int from, double[] signals, int m, double[] out, int to) {
    int shift = (to - from) * width;
    for (int l = m * width, k = from * width; l < signals.length; l += width, k += 2 * width) {
      for (int i = 0; i < 2 * width; i++) {
        out[shift + k + i] = signals[l + i % width] * alm[k + i];
      }
    }
  }

  @Override
  public void addFiltered(double[] alm, int from, double[] signals, int m, double[] out, int to) {
    int shift = (to - from) * width;
    for (int l = m * width, k = from * width; l < signals.length; l += width, k += 2 * width) {
      for (int i = 0; i < 2 * width; i++) {
        out[shift + k + i] += signals[l + i % width] * alm[k + i];
      }
    }
  }

  @Override
  public void addProducts(double[] a, double[] b, int at, int m, double[] power) {
    for (int l = m * width, k = at * width; l < power.length; l += width, k += 2 * width) {
      for (int lane = 0; lane < width; lane++) {
        power[l + lane] += pairProduct(a, b, k + lane);
      }
    }
  }

  @Override
  public void addWeighted(double[] weights, double[] x, double[] out, int from, int to) {
    for (int lane = 0; lane < width; lane++) {
      for (int i = from, k = from * width + lane; i < to; i++, k += width) {
        out[k] += weights[i] * x[k];
      }
    }
  }

  @Override
  public void addGathered(
      double[] weights, int[] places, double[] x, double[] out, int from, int to) {
    for (int lane = 0; lane < width; lane++) {
      for (int i = from; i < to; i++) {
        out[i * width + lane] += weights[i] * x[places[i] * width + lane];
      }
    }
  }

  @Override
  public void addScattered(
      double[] weights, int[] places, double[] x, double[] out, int from, int to) {
    for (int lane = 0; lane < width; lane++) {
      for (int i = from; i < to; i++) {
        out[places[i] * width + lane] += weights[i] * x[i * width + lane];
      }
    }
  }

  @Override
  public void dot(double[] x, double[] y, double[] sums, int from, int to) {
    for (int lane = 0; lane < width; lane++) {
      double sum = sums[lane];
      for (int i = from, k = from * width + lane; i < to; i++, k += width) {
        sum += x[k] * y[k];
      }
      sums[lane] = sum;
    }
  }

  private double pairProduct(double[] a, double[] b, int k) {
    return a[k] * b[k] + a[k + width] * b[k + width];
  }
}
