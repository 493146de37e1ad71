package org.skylike.core.harmonic;

import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.List;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.sphere.Coverage;
import org.skylike.core.sphere.PixelSet;

/**
 * Spin 2 on the kernels of spin 0: sin²θ Q and sin²θ U are scalar maps that end at lmax + 2, with
 * the coefficients of {@link SpinCoupling}. These exist only for the order at hand, and Q and U
 * take turns in one workspace, so spin 2 holds no more memory than spin 0.
 *
 * <p>The division by sin²θ magnifies rounding near the poles. Against Wigner functions in extended
 * precision, with lmax = 2.5 Nside, the first ring errs by 2e-11 of the map's rms at Nside 256 and
 * by 8e-10 at Nside 2048, and the tenth by at most a tenth of that.
 */
final class SpinTwoTransform implements SkyTransform {
  private static final int SPIN = 2;
  private static final int Q = 0;
  private static final int U = 1;
  private static final int COSINE = 0;
  private static final int SINE = 1;

  private final AlmLayout layout;
  private final BatchShape shape;
  private final int width;
  private final int qPixelCount;
  private final HarmonicTransform qTransform;
  private final HarmonicTransform uTransform;
  private final SpinCoupling coupling;
  private final SpinKernels kernels;

  /** For each thread, a cosine and a sine vector for each scalar degree from 0. */
  private final double[][] scalars;

  private final double[][] weights;

  SpinTwoTransform(PixelSet q, PixelSet u, int lmax, Lanes lanes, int threads) {
    layout = new AlmLayout(lmax);
    width = lanes.width();
    shape = new BatchShape(2, layout.size(), (long) q.size() + u.size(), width);
    qPixelCount = q.size();
    qTransform = new HarmonicTransform(q, lmax + SPIN, SPIN, lanes, threads);
    uTransform =
        same(q, u) ? qTransform : new HarmonicTransform(u, lmax + SPIN, SPIN, lanes, threads);
    coupling = new SpinCoupling(lmax);
    kernels =
        lanes.kernel(MethodHandles.lookup(), SpinKernels.class, "VectorSpin", ScalarSpin::new);
    scalars = new double[threads][Math.toIntExact(2L * width * (lmax + SPIN + 1))];
    weights = new double[threads][SpinCoupling.TERMS * (lmax + 1)];
  }

  static long bytes(Coverage q, Coverage u, int lmax, int width) {
    long scratch = Parallel.threads() * (2L * width + SpinCoupling.TERMS) * (lmax + SPIN + 1);
    return Double.BYTES * scratch
        + HarmonicTransform.bytes(q, lmax + SPIN, width)
        + (q.equals(u) ? 0 : HarmonicTransform.bytes(u, lmax + SPIN, width));
  }

  @Override
  public void synthesize(List<double[]> alm, double[] maps, int firstValue) {
    shape.check(alm, maps, firstValue);
    qTransform.synthesizeOrders(mixing(alm, Q), maps, firstValue);
    uTransform.synthesizeOrders(mixing(alm, U), maps, firstValue + qPixelCount);
  }

  @Override
  public void adjoint(double[] maps, int firstValue, List<double[]> alm) {
    shape.check(alm, maps, firstValue);
    if (qPixelCount == 0) {
      shape.clear(alm);
    }
    qTransform.adjointOrders(maps, firstValue, unmixing(alm, Q));
    uTransform.adjointOrders(maps, firstValue + qPixelCount, unmixing(alm, U));
  }

  private HarmonicTransform.OrderStep mixing(List<double[]> alm, int stokes) {
    return (stage, band, m, thread) -> {
      if (band.liveRings(m, 0) == 0) {
        return;
      }
      double[] scalar = scalars[thread];
      if (degrees(m) > 0) {
        coupling.weights(m, weights[thread]);
        for (int part = COSINE; part <= SINE; part++) {
          kernels.mix(fields(alm, stokes, m, part), weights[thread], scalar, reach(m, part));
        }
      } else {
        Arrays.fill(scalar, 0);
      }
      stage.synthesize(scalar, 2 * width * m, band, m, thread);
    };
  }

  /** Q's first band overwrites the coefficients, and all that follows adds to them. */
  private HarmonicTransform.OrderStep unmixing(List<double[]> alm, int stokes) {
    return (stage, band, m, thread) -> {
      if (stokes == Q && band.firstPair() == 0 && m <= layout.lmax()) {
        for (double[] field : alm) {
          Arrays.fill(field, offset(m, m, COSINE), offset(layout.lmax() + 1, m, COSINE), 0);
        }
      }
      if (band.liveRings(m, 0) == 0 || degrees(m) <= 0) {
        return;
      }
      double[] scalar = scalars[thread];
      Arrays.fill(scalar, reach(m, COSINE), scalar.length, 0);
      stage.addAdjoint(scalar, 2 * width * m, band, m, thread);
      coupling.weights(m, weights[thread]);
      for (int part = COSINE; part <= (m == 0 ? COSINE : SINE); part++) {
        kernels.unmix(fields(alm, stokes, m, part), weights[thread], scalar, reach(m, part));
      }
    };
  }

  /**
   * Q = −W E + X B and U = −W B − X E, where the ∂/∂φ in X makes cosines of sines, and negative
   * sines of cosines. At m = 0 the weights of X vanish, and the sines must not be read.
   */
  private SpinKernels.Fields fields(List<double[]> alm, int stokes, int m, int part) {
    int lowest = SpinCoupling.lowest(m);
    return new SpinKernels.Fields(
        alm.get(stokes),
        offset(lowest, m, part),
        alm.get(1 - stokes),
        offset(lowest, m, m == 0 ? part : 1 - part),
        (stokes == Q) == (part == COSINE) ? 1 : -1,
        degrees(m));
  }

  private int degrees(int m) {
    return layout.lmax() + 1 - SpinCoupling.lowest(m);
  }

  /** The offset of the lowest scalar degree that an order's weights reach. */
  private int reach(int m, int part) {
    return (2 * (SpinCoupling.lowest(m) - SPIN) + part) * width;
  }

  private int offset(int l, int m, int part) {
    return (layout.index(l, m) + part) * width;
  }

  private static boolean same(PixelSet a, PixelSet b) {
    return a.grid().equals(b.grid()) && Arrays.equals(a.indices(), b.indices());
  }
}
