package org.skylike.core.covariance;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.Sites;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.noise.NoiseTerm;
import org.skylike.core.signal.Correlations;
import org.skylike.core.signal.EntryKernels;
import org.skylike.core.signal.Knots;
import org.skylike.core.signal.Rows;
import org.skylike.core.signal.SitePairs;
import org.skylike.core.signal.SpectrumMatrix;

/** The entries of M between some sites, with a signal in each lane. Immutable. */
public final class PixelCovariance {
  private final Sites sites;
  private final Knots knots;
  private final Lanes lanes;
  private final double[] independent;
  private final Correlations correlations;
  private final List<Supplier<NoiseTerm.Entries>> terms;

  /** Tabulates the signals, of which there is one for each of the lanes. */
  public PixelCovariance(
      NoiseModel noise, Sites sites, List<SpectrumMatrix> signals, Knots knots, Lanes lanes) {
    this.sites = sites;
    this.knots = knots;
    this.lanes = lanes;
    independent = noise.independent();
    correlations = new Correlations(sites, signals, knots, lanes);
    terms = noise.terms().stream().map(term -> term.entries(sites, knots)).toList();
  }

  /** For one signal. */
  public PixelCovariance(NoiseModel noise, Sites sites, SpectrumMatrix signal, Knots knots) {
    this(noise, sites, List.of(signal), knots, Lanes.scalar(1));
  }

  /** Workspace for one thread, for blocks of up to so many sites. */
  public Filler filler(int capacity) {
    return filler(capacity, lanes);
  }

  /** The same, with other lanes for the distances, whose vectors one signal can fill too. */
  public Filler filler(int capacity, Lanes forDistances) {
    return new Filler(capacity, forDistances);
  }

  /** The number of signals. */
  public int width() {
    return lanes.width();
  }

  /** Fills blocks of M, which run by site and then by component. */
  public final class Filler {
    private final SitePairs pairs;
    private final EntryKernels kernels = EntryKernels.of(lanes);
    private final List<NoiseTerm.Entries> entries = terms.stream().map(Supplier::get).toList();
    private final double[] noiseRows;

    private Filler(int capacity, Lanes forDistances) {
      pairs = new SitePairs(sites, knots, capacity, forDistances);
      noiseRows = new double[capacity * sites.components() * sites.components()];
    }

    /** Starts on a block. */
    public void locate(int[] chosen) {
      pairs.locate(chosen);
    }

    /** The value that a row or column of the block stands for, or {@link Sites#ABSENT}. */
    public int value(int row) {
      return pairs.value(row);
    }

    /**
     * Sets the rows of one of the block's sites, as far as its own columns. The entries of an
     * absent value mean nothing.
     */
    public void fill(int site, Rows rows) {
      pairs.focusOn(site);
      correlations.write(pairs, rows);
      if (!entries.isEmpty()) {
        addTerms(rows);
      }
      for (int c = 0; c < pairs.components(); c++) {
        int own = pairs.firstRow() + c;
        if (value(own) != Sites.ABSENT) {
          kernels.add(independent, value(own), 1, rows.array(), rows.place(c, own), 0);
        }
      }
    }

    private void addTerms(Rows rows) {
      int columns = pairs.columns();
      Arrays.fill(noiseRows, 0, pairs.components() * columns, 0);
      for (NoiseTerm.Entries term : entries) {
        term.add(pairs, noiseRows);
      }
      for (int c = 0; c < pairs.components(); c++) {
        kernels.add(
            noiseRows, c * columns, columns, rows.array(), rows.place(c, 0), rows.columnStep());
      }
    }
  }
}
