package org.skylike.core.lanes;

import java.util.function.Supplier;

/**
 * One pass over a range, in slices that stay in the cache while several kernels work on them.
 *
 * @param size the length of the range
 * @param slice the length of a slice
 * @param slicesPerChunk how many of them one thread takes at a time
 */
public record Sweep(int size, int slice, int slicesPerChunk) {
  /** The length of a slice of {@link #overValues}. */
  public static final int VALUES_PER_SLICE = 128;

  /** Work on the items from {@code from} to {@code to}, which may add to {@code sums}. */
  public interface Slice {
    void run(int from, int to, double[] sums);
  }

  public static Sweep overValues(int values) {
    return new Sweep(values, VALUES_PER_SLICE, 128);
  }

  /** Slices are single orders m. */
  public static Sweep overOrders(int lmax) {
    return new Sweep(lmax + 1, 1, lmax < 128 ? 128 : 16);
  }

  /** Runs every slice, and gives the totals of {@code sums} numbers, added in a fixed order. */
  public double[] run(int sums, Slice work) {
    return runEach(sums, () -> work);
  }

  /** As {@link #run}, where each thread makes its own work, which may then hold scratch space. */
  public double[] runEach(int sums, Supplier<Slice> ownWork) {
    int chunkSize = slice * slicesPerChunk;
    double[][] parts = new double[Parallel.chunks(size, chunkSize)][];
    Parallel.forEach(
        parts.length,
        ownWork,
        (work, chunk) -> {
          double[] part = new double[sums];
          int end = (int) Math.min(size, (chunk + 1L) * chunkSize);
          for (int from = chunk * chunkSize, to; from < end; from = to) {
            to = from + Math.min(slice, end - from);
            work.run(from, to, part);
          }
          parts[chunk] = part;
        });
    double[] totals = new double[sums];
    for (double[] part : parts) {
      for (int i = 0; i < sums; i++) {
        totals[i] += part[i];
      }
    }
    return totals;
  }
}
