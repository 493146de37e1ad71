package org.skylike.core.subset;

import static jdk.incubator.vector.VectorOperators.B2D;
import static org.skylike.core.subset.Block.ROWS;
import static org.skylike.core.subset.FactorRows.TILE;

import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.skylike.core.lanes.Species;

/**
 * {@link RowKernels} on the Vector API. Sums are unrolled into named variables, because only those
 * stay in registers.
 */
final class VectorRowKernels implements RowKernels {
  private static final VectorSpecies<Double> SPECIES = Species.of(MethodHandles.lookup());
  private static final int W = SPECIES.length();

  @Override
  public void apply(FactorRows rows, double[] x, double[] out, double[] norms, Scratch scratch) {
    scratch.values()[0] = (double) touch(rows.block().places(), x, out);
    unpack(rows, scratch.entries());
    gather(scratch.entries(), scratch.sums(), rows.block().places(), x);
    weigh(rows.floats(), scratch.sums(), norms);
    scatter(scratch.entries(), scratch.sums(), rows.block().places(), out);
  }

  /** Each column of a tile has a sum of its own, so the vectors' width changes no result. */
  @Override
  public void applyByLane(
      FactorRows rows, double[] x, double[] out, double[] norms, Scratch scratch) {
    int[] places = rows.block().places();
    int columns = FactorRows.entries(places.length) / ROWS;
    int width = norms.length;
    double[] values = scratch.values();

    unpack(rows, scratch.entries());
    for (int lane = 0; lane < width; lane++) {
      for (int c = 0; c < places.length; c++) {
        values[c] = x[places[c] * width + lane];
      }
      Arrays.fill(values, places.length, columns, 0);
      for (int first = 0; first < TILE; first += W) {
        timesValues(scratch.entries(), values, first, columns, scratch.sums());
      }
      norms[lane] += addUp(rows, scratch.sums());
      for (int first = 0; first < TILE; first += W) {
        timesSums(scratch.entries(), scratch.sums(), first, columns, values);
      }
      for (int c = 0; c < places.length; c++) {
        out[places[c] * width + lane] += values[c];
      }
    }
  }

  /**
   * Brings a block's values into the cache. So short a loop waits for many at once, where the
   * products would wait for each in turn. The result only keeps the JIT from dropping it.
   */
  private static long touch(int[] places, double[] x, double[] out) {
    long any = 0;
    for (int place : places) {
      // Arrays are not aligned, so an element can lie in two cache lines.
      int first = place * W;
      int last = first + W - 1;
      any |= Double.doubleToRawLongBits(x[first]) | Double.doubleToRawLongBits(out[first]);
      any |= Double.doubleToRawLongBits(x[last]) | Double.doubleToRawLongBits(out[last]);
    }
    return any;
  }

  private static void unpack(FactorRows rows, double[] entries) {
    // Two bytes make a shape that the JIT does not compile to SIMD.
    if (W == 2) {
      rows.unpack(entries);
      return;
    }
    int count = FactorRows.entries(rows.block().places().length);
    widen(rows.digits(), count, entries);
    for (int from = count; from + count <= rows.digits().length; from += count) {
      append(rows.digits(), from, count, entries);
    }
    rows.unpackFloats(entries);
  }

  private static void widen(byte[] digits, int count, double[] entries) {
    for (int at = 0; at < count; at += W) {
      digitsAt(digits, at).intoArray(entries, at);
    }
  }

  private static void append(byte[] digits, int from, int count, double[] entries) {
    for (int at = 0; at < count; at += W) {
      load(entries, at)
          .fma(splat(1 << Byte.SIZE), digitsAt(digits, from + at))
          .intoArray(entries, at);
    }
  }

  /** Reads a whole tile's worth, since no vector is shorter; the array has room for that. */
  private static DoubleVector digitsAt(byte[] digits, int at) {
    return (DoubleVector)
        ByteVector.fromArray(ByteVector.SPECIES_64, digits, at).convertShape(B2D, SPECIES, 0);
  }

