package org.skylike.core.lanes;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Spreads numbered chunks of one job over the cores.
 *
 * <p>Callers cut chunks by the size of the problem, never by the number of threads, and add partial
 * sums in chunk order. Results are then the same to the bit on any machine size.
 */
public final class Parallel {
  private static final int THREADS =
      Math.max(
          1, Integer.getInteger("skylike.threads", Runtime.getRuntime().availableProcessors()));

  private Parallel() {}

  /** The most threads that one job uses: every core, or the property {@code skylike.threads}. */
  public static int threads() {
    return THREADS;
  }

  /** Starts chunks 0 to {@code count - 1} in order; a single chunk stays on the calling thread. */
  public static void forEach(int count, IntConsumer chunk) {
    forEach(count, () -> chunk, IntConsumer::accept);
  }

  /** As {@link #forEach(int, IntConsumer)}, with one scratch object for each thread that works. */
  public static <S> void forEach(int count, Supplier<S> scratch, ObjIntConsumer<S> chunk) {
    AtomicInteger next = new AtomicInteger();
    Runnable drain =
        () -> {
          int index = next.getAndIncrement();
          if (index < count) {
            S own = scratch.get();
            for (; index < count; index = next.getAndIncrement()) {
              chunk.accept(own, index);
            }
          }
        };
    int workers = Math.min(count, THREADS);
    if (workers <= 1) {
      drain.run();
    } else {
      IntStream.range(0, workers).parallel().forEach(worker -> drain.run());
    }
  }

  /** The number of chunks of at most {@code chunkSize} that cover {@code size} items. */
  public static int chunks(int size, int chunkSize) {
    return (int) ((size - 1L + chunkSize) / chunkSize);
  }
}
