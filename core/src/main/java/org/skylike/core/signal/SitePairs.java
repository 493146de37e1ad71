package org.skylike.core.signal;

import java.util.List;
import java.util.stream.IntStream;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.Sites;
import org.skylike.core.layout.Stokes;

/**
 * Some sites, and how one of them, the focus, lies to itself and to those before it. That is what
 * its rows of the covariance depend on. Workspace, so not thread safe.
 */
public final class SitePairs {
  /** Sites within this squared chord of one of them are all under 90° apart. */
  private static final double NEAR = 0.49;

  private final EntryKernels kernels;
  private final Sites sites;
  private final Knots knots;
  private final double[] x;
  private final double[] y;
  private final double[] z;
  private final double[] direction = new double[3];
  private final double[] positions;
  private final int[] values;
  private final boolean polarized;
  private final Bearings bearings;
  private int focus;
  private boolean near;

  public SitePairs(Sites sites, Knots knots, int capacity) {
    this(sites, knots, capacity, Lanes.scalar(1));
  }

  /** The lanes only speed up the distances. */
  public SitePairs(Sites sites, Knots knots, int capacity, Lanes lanes) {
    this.sites = sites;
    this.knots = knots;
    kernels = EntryKernels.of(lanes);
    x = new double[capacity + lanes.width()];
    y = new double[x.length];
    z = new double[x.length];
    positions = new double[x.length];
    values = new int[capacity * sites.components()];
    List<Stokes> stokes = IntStream.range(0, sites.components()).mapToObj(sites::stokes).toList();
    polarized = stokes.contains(Stokes.Q);
    bearings = new Bearings(polarized ? capacity : 0, stokes.contains(Stokes.I));
  }

  /** Takes new sites, which from now on count from 0. */
  public void locate(int[] chosen) {
    near = true;
    int components = sites.components();
    for (int i = 0; i < chosen.length; i++) {
      sites.direction(chosen[i], direction, 0);
      x[i] = direction[0];
      y[i] = direction[1];
      z[i] = direction[2];
      near &= squaredChord(0, i) < NEAR;
      if (polarized) {
        bearings.locate(i, x[i], y[i], z[i]);
      }
      for (int c = 0; c < components; c++) {
        values[i * components + c] = sites.value(chosen[i], c);
      }
    }
  }

  public void focusOn(int site) {
    focus = site;
    if (near) {
      kernels.chords(x, y, z, site, knots.perChord(), positions);
    } else {
      for (int j = 0; j <= site; j++) {
        positions[j] = knots.position(squaredChord(site, j));
      }
    }
    if (polarized) {
      bearings.focusOn(site);
    }
  }

  public int components() {
    return sites.components();
  }

  /** The number of rows that come before those of the focus. */
  public int firstRow() {
    return focus * components();
  }

  /** The length of the rows of the focus: a column for each component up to its own last. */
  public int columns() {
    return (focus + 1) * components();
  }

  /** The value that a row or column stands for, or {@link Sites#ABSENT}. */
  public int value(int column) {
    return values[column];
  }

  private double squaredChord(int one, int other) {
    double dx = x[other] - x[one];
    double dy = y[other] - y[one];
    double dz = z[other] - z[one];
    return dx * dx + dy * dy + dz * dz;
  }

  Bearings bearings() {
    return bearings;
  }

  /** The number of sites up to and with the focus. */
  int count() {
    return focus + 1;
  }

  /** The {@link Knots#position} of each site's distance from the focus. */
  double[] positions() {
    return positions;
  }
}
