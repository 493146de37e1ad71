package org.skylike.transforms;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Lets as many owners work at once as fit a capacity, and one alone whatever its size. An owner's
 * threads share its bytes. A thread that is at work already never waits, since it would wait for
 * itself.
 */
final class HeapShares<K> {
  private final long capacity;
  private final Map<K, Integer> threads = new HashMap<>();
  private final Map<K, Long> shares = new HashMap<>();

  private final List<Thread> working = new ArrayList<>();

  HeapShares(long capacity) {
    this.capacity = capacity;
  }

  <T> T holding(K owner, long bytes, Supplier<T> work) {
    enter(owner, bytes);
    try {
      return work.get();
    } finally {
      leave(owner);
    }
  }

  private synchronized void enter(K owner, long bytes) {
    boolean nested = working.contains(Thread.currentThread());
    while (!nested
        && !shares.isEmpty()
        && !shares.containsKey(owner)
        && taken() + bytes > capacity) {
      try {
        wait();
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IllegalStateException("Cancelled while waiting for memory", e);
      }
    }
    working.add(Thread.currentThread());
    shares.putIfAbsent(owner, bytes);
    threads.merge(owner, 1, Integer::sum);
  }

  private synchronized void leave(K owner) {
    working.remove(Thread.currentThread());
    if (threads.merge(owner, -1, Integer::sum) == 0) {
      threads.remove(owner);
      shares.remove(owner);
      notifyAll();
    }
  }

  private long taken() {
    return shares.values().stream().mapToLong(Long::longValue).sum();
  }
}
