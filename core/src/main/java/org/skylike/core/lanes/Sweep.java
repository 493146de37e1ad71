package org.skylike.core.lanes;

/**
 * One pass over a range, in slices that stay in the cache while several kernels work on them.
 *
 * @param size the length of the range
 * @param slice the length of a slice
 * @param slicesPerChunk how many of them one thread takes at a time
 */
public record Sweep(int size, int slice, int slicesPerChunk) {
  /** Work on the items from {@code from} to {@code to}, which may add to {@code sums}. */
  public interface Slice {
    void run(int from, int to, double[] sums);
  }

  public static Sweep overValues(int values) {
    return new Sweep(values, 128, 128);
  }

  /** Slices are single orders m. */
  public static Sweep overOrders(int lmax) {
    return new Sweep(lmax + 1, 1, lmax < 128 ? 128 : 16);
  }

  /** Runs every slice, and gives the totals of {@code sums} numbers, added in a fixed order. */
  public double[] run(int sums, Slice work) {
    int chunkSize = slice * slicesPerChunk;
    double[][] parts = new double[Parallel.chunks(size, chunkSize)][];
    Parallel.forEach(
        parts.length,
        chunk -> {
          double[] part = new double[sums];
          int end = Math.min(size, (chunk + 1) * chunkSize);
          for (int from = chunk * chunkSize; from < end; from += slice) {
            work.run(from, Math.min(end, from + slice), part);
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
