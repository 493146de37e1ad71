package org.skylike.transforms;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.skylike.core.fit.FitContext;

/**
 * The contexts that one JVM keeps, within a budget of memory. It drops the least useful when they
 * exceed it, and lets runs work side by side only while they fit it. Thread safe.
 */
final class ContextCache<K> {
  /** Weights count pages of this many bits, so that they fit an {@code int}. */
  private static final int PAGE_BITS = 12;

  /** Loads outside the cache's own lock, so that one loader may ask for another's context. */
  private static final class Slot {
    private volatile @Nullable FitContext context;

    synchronized FitContext get(Supplier<FitContext> load) {
      if (context == null) {
        context = load.get();
      }
      return context;
    }

    /** Others may still hold the context, but not its solvers. */
    void release() {
      FitContext loaded = context;
      if (loaded != null) {
        loaded.gradients().release();
      }
    }

    long bytes() {
      FitContext loaded = context;
      return loaded == null ? 0 : loaded.memory().retainedBytes();
    }
  }

  private final long capacity;
  private volatile Cache<K, Slot> slots;

  /** The loads and the runs with work in progress, which holds memory whether cached or not. */
  private final HeapShares<Object> busy;

  /** A run that takes more than {@code capacity} bytes is kept alone. */
  ContextCache(long capacity) {
    this.capacity = capacity;
    busy = new HeapShares<>(capacity);
    slots = newSlots(capacity);
  }

  private static <K> Cache<K, Slot> newSlots(long capacity) {
    return Caffeine.newBuilder()
        .maximumWeight(capacity >> PAGE_BITS)
        .<K, Slot>weigher((key, slot) -> (int) (Math.min(capacity, slot.bytes()) >> PAGE_BITS))
        .executor(Runnable::run)
        .build();
  }

  /** The context under a key, loaded now if it is not kept. */
  FitContext get(K key, Supplier<FitContext> load) {
    Slot kept = slots.getIfPresent(key);
    if (kept != null && kept.bytes() > 0) {
      return kept.get(load);
    }
    // A run beyond the capacity may have planned on the whole heap, so a load waits for it to
    // pause.
    return busy.holding(new Object(), 0, () -> loaded(key, load));
  }

  private FitContext loaded(K key, Supplier<FitContext> load) {
    dropOthers(key, other -> other.bytes() > capacity);
    Slot slot = slots.get(key, unused -> new Slot());
    try {
      return slot.get(load);
    } finally {
      // Now its weight is known, or else that there is nothing to keep.
      slots.asMap().compute(key, (unused, kept) -> slot.bytes() > 0 ? slot : others(kept, slot));
    }
  }

  private void dropOthers(K key, Predicate<Slot> which) {
    slots
        .asMap()
        .forEach(
            (other, slot) -> {
              if (!other.equals(key) && which.test(slot) && slots.asMap().remove(other, slot)) {
                slot.release();
              }
            });
  }

  /** Removes the context under a key, if one has been loaded. */
  Optional<FitContext> take(K key) {
    Slot slot = slots.getIfPresent(key);
    return slot != null && slot.bytes() > 0 && slots.asMap().remove(key, slot)
        ? Optional.ofNullable(slot.context)
        : Optional.empty();
  }

  private static @Nullable Slot others(@Nullable Slot kept, Slot own) {
    return kept == own ? null : kept;
  }

  /** Loads no class, so that it works when the job's class loader has been closed. */
  void clear() {
    slots = newSlots(capacity);
  }

  /** Does heavy work with a context, waiting first while others leave it no room in the heap. */
  <T> T work(K key, Supplier<FitContext> load, Function<FitContext, T> work) {
    long bytes = get(key, load).memory().bytes();
    return busy.holding(
        key,
        bytes,
        () -> {
          FitContext context = get(key, load);
          if (bytes > capacity) {
            // Left to itself, the cache might keep an idle run and drop this one.
            dropOthers(key, any -> true);
            get(key, () -> context);
          }
          return work.apply(context);
        });
  }
}