  private static void gather(double[] g, double[] sums, int[] places, double[] x) {
    DoubleVector y0 = splat(0);
    DoubleVector y1 = splat(0);
    DoubleVector y2 = splat(0);
    DoubleVector y3 = splat(0);
    DoubleVector y4 = splat(0);
    DoubleVector y5 = splat(0);
    DoubleVector y6 = splat(0);
    DoubleVector y7 = splat(0);
    DoubleVector y8 = splat(0);
    DoubleVector y9 = splat(0);
    DoubleVector y10 = splat(0);
    DoubleVector y11 = splat(0);
    for (int c = 0; c < places.length; c++) {
      DoubleVector value = load(x, places[c] * W);
      int at = FactorRows.place(0, c);
      y0 = splat(g[at]).fma(value, y0);
      y1 = splat(g[at + TILE]).fma(value, y1);
      y2 = splat(g[at + 2 * TILE]).fma(value, y2);
      y3 = splat(g[at + 3 * TILE]).fma(value, y3);
      y4 = splat(g[at + 4 * TILE]).fma(value, y4);
      y5 = splat(g[at + 5 * TILE]).fma(value, y5);
      y6 = splat(g[at + 6 * TILE]).fma(value, y6);
      y7 = splat(g[at + 7 * TILE]).fma(value, y7);
      y8 = splat(g[at + 8 * TILE]).fma(value, y8);
      y9 = splat(g[at + 9 * TILE]).fma(value, y9);
      y10 = splat(g[at + 10 * TILE]).fma(value, y10);
      y11 = splat(g[at + 11 * TILE]).fma(value, y11);
    }
    y0.intoArray(sums, 0);
    y1.intoArray(sums, W);
    y2.intoArray(sums, 2 * W);
    y3.intoArray(sums, 3 * W);
    y4.intoArray(sums, 4 * W);
    y5.intoArray(sums, 5 * W);
    y6.intoArray(sums, 6 * W);
    y7.intoArray(sums, 7 * W);
    y8.intoArray(sums, 8 * W);
    y9.intoArray(sums, 9 * W);
    y10.intoArray(sums, 10 * W);
    y11.intoArray(sums, 11 * W);
  }

  /** Turns G x in steps into what the entries spread again, and adds its squares to the norms. */
  private static void weigh(float[] steps, double[] sums, double[] norms) {
    DoubleVector norm = load(norms, 0);
    for (int r = 0; r < ROWS; r++) {
      DoubleVector y = load(sums, r * W).mul(splat(steps[r]));
      norm = y.fma(y, norm);
      y.mul(splat(steps[r])).intoArray(sums, r * W);
    }
    norm.intoArray(norms, 0);
  }

  private static void scatter(double[] g, double[] sums, int[] places, double[] out) {
    DoubleVector y0 = load(sums, 0);
    DoubleVector y1 = load(sums, W);
    DoubleVector y2 = load(sums, 2 * W);
    DoubleVector y3 = load(sums, 3 * W);
    DoubleVector y4 = load(sums, 4 * W);
    DoubleVector y5 = load(sums, 5 * W);
    DoubleVector y6 = load(sums, 6 * W);
    DoubleVector y7 = load(sums, 7 * W);
    DoubleVector y8 = load(sums, 8 * W);
    DoubleVector y9 = load(sums, 9 * W);
    DoubleVector y10 = load(sums, 10 * W);
    DoubleVector y11 = load(sums, 11 * W);
    for (int c = 0; c < places.length; c++) {
      int at = FactorRows.place(0, c);
      DoubleVector even = splat(g[at]).mul(y0);
      DoubleVector odd = splat(g[at + TILE]).mul(y1);
      even = splat(g[at + 2 * TILE]).fma(y2, even);
      odd = splat(g[at + 3 * TILE]).fma(y3, odd);
      even = splat(g[at + 4 * TILE]).fma(y4, even);
      odd = splat(g[at + 5 * TILE]).fma(y5, odd);
      even = splat(g[at + 6 * TILE]).fma(y6, even);
      odd = splat(g[at + 7 * TILE]).fma(y7, odd);
      even = splat(g[at + 8 * TILE]).fma(y8, even);
      odd = splat(g[at + 9 * TILE]).fma(y9, odd);
      even = splat(g[at + 10 * TILE]).fma(y10, even);
      odd = splat(g[at + 11 * TILE]).fma(y11, odd);
      int place = places[c] * W;
      even.add(odd).add(load(out, place)).intoArray(out, place);
    }
  }

