package org.skylike.pipeline.load;

import org.skylike.core.data.RunSize;
import org.skylike.core.signal.Synthesis;
import org.skylike.core.solve.HeapUse;

/** What a run is loaded for, which decides the heap that it needs. */
public enum Purpose {
  /** Checking it, or work that minds its own memory. */
  READ,

  /** Drawing one sky. */
  SIMULATE,

  /** Conjugate gradients, in this JVM. */
  SOLVE;

  /**
   * The least heap that the work takes once the files have been read, as {@link HeapUse#of} counts.
   */
  long bytes(RunSize size, long factor, int joined) {
    return switch (this) {
      case READ -> 0;
      case SIMULATE ->
          HeapUse.OVERHEAD
              + size.observationBytes()
              + 3L * Double.BYTES * size.values()
              + Synthesis.bytes(size.spins(), size.lmax(), 1);
      case SOLVE -> HeapUse.of(size, factor, joined, 1).peak(1);
    };
  }
}
