package org.skylike.core.linalg;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.skylike.core.lanes.Species;

/** {@link BatchKernels} on the Vector API. */
final class VectorBatchKernels implements BatchKernels {
  private static final VectorSpecies<Double> SPECIES = Species.of(MethodHandles.lookup());
  private static final int W = SPECIES.length();

  @Override
  public void turn(
      double[] p, double[] z, double[] beta, double[] noise, double[] sums, int from, int to) {
    DoubleVector kept = load(beta, 0);
    DoubleVector sum = load(sums, 0);
    for (int i = from; i < to; i++) {
      DoubleVector next = load(p, i * W).fma(kept, load(z, i * W));
      next.intoArray(p, i * W);
      sum = next.mul(splat(noise[i])).fma(next, sum);
    }
    sum.intoArray(sums, 0);
  }

  @Override
  public void descend(
      double[] r, double[] s, double[] p, double[] alpha, double[] noise, int from, int to) {
    DoubleVector step = load(alpha, 0).neg();
    for (int i = from; i < to; i++) {
      load(p, i * W)
          .fma(splat(noise[i]), load(s, i * W))
          .fma(step, load(r, i * W))
          .intoArray(r, i * W);
    }
  }

  @Override
  public void dotColumn(double[] column, double[] x, double[] sums, int at, int from, int to) {
    DoubleVector sum = load(sums, at * W);
    for (int i = from; i < to; i++) {
      sum = load(x, i * W).fma(splat(column[i]), sum);
    }
    sum.intoArray(sums, at * W);
  }

  @Override
  public void subtractPart(
      double[] part, int first, double[] x, double[] amounts, int at, int from, int to) {
    DoubleVector amount = load(amounts, at * W).neg();
    for (int i = from; i < to; i++) {
      splat(part[i - first]).fma(amount, load(x, i * W)).intoArray(x, i * W);
    }
  }

  @Override
  public void addScaled(double[] y, double[] x, double[] alpha, int from, int to) {
    DoubleVector step = load(alpha, 0);
    for (int i = from; i < to; i++) {
      load(x, i * W).fma(step, load(y, i * W)).intoArray(y, i * W);
    }
  }

  @Override
  public void weighProducts(
      double[] a, double[] b, int at, double[] signals, double factor, int m, double[] sums) {
    DoubleVector sum = load(sums, 0);
    for (int l = m * W, k = at * W; l < signals.length; l += W, k += 2 * W) {
      DoubleVector product = load(a, k).fma(load(b, k), load(a, k + W).mul(load(b, k + W)));
      sum = product.fma(load(signals, l).mul(splat(factor)), sum);
    }
    sum.intoArray(sums, 0);
  }

  @Override
  public void filter(double[] alm, int from, double[] signals, int m, double[] out, int to) {
    int shift = (to - from) * W;
    for (int l = m * W, k = from * W; l < signals.length; l += W, k += 2 * W) {
      DoubleVector signal = load(signals, l);
      load(alm, k).mul(signal).intoArray(out, shift + k);
      load(alm, k + W).mul(signal).intoArray(out, shift + k + W);
    }
  }

  @Override
  public void addFiltered(double[] alm, int from, double[] signals, int m, double[] out, int to) {
    int shift = (to - from) * W;
    for (int l = m * W, k = from * W; l < signals.length; l += W, k += 2 * W) {
      DoubleVector signal = load(signals, l);
      load(alm, k).fma(signal, load(out, shift + k)).intoArray(out, shift + k);
      load(alm, k + W).fma(signal, load(out, shift + k + W)).intoArray(out, shift + k + W);
    }
  }

  @Override
  public void addProducts(double[] a, double[] b, int at, int m, double[] power) {
    for (int l = m * W, k = at * W; l < power.length; l += W, k += 2 * W) {
      load(a, k)
          .fma(load(b, k), load(a, k + W).fma(load(b, k + W), load(power, l)))
          .intoArray(power, l);
    }
  }

  @Override
  public void addWeighted(double[] weights, double[] x, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      load(x, i * W).fma(splat(weights[i]), load(out, i * W)).intoArray(out, i * W);
    }
  }

  @Override
  public void addGathered(
      double[] weights, int[] places, double[] x, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      load(x, places[i] * W).fma(splat(weights[i]), load(out, i * W)).intoArray(out, i * W);
    }
  }

  @Override
  public void addScattered(
      double[] weights, int[] places, double[] x, double[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      int at = places[i] * W;
      load(x, i * W).fma(splat(weights[i]), load(out, at)).intoArray(out, at);
    }
  }

  @Override
  public void dot(double[] x, double[] y, double[] sums, int from, int to) {
    DoubleVector sum = load(sums, 0);
    for (int i = from; i < to; i++) {
      sum = load(x, i * W).fma(load(y, i * W), sum);
    }
    sum.intoArray(sums, 0);
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  private static DoubleVector splat(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }
}
