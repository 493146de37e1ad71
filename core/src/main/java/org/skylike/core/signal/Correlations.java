package org.skylike.core.signal;

import java.util.ArrayList;
import java.util.List;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.Sites;

/** The entries of Y S Yᵀ between some sites, with a signal in each lane. Immutable. */
public final class Correlations {
  private final EntryKernels kernels;
  private final int components;
  private final List<CorrelationTable> tables = new ArrayList<>();

  /** Tabulates the signals, of which there is one for each of the lanes. */
  public Correlations(Sites sites, List<SpectrumMatrix> signals, Knots knots, Lanes lanes) {
    kernels = EntryKernels.of(lanes);
    components = sites.components();
    for (int pair = 0; pair < components * components; pair++) {
      int first = sites.field(pair / components);
      int second = sites.field(pair % components);
      tables.add(
          new CorrelationTable(signals.stream().map(s -> s.get(first, second)).toList(), knots));
    }
  }

  /** Sets the rows of the focus. */
  public void write(SitePairs pairs, Rows rows) {
    for (int pair = 0; pair < tables.size(); pair++) {
      kernels.interpolate(
          tables.get(pair).cubics(),
          pairs.positions(),
          pairs.count(),
          rows.array(),
          rows.place(pair / components, pair % components),
          components * rows.columnStep());
    }
  }
}
