package org.skylike.core.covariance;

import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.data.Observation;
import org.skylike.core.data.RunSize;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Sweep;
import org.skylike.core.linalg.BatchKernels;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.noise.NoiseTerm;
import org.skylike.core.signal.Modes;
import org.skylike.core.signal.SpectrumBatch;
import org.skylike.core.signal.Synthesis;

/**
 * M = Y S Yᵀ + N on a batch, with a signal in each lane. A product comes in two halves, because
 * conjugate gradients need pᵀM p before the rest. It leaves out the {@link #diagonal}, which they
 * add in passes that they make anyway. Holds its workspace, so it is not thread safe.
 */
public final class CovarianceOperator {
  private final NoiseModel noise;
  private final Synthesis synthesis;
  private final BatchKernels kernels;
  private final Sweep values;
  private final int width;

  /** The noise terms times the batch in hand; empty if there are none. */
  private final double[] noiseProduct;

  public CovarianceOperator(Observation observation, Lanes lanes) {
    noise = observation.noise();
    synthesis = new Synthesis(observation.layout(), observation.lmax(), lanes);
    kernels = BatchKernels.of(lanes);
    values = Sweep.overValues(observation.size());
    width = lanes.width();
    noiseProduct = noise.terms().isEmpty() ? new double[0] : synthesis.newMaps();
  }

  /** The heap that one instance takes, roughly. */
  public static long bytes(RunSize size, int width) {
    return (size.noiseTerms() ? Double.BYTES * size.values() * width : 0)
        + Synthesis.bytes(size.spins(), size.lmax(), width);
  }

  /** Y, which others may use between products. */
  public Synthesis synthesis() {
    return synthesis;
  }

  /** The independent noise of each value. */
  public double[] diagonal() {
    return noise.independent();
  }

  /**
   * Begins the product with p.
   *
   * @param spare a batch that may be overwritten
   * @return pᵀ(M − diagonal) p for each lane
   */
  public double[] begin(double[] p, SpectrumBatch signals, double[] spare) {
    double[] ofNoise = new double[width];
    if (noiseProduct.length > 0) {
      Lanes.clear(noiseProduct);
      NoiseTerm.Scratch scratch = new NoiseTerm.Scratch(synthesis, spare);
      noise.terms().forEach(term -> term.addProduct(p, noiseProduct, scratch));
      ofNoise = values.run(width, (from, to, sums) -> kernels.dot(p, noiseProduct, sums, from, to));
    }
    synthesis.adjoint(p);
    return MathArrays.ebeAdd(synthesis.modes().weigh(signals), ofNoise);
  }

  /** Sets {@code out} to (M − diagonal) p, and adds Yᵀp times each lane's weight to {@code sum}. */
  public void finish(SpectrumBatch signals, double[] out, Modes sum, double[] weights) {
    synthesis.modes().addToAndFilter(sum, weights, signals);
    synthesis.synthesize(out);
    if (noiseProduct.length > 0) {
      double[] ones = new double[width];
      Arrays.fill(ones, 1);
      values.run(0, (from, to, unused) -> kernels.addScaled(out, noiseProduct, ones, from, to));
    }
  }
}
