package org.skylike.core.signal;

import java.util.List;
import java.util.stream.IntStream;
import org.skylike.core.layout.Sites;
import org.skylike.core.layout.Stokes;

/**
 * Some sites, and how one of them, the focus, lies to itself and to those before it. That is what
 * its rows of the covariance depend on. Workspace, so not thread safe.
 */
public final class SitePairs {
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

  public SitePairs(Sites sites, Knots knots, int capacity) {
    this.sites = sites;
    this.knots = knots;
    x = new double[capacity];
    y = new double[capacity];
    z = new double[capacity];
    positions = new double[capacity];
    values = new int[capacity * sites.components()];
    List<Stokes> stokes = IntStream.range(0, sites.components()).mapToObj(sites::stokes).toList();
    polarized = stokes.contains(Stokes.Q);
    bearings = new Bearings(polarized ? capacity : 0, stokes.contains(Stokes.I));
  }

  /** Takes new sites, which from now on count from 0. */
  public void locate(int[] chosen) {

    int components = sites.components();
    for (int i = 0; i < chosen.length; i++) {
      sites.direction(chosen[i], direction, 0);
      x[i] = direction[0];
      y[i] = direction[1];
      z[i] = direction[2];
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
    for (int j = 0; j <= site; j++) {
      double dx = x[j] - x[site];
      double dy = y[j] - y[site];
      double dz = z[j] - z[site];
      positions[j] = knots.position(dx * dx + dy * dy + dz * dz);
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
