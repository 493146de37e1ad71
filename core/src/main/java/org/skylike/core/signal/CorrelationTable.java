package org.skylike.core.signal;

import java.util.List;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.linalg.Vectors;

/**
 * C(θ) = Σ (2ℓ+1)/4π S_ℓ P_ℓ(cos θ) as cubic pieces, for several spectra side by side. P is one of
 * the {@link Jacobi} polynomials. Immutable.
 */
public final class CorrelationTable {
  private static final int TERMS = 4;
  private static final int KNOTS_PER_CHUNK = 512;

  /** A sum with this keeps no fraction, and has the whole number in its lowest bits. */
  private static final double ROUNDER = 0x1.8p52;

  private final Jacobi polynomials;
  private final int width;
  private final int half;
  private final double knotsPerChord;
  private final double[] cubics;

  /**
   * Tabulates C(θ) in µK².
   *
   * @param signals S_ℓ in µK² for each lane, all of one length
   */
  public CorrelationTable(List<double[]> signals, Knots knots, Jacobi polynomials) {
    this.polynomials = polynomials;
    width = signals.size();
    half = knots.half();
    knotsPerChord = knots.perChord();
    cubics = new double[(2 * half + 1) * TERMS * width];
    Parallel.forEach(
        Parallel.chunks(half, KNOTS_PER_CHUNK),
        chunk -> {
          int from = chunk * KNOTS_PER_CHUNK;
          tabulate(signals, from, Math.min(half, from + KNOTS_PER_CHUNK));
        });
    // The antipode itself starts a last, constant piece.
    for (int lane = 0; lane < width; lane++) {
      for (int term = 0; term < TERMS; term++) {
        cubics[2 * half * TERMS * width + lane] +=
            cubics[((2 * half - 1) * TERMS + term) * width + lane];
      }
    }
  }

  /** The heap that one table takes. */
  public static long bytes(Knots knots, int width) {
    return (2L * knots.half() + 1) * TERMS * width * Double.BYTES;
  }

  /** Coefficient of tᵏ in piece i for a lane, at {@code (4 * i + k) * width + lane}; shared. */
  public double[] cubics() {
    return cubics;
  }

  /** The value at a {@link Knots#position}. */
  public double value(double position, int lane) {
    return value(cubics, width, position, lane);
  }

  static double value(double[] cubics, int width, double position, int lane) {
    int piece = piece(position);
    double t = fraction(position);
    int at = piece * TERMS * width + lane;
    return cubics[at]
        + t * (cubics[at + width] + t * (cubics[at + 2 * width] + t * cubics[at + 3 * width]));
  }

  /** The piece of a position, or at a knot either of the two. A cast would take much longer. */
  static int piece(double position) {
    return (int) Double.doubleToRawLongBits(position - 0.5 + ROUNDER);
  }

  /** How far into its {@link #piece} a position lies. */
  static double fraction(double position) {
    return position - (position - 0.5 + ROUNDER - ROUNDER);
  }

  /** Fills pieces {@code from} to {@code to}, and their mirror images beyond 90°. */
  private void tabulate(List<double[]> signals, int from, int to) {
    double[][][] sums = sumByParity(polynomials, signals, from - 1, to - from + 3);
    double[][][] mirrored =
        polynomials.mirrored() == polynomials
            ? sums
            : sumByParity(polynomials.mirrored(), signals, from - 1, to - from + 3);
    double[] near = new double[TERMS];
    double[] far = new double[TERMS];
    for (int lane = 0; lane < width; lane++) {

      for (int piece = from; piece < to; piece++) {
        for (int k = 0; k < TERMS; k++) {
          int knot = piece - from + k;
          near[k] = sums[0][lane][knot] + sums[1][lane][knot];
          far[TERMS - 1 - k] = mirrored[0][lane][knot] - mirrored[1][lane][knot];
        }
        storeCubic(piece, lane, near);
        storeCubic(2 * half - 1 - piece, lane, far);
      }
    }
  }

  private double[][][] sumByParity(Jacobi kind, List<double[]> signals, int firstKnot, int count) {
    double[] versine = new double[count];
    double[] legendre = new double[count];
    double[] step = new double[count];
    for (int i = 0; i < count; i++) {
      double chord = (firstKnot + i) / knotsPerChord;
      versine[i] = chord * chord / 2;
      legendre[i] = 1;
    }
    double[][][] sums = new double[2][width][count];
    for (int l = kind.firstMultipole(); l < signals.get(0).length; l++) {
      double peak = kind.peak(l);
      for (int lane = 0; lane < width; lane++) {
        double weight = (2 * l + 1) * signals.get(lane)[l] / (4 * Math.PI) * peak;
        Vectors.addScaled(sums[l % 2][lane], weight, legendre);
      }
      kind.advance(l, versine, step, legendre);
    }
    return sums;
  }

  /** The cubic through values at t = −1, 0, 1 and 2. */
  private void storeCubic(int piece, int lane, double[] y) {
    int at = piece * TERMS * width + lane;
    double quadratic = (y[0] + y[2]) / 2 - y[1];
    double cubic = (y[3] - y[0]) / 6 + (y[1] - y[2]) / 2;
    cubics[at] = y[1];
    cubics[at + width] = y[2] - y[1] - quadratic - cubic;
    cubics[at + 2 * width] = quadratic;
    cubics[at + 3 * width] = cubic;
  }
}