  private static void timesValues(
      double[] g, double[] values, int first, int columns, double[] sums) {
    for (int r = 0; r < ROWS; r += 4) {
      fourTimesValues(g, values, first, columns, sums, r * TILE + first);
    }
  }

  private static void fourTimesValues(
      double[] g, double[] values, int first, int columns, double[] sums, int own) {
    DoubleVector y0 = splat(0);
    DoubleVector y1 = splat(0);
    DoubleVector y2 = splat(0);
    DoubleVector y3 = splat(0);
    for (int c = 0; c < columns; c += TILE) {
      DoubleVector value = load(values, c + first);
      int at = c * ROWS + own;
      y0 = load(g, at).fma(value, y0);
      y1 = load(g, at + TILE).fma(value, y1);
      y2 = load(g, at + 2 * TILE).fma(value, y2);
      y3 = load(g, at + 3 * TILE).fma(value, y3);
    }
    y0.intoArray(sums, own);
    y1.intoArray(sums, own + TILE);
    y2.intoArray(sums, own + 2 * TILE);
    y3.intoArray(sums, own + 3 * TILE);
  }

  /** As {@link #weigh}, from a tile of sums for each row into the first places. */
  private static double addUp(FactorRows rows, double[] sums) {
    double norm = 0;
    for (int r = 0; r < ROWS; r++) {
      int at = r * TILE;
      double low = (sums[at] + sums[at + 1]) + (sums[at + 2] + sums[at + 3]);
      double high = (sums[at + 4] + sums[at + 5]) + (sums[at + 6] + sums[at + 7]);
      double y = (low + high) * rows.step(r);
      norm += y * y;
      sums[r] = y * rows.step(r);
    }
    return norm;
  }

  private static void timesSums(
      double[] g, double[] sums, int first, int columns, double[] values) {
    DoubleVector y0 = splat(sums[0]);
    DoubleVector y1 = splat(sums[1]);
    DoubleVector y2 = splat(sums[2]);
    DoubleVector y3 = splat(sums[3]);
    DoubleVector y4 = splat(sums[4]);
    DoubleVector y5 = splat(sums[5]);
    DoubleVector y6 = splat(sums[6]);
    DoubleVector y7 = splat(sums[7]);
    DoubleVector y8 = splat(sums[8]);
    DoubleVector y9 = splat(sums[9]);
    DoubleVector y10 = splat(sums[10]);
    DoubleVector y11 = splat(sums[11]);
    for (int c = 0; c < columns; c += TILE) {
      int at = c * ROWS + first;
      DoubleVector even = load(g, at).mul(y0);
      DoubleVector odd = load(g, at + TILE).mul(y1);
      even = load(g, at + 2 * TILE).fma(y2, even);
      odd = load(g, at + 3 * TILE).fma(y3, odd);
      even = load(g, at + 4 * TILE).fma(y4, even);
      odd = load(g, at + 5 * TILE).fma(y5, odd);
      even = load(g, at + 6 * TILE).fma(y6, even);
      odd = load(g, at + 7 * TILE).fma(y7, odd);
      even = load(g, at + 8 * TILE).fma(y8, even);
      odd = load(g, at + 9 * TILE).fma(y9, odd);
      even = load(g, at + 10 * TILE).fma(y10, even);
      odd = load(g, at + 11 * TILE).fma(y11, odd);
      even.add(odd).intoArray(values, c + first);
    }
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  private static DoubleVector splat(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }
}
