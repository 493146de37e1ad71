package org.skylike.core.solve;

import java.util.concurrent.atomic.LongAdder;

/**
 * Counts this JVM's iterations as they end, one for each map. A batch of a large map takes minutes,
 * and this shows its pace meanwhile. No result depends on it.
 */
public final class IterationTally {
  private static final LongAdder COUNT = new LongAdder();

  private IterationTally() {}

  /** Since the JVM started. */
  public static long count() {
    return COUNT.sum();
  }

  static void add(long maps) {
    COUNT.add(maps);
  }
}
