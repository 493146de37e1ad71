package org.skylike.core.sphere;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * The HEALPix pixel window, from the shapes of the pixels.
 *
 * <p>w(l)² is the mean of P(l, x·y) over pairs of points in one pixel, averaged over the pixels.
 * Stokes' theorem moves both integrals to the boundary of the pixel, whose area is A:
 *
 * <pre>w(l)² = ∮∮ (P(l, x·y) − 1) dx·dy / (l (l + 1) A²)</pre>
 *
 * <p>The pairs of all pixels are first gathered by their distance, so that the Legendre recurrence
 * runs once for each distance.
 */
public final class PixelWindow {
  /** Bounds on a pixel's edge and diameter, in radians times Nside. */
  private static final double LONGEST_EDGE = 1.6;

  private static final double DIAMETER = 2.2;

  /** Bounds the chords at Nside 1. A bin beyond 2 is off the sphere, where P(l) overflows. */
  private static final double LONGEST_CHORD = 1.5;

  /** Radians of the fastest wave that one Gauss panel, and one bin of distance, may span. */
  private static final double PANEL_PHASE = 8;

  private static final double BIN_PHASE = 0.1;
  private static final int PANEL_NODES = 8;

  /** Shapes change slowly along a polar ring, so this many stand for a quadrant. */
  private static final int SHAPES_PER_RING = 32;

  private final int nside;
  private final GaussIntegrator rule = new GaussIntegratorFactory().legendre(PANEL_NODES);
  private final int panels;
  private final double binWidth;

  /** Σ (1 − x·y) dx·dy near each chord length; bin i lies at (i − 1) widths. */
  private final double[] bins;

  private final double[] points;
  private final double[] tangents;

  private PixelWindow(int nside, int lmax) {
    this.nside = nside;
    double waves = Math.max(4, (double) lmax / nside);
    panels = (int) Math.ceil(waves * LONGEST_EDGE / PANEL_PHASE);
    binWidth = BIN_PHASE / waves / nside;
    bins = new double[(int) (Math.min(DIAMETER / nside, LONGEST_CHORD) / binWidth) + 4];
    points = new double[3 * 4 * panels * PANEL_NODES];
    tangents = new double[points.length];
  }

  /** w(l) for l from 0 to {@code lmax}: the factor by which pixel averaging damps a(l, m). */
  public static double[] compute(Healpix grid, int lmax) {
    PixelWindow pairs = new PixelWindow(grid.nside(), lmax);
    for (int ring = 1; ring <= 2 * grid.nside(); ring++) {
      pairs.addRing(ring);
    }
    double[] window = pairs.legendreSums(lmax);
    window[0] = 1;
    for (int l = 1; l <= lmax; l++) {
      window[l] = Math.sqrt(window[l] / (l * (l + 1.0) * 4 * Math.PI * grid.pixelArea()));
    }
    return window;
  }

  /**
   * The window of E and B, for pixels that average Q and U by parallel transport; 0 below l = 2.
   *
   * <p>Wigner's d(l; 2, 2) takes the place of P(l) in the mean over pairs. With L = l (l + 1):
   *
   * <pre>L (L − 2) d = L (L + 4) P + 4 (L − 2 − (L + 1) x) P′ + 12 (1 − x) P″</pre>
   *
   * <p>Each derivative is a sum of lower P(l), so its mean follows from the temperature window.
   *
   * <p>HEALPix's tables agree to 8e-6 up to Nside 512, apart from a term in the square of the
   * pixel's area A. This transports from point to point, and a detour by the pixel's centre would
   * lower the window by up to A² / 288: 2.5e-4 at Nside 2, and 6e-8 at Nside 16.
   */
  public static double[] polarized(Healpix grid, int lmax) {
    double[] scalar = compute(grid, lmax);
    double[] slope = new double[lmax + 1];
    double[] curvature = new double[lmax + 1];
    double[] window = new double[lmax + 1];
    if (lmax > 0) {
      slope[1] = 1;
    }
    for (int l = 2; l <= lmax; l++) {
      double mean = scalar[l] * scalar[l];
      slope[l] = slope[l - 2] + (2 * l - 1) * scalar[l - 1] * scalar[l - 1];
      curvature[l] = curvature[l - 2] + (2 * l - 1) * slope[l - 1];
      double xSlope = slope[l - 1] + l * mean;
      double xCurvature = curvature[l - 1] + (l - 1) * slope[l];
      double eigenvalue = l * (l + 1.0);
      double sum =
          eigenvalue * (eigenvalue + 4) * mean
              + 4 * ((eigenvalue - 2) * slope[l] - (eigenvalue + 1) * xSlope)
              + 12 * (curvature[l] - xCurvature);
      window[l] = Math.sqrt(sum / (eigenvalue * (eigenvalue - 2)));
    }
    return window;
  }

