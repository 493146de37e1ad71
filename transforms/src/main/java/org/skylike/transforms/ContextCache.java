package org.skylike.transforms;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.Optional;
import java.util.function.Function;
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

    long bytes() {
      FitContext loaded = context;
      return loaded == null ? 0 : loaded.memory().retainedBytes();
    }
  }

  private final long capacity;
  private volatile Cache<K, Slot> slots;

  /** The runs with work in progress, which holds their memory whether they are cached or not. */
  private final HeapShares<K> busy;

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
    Slot slot = slots.get(key, unused -> new Slot());
    if (slot.bytes() > 0) {
      return slot.get(load);
    }
    try {
      return slot.get(load);
    } finally {
      // Now its weight is known, or else that there is nothing to keep.
      slots.asMap().compute(key, (unused, kept) -> slot.bytes() > 0 ? slot : others(kept, slot));
    }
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
            slots.asMap().keySet().removeIf(other -> !other.equals(key));
            get(key, () -> context);
          }
          return work.apply(context);
        });
  }
}
