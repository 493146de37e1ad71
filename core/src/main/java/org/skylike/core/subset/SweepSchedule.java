package org.skylike.core.subset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.skylike.core.lanes.Parallel;

/**
 * Orders the blocks so that threads can add into one map without locks, always in the same order.
 * Blocks are cut into stripes of latitude, and a stripe waits for the earlier ones that share its
 * pixels. Immutable.
 */
final class SweepSchedule {
  /**
   * For a temperature map. Larger subsets make stripes of fewer, so that small maps have several.
   */
  private static final int BLOCKS_PER_STRIPE = 768;

  private static final int FEWEST_BLOCKS_PER_STRIPE = 64;

  /** Most waits are shorter than going to sleep. A longer one leaves the core to others. */
  private static final long SPIN_NANOS = 100_000;

  /**
   * A stripe also reads the pixels beside it. So once a level has enough for the threads, its
   * stripes grow to about so many blocks from north to south.
   */
  private static final int BLOCKS_THICK = 16;

  private static final int ENOUGH_STRIPES = 16;

  private final List<Stripe> stripes;
  private final int[][] waitsFor;

  /** Blocks whose pixels all lie between two places in RING order. */
  record Stripe(List<Block> blocks, int lowest, int highest) {
    static Stripe of(List<Block> blocks) {
      int lowest = Integer.MAX_VALUE;
      int highest = 0;
      for (Block block : blocks) {
        for (int pixel : block.places()) {
          lowest = Math.min(lowest, pixel);
          highest = Math.max(highest, pixel);
        }
      }
      return new Stripe(blocks, lowest, highest);
    }

    boolean overlaps(Stripe other) {
      return lowest <= other.highest && other.lowest <= highest;
    }
  }

  SweepSchedule(LocalSubsets subsets) {
    stripes = phases(subsets).stream().flatMap(List::stream).toList();
    waitsFor = new int[stripes.size()][];
    Arrays.setAll(
        waitsFor,
        b -> IntStream.range(0, b).filter(a -> stripes.get(a).overlaps(stripes.get(b))).toArray());
  }

  List<Stripe> stripes() {
    return stripes;
  }

  /** Runs every stripe, as {@link Parallel#forEach(int, Supplier, ObjIntConsumer)} runs chunks. */
  <S> void run(Supplier<S> scratch, ObjIntConsumer<S> work) {
    AtomicIntegerArray finished = new AtomicIntegerArray(stripes.size());
    Parallel.forEach(
        stripes.size(),
        scratch,
        (own, stripe) -> {
          try {
            // Stripes are taken in order, so any that this one waits for is already running.
            for (int earlier : waitsFor[stripe]) {
              await(finished, earlier);
            }
            work.accept(own, stripe);
          } finally {
            finished.set(stripe, 1);
          }
        });
  }

  private static void await(AtomicIntegerArray finished, int stripe) {
    long start = System.nanoTime();
    while (finished.get(stripe) == 0) {
      if (System.nanoTime() - start < SPIN_NANOS) {
        Thread.onSpinWait();
      } else {
        LockSupport.parkNanos(SPIN_NANOS / 4);
      }
    }
  }

  /** Sets of stripes that share no pixel. Taken one after another, stripes seldom have to wait. */
  private static List<List<Stripe>> phases(LocalSubsets subsets) {
    List<List<Stripe>> phases = new ArrayList<>();
    int components = subsets.sites().components();
    int work = components * components * subsets.predictors().subsetSize();
    int even = BLOCKS_PER_STRIPE * Predictors.STANDARD.subsetSize() / work;
    int blocks = Math.max(FEWEST_BLOCKS_PER_STRIPE, Math.min(BLOCKS_PER_STRIPE, even));
    for (List<Block> level : subsets.levels()) {
      for (Stripe stripe : cut(level, blocks)) {
        int phase = 0;
        while (phase < phases.size() && phases.get(phase).stream().anyMatch(stripe::overlaps)) {
          phase++;
        }
        if (phase == phases.size()) {
          phases.add(new ArrayList<>());
        }
        phases.get(phase).add(stripe);
      }
    }
    return phases;
  }

  private static List<Stripe> cut(List<Block> level, int blocks) {
    int most = Math.max(ENOUGH_STRIPES, (int) Math.sqrt(level.size()) / BLOCKS_THICK);
    int count = Math.min(most, Parallel.chunks(level.size(), blocks));
    long[] byLatitude = new long[level.size()];
    Arrays.parallelSetAll(
        byLatitude, b -> ((long) level.get(b).places()[level.get(b).predictors()] << 32) | b);
    Arrays.parallelSort(byLatitude);
    List<Stripe> stripes = new ArrayList<>();
    for (long stripe = 0; stripe < count; stripe++) {
      int from = (int) (stripe * level.size() / count);
      int to = (int) ((stripe + 1) * level.size() / count);
      // NESTED order within a stripe keeps the pixels in use in the cache.
      stripes.add(
          Stripe.of(
              Arrays.stream(byLatitude, from, to)
                  .mapToInt(key -> (int) key)
                  .sorted()
                  .mapToObj(level::get)
                  .toList()));
    }
    return stripes;
  }
}
