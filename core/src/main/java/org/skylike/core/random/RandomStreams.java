package org.skylike.core.random;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;

/** Independent random streams, each a pure function of a seed and its name. */
public final class RandomStreams {
  private RandomStreams() {}

  /**
   * The stream for one purpose.
   *
   * @param parts tell streams of one purpose apart, such as a realization and a chunk of it
   */
  public static UniformRandomProvider of(long seed, String purpose, int... parts) {
    long state = mix(mix(seed) ^ purpose.hashCode());
    for (int part : parts) {
      state = mix(state ^ part);
    }
    return new XoRoShiRo128PlusPlus(state, mix(state));
  }

  private static long mix(long value) {
    return new SplitMix64(value).nextLong();
  }
}
