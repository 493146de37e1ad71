package org.skylike.pipeline.load;

import org.skylike.core.data.RunSize;
import org.skylike.core.signal.Synthesis;
import org.skylike.core.solve.MemoryPlan;

/** What a run is loaded for, which decides the heap that it needs. */
public enum Purpose {
  /** Checking it, or work that minds its own memory. */
  READ,

  /** Drawing one sky. */
  SIMULATE,

  /** Conjugate gradients, in this JVM. */
  SOLVE;

  /** The least heap that the work takes, once the files have been read. */
  long leastBytes(RunSize size) {
    return switch (this) {
      case READ -> 0;
      case SIMULATE ->
          MemoryPlan.OVERHEAD
              + size.observationBytes()
              + 3L * Double.BYTES * size.values()
              + Synthesis.bytes(size.spins(), size.lmax(), 1);
      case SOLVE -> MemoryPlan.leastBytes(size);
    };
  }
}
