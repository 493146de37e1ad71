package org.skylike.core.signal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.skylike.core.lanes.Lanes;

/** A {@link SpectrumMatrix} in each lane, interleaved for the kernels. Spare lanes hold zeros. */
public final class SpectrumBatch {
  /**
   * An entry that is not zero in every lane, or is on the diagonal.
   *
   * @param second no greater than {@code first}
   * @param values at {@code ℓ * width + lane}
   */
  record Entry(int first, int second, double[] values) {}

  private final List<Entry> entries = new ArrayList<>();

  public SpectrumBatch(List<SpectrumMatrix> byLane, int width) {
    for (int a = 0; a < byLane.get(0).fields(); a++) {
      for (int b = 0; b <= a; b++) {
        add(byLane, width, a, b);
      }
    }
  }

  /** The same matrix in every lane. */
  public static SpectrumBatch of(SpectrumMatrix matrix, int width) {
    return new SpectrumBatch(Collections.nCopies(width, matrix), width);
  }

  List<Entry> entries() {
    return entries;
  }

  private void add(List<SpectrumMatrix> byLane, int width, int a, int b) {
    if (a != b && byLane.stream().allMatch(matrix -> matrix.isZero(a, b))) {
      return;
    }
    double[] values = new double[byLane.get(0).get(a, b).length * width];
    for (int lane = 0; lane < byLane.size(); lane++) {
      Lanes.scatter(byLane.get(lane).get(a, b), values, width, lane);
    }
    entries.add(new Entry(a, b, values));
  }
}
