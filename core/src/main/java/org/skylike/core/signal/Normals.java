package org.skylike.core.signal;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.skylike.core.harmonic.AlmLayout;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.random.RandomStreams;

/**
 * Unit normal numbers for a batch of realizations. Those of each are a pure function of the seed,
 * the purpose and its index, whatever its lane and the number of threads.
 *
 * @param indices the realization in each of the first lanes; a lane of {@link #NONE} gets nothing
 */
public record Normals(long seed, int[] indices, int width) {
  public static final int NONE = -1;

  private static final int VALUES_PER_CHUNK = 16384;
  private static final int ORDERS_PER_CHUNK = 128;

  /** Overwrites every coefficient. */
  public void fill(String purpose, Modes modes) {
    modes.clear();
    for (int field = 0; field < modes.fields().size(); field++) {
      String own = field == 0 ? purpose : purpose + " " + field;
      double[] alm = modes.fields().get(field);
      Parallel.forEach(
          Parallel.chunks(modes.lmax() + 1, ORDERS_PER_CHUNK),
          chunk -> fillOrders(samplers(own, chunk), chunk, new AlmLayout(modes.lmax()), alm));
    }
  }

  /** Adds to each value of a batch a number times the value's rms. */
  public void add(String purpose, IntToDoubleFunction rms, double[] maps) {
    int size = maps.length / width;
    Parallel.forEach(
        Parallel.chunks(size, VALUES_PER_CHUNK),
        chunk -> {
          ContinuousSampler[] normals = samplers(purpose, chunk);
          int end = Math.min(size, (chunk + 1) * VALUES_PER_CHUNK);
          for (int value = chunk * VALUES_PER_CHUNK; value < end; value++) {
            double scale = rms.applyAsDouble(value);
            for (int lane = 0; lane < indices.length; lane++) {
              if (indices[lane] != NONE) {
                maps[value * width + lane] += scale * normals[lane].sample();
              }
            }
          }
        });
  }

  private void fillOrders(ContinuousSampler[] normals, int chunk, AlmLayout layout, double[] alm) {
    int end = Math.min(layout.lmax() + 1, (chunk + 1) * ORDERS_PER_CHUNK);
    for (int m = chunk * ORDERS_PER_CHUNK; m < end; m++) {
      int slots = 2 * (layout.lmax() + 1 - m);
      for (int lane = 0; lane < indices.length; lane++) {
        int at = layout.index(m, m) * width + lane;
        for (int slot = 0; indices[lane] != NONE && slot < slots; slot++) {
          alm[at + slot * width] = normals[lane].sample();
        }
      }
    }
  }

  private ContinuousSampler[] samplers(String purpose, int chunk) {
    return Arrays.stream(indices)
        .mapToObj(
            i -> ZigguratSampler.NormalizedGaussian.of(RandomStreams.of(seed, purpose, i, chunk)))
        .toArray(ContinuousSampler[]::new);
  }
}
