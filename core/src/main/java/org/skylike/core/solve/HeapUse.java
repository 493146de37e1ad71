package org.skylike.core.solve;

import org.skylike.core.data.RunSize;
import org.skylike.core.signal.Modes;
import org.skylike.core.subset.FactorEstimate;

/**
 * The heap that a fit takes with one preconditioner and one width of batch, in bytes.
 *
 * @param shared what all batches share
 * @param batch what each batch in hand adds
 * @param outputs the whole while the Wiener map is written, when the solvers have gone
 * @param preconditioner what each adds beyond the first, which is shared
 */
public record HeapUse(long shared, long batch, long outputs, long preconditioner) {
  /** Half for Beam and the posterior, and half for short-lived objects. */
  public static final long OVERHEAD = 96L << 20;

  /** For each value: the sums of a determinant, or the order of the factor's rows for probes. */
  private static final int SPARE = 4;

  /** The same where maps are also recombined, or their large scales whitened. */
  private static final int SPARE_WITH_SEVERAL_FIELDS = 32;

  /**
   * That of a run.
   *
   * @param factor the heap of the subsets and their factor
   * @param joined how many values of a site are factored together
   */
  public static HeapUse of(RunSize size, long factor, int joined, int width) {
    long held = OVERHEAD + size.observationBytes() + factor;
    long weightedTemplates =
        size.multipoles() * size.valuesToLastTemperature() + size.givenTemplates() * size.values();
    long spare = (size.fields() == 1 ? SPARE : SPARE_WITH_SEVERAL_FIELDS) * size.values();
    long forWienerMap = Modes.bytes(size.fields(), size.lmax(), 1);
    return new HeapUse(
        held + Double.BYTES * weightedTemplates + spare + forWienerMap,
        // A determinant takes the turn of a batch.
        BatchSolver.bytes(size, width) + FactorEstimate.tableBytes(joined, size.lmax()),
        held + WienerFilter.bytes(size),
        factor + Double.BYTES * weightedTemplates);
  }

  /** The most at any time, with so many batches at once. */
  public long peak(int concurrency) {
    return Math.max(shared + concurrency * batch, outputs);
  }

  HeapUse plusInEachBatch(long bytes) {
    return new HeapUse(shared, batch + bytes, outputs, preconditioner);
  }
}