  /** Adds a ring, counted from 1 at the pole, and its mirror image. */
  private void addRing(int ring) {
    if (ring > nside) {
      addPixel(0, ring - 1, (ring == 2 * nside ? 4 : 8) * nside);
      return;
    }
    int shapes = Math.min(ring, SHAPES_PER_RING);
    double pixelsPerShape = (double) ring / shapes;
    // Each quadrant is symmetric about its middle.
    for (int shape = 0; 2 * shape < shapes; shape++) {
      double a = (shape + 0.5) * pixelsPerShape - 0.5;
      addPixel(a, ring - 1 - a, (2 * shape + 1 == shapes ? 8 : 16) * pixelsPerShape);
    }
  }

  /** Adds copies of the unit square at (a, b), in pixels along a face's sides from the pole. */
  private void addPixel(double a, double b, double copies) {
    int edge = points.length / 4;
    traceEdge(0, a, b, 1, 0);
    traceEdge(edge, a + 1, b, 0, 1);
    traceEdge(2 * edge, a + 1, b + 1, -1, 0);
    traceEdge(3 * edge, a, b + 1, 0, -1);
    for (int i = 0; i < points.length; i += 3) {
      addPairs(i, copies);
    }
  }

  private void addPairs(int i, double copies) {
    for (int j = 0; j < i; j += 3) {
      double chordSquared = 0;
      double alignment = 0;
      for (int axis = 0; axis < 3; axis++) {
        double gap = points[i + axis] - points[j + axis];
        chordSquared += gap * gap;
        alignment += tangents[i + axis] * tangents[j + axis];
      }
      deposit(Math.sqrt(chordSquared) / binWidth, copies * alignment * chordSquared);
    }
  }

  /** Shares a weight among four bins, as the transpose of cubic interpolation. */
  private void deposit(double position, double weight) {
    int bin = (int) position;
    double t = position - bin;
    double outer = weight * t * (t - 1) / 6;
    double inner = weight * (t + 1) * (t - 2) / 2;
    bins[bin] -= outer * (t - 2);
    bins[bin + 1] += inner * (t - 1);
    bins[bin + 2] -= inner * t;
    bins[bin + 3] += outer * (t + 1);
  }

  /** Stores the Gauss nodes of the edge from (a, b) to (a + da, b + db), and their dx. */
  private void traceEdge(int at, double a, double b, int da, int db) {
    for (int node = 0; node < panels * PANEL_NODES; node++, at += 3) {
      int panel = node / PANEL_NODES;
      double along = (panel + (1 + rule.getPoint(node % PANEL_NODES)) / 2) / panels;
      double weight = rule.getWeight(node % PANEL_NODES) / (2 * panels);
      storeNode(at, a + along * da, b + along * db, weight * da, weight * db);
    }
  }

  private void storeNode(int at, double a, double b, double da, double db) {
    double ring = a + b;
    boolean polar = ring < nside;
    double scaled = ring / nside;
    double depth = polar ? scaled * scaled / 3 : (2 * scaled - 1) / 3;
    double dz = -2 * Math.min(scaled, 1) * (da + db) / (3 * nside);
    double phi = Math.PI / 4 * (a - b) / Math.min(ring, nside);
    double dphi = Math.PI / 4 * (polar ? 2 * (b * da - a * db) / (ring * ring) : (da - db) / nside);
    double radius = Math.sqrt(depth * (2 - depth));
    double stretch = -(1 - depth) * dz / (radius * radius);
    double x = radius * Math.cos(phi);
    double y = radius * Math.sin(phi);
    points[at] = x;
    points[at + 1] = y;
    points[at + 2] = -depth;
    tangents[at] = stretch * x - dphi * y;
    tangents[at + 1] = stretch * y + dphi * x;
    tangents[at + 2] = dz;
  }

  /** Sums (P(l) − 1) / (1 − x·y) over the bins, recurring on differences to keep its precision. */
  private double[] legendreSums(int lmax) {
    double[] sums = new double[lmax + 1];
    double[] values = new double[bins.length];
    double[] changes = new double[bins.length];
    for (int l = 1; l <= lmax; l++) {
      double reciprocal = 1.0 / l;
      double sum = 0;
      for (int bin = 0; bin < bins.length; bin++) {
        double chord = (bin - 1) * binWidth;
        double legendre = 1 + values[bin] * chord * chord / 2;
        changes[bin] = ((l - 1) * changes[bin] - (2 * l - 1) * legendre) * reciprocal;
        values[bin] += changes[bin];
        sum += bins[bin] * values[bin];
      }
      sums[l] = sum;
    }
    return sums;
  }
}
