package org.skylike.core.covariance;

import java.util.Arrays;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.BadInputException;
import org.skylike.core.data.Observation;
import org.skylike.core.signal.SignalModel;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * What the parameters decide of M = Y S Yᵀ + s N.
 *
 * <p>M is s times the matrix of the {@link #reduced} signal and the noise as it stands. Solvers and
 * determinants work on that one, and so never meet s.
 *
 * @param signal S_ℓ in µK², with any spectrum of the noise
 * @param noiseScale s
 */
public record Covariance(SpectrumMatrix signal, double noiseScale) {
  /** With the noise as it stands. */
  public static Covariance of(SpectrumMatrix signal) {
    return new Covariance(signal, 1);
  }

  /** That of an observation under a model, with the values of all its parameters. */
  public static Covariance of(Observation observation, SignalModel model, double[] values) {
    SpectrumMatrix sky = model.signal(values, observation.layout(), observation.windows());
    double scale = model.noiseScale(values);
    return new Covariance(
        observation.noise().spectrum().map(noise -> sky.plus(noise.times(scale))).orElse(sky),
        scale);
  }

  /** The reverse of {@link #coordinates}, which also serves their differences and slopes. */
  public static Covariance ofCoordinates(int fields, double[] coordinates) {
    int last = coordinates.length - 1;
    return new Covariance(
        SpectrumMatrix.unpack(fields, Arrays.copyOf(coordinates, last)), coordinates[last]);
  }

  /** S/s. */
  public SpectrumMatrix reduced() {
    return signal.times(1 / noiseScale);
  }

  /** The numbers in which M is linear: the packed signal, and then s. */
  public double[] coordinates() {
    return MathArrays.concatenate(signal.packed(), new double[] {noiseScale});
  }

  /**
   * Minus the slope of a map's χ² along each coordinate. With z = M⁻¹Δ, that along s is zᵀN z,
   * which is what the signal leaves of χ² = zᵀM z.
   *
   * @param power q_ℓ of z
   */
  public double[] pull(SpectrumMatrix power, double chiSquared) {
    double ofNoise = (chiSquared - signal.contract(power)) / noiseScale;
    return MathArrays.concatenate(power.packedDual(), new double[] {ofNoise});
  }

  /** The q_ℓ in a {@link #pull}. */
  public static SpectrumMatrix powerIn(int fields, double[] pull) {
    SpectrumMatrix dual = ofCoordinates(fields, pull).signal();
    return SpectrumMatrix.of(
        fields, (a, b) -> a == b ? dual.get(a, b) : MathArrays.scale(0.5, dual.get(a, b)));
  }

  /** The failure of a factorisation of M. */
  public static BadInputException singular() {
    return new BadInputException(
        "The pixel covariance is singular to double precision: the noise is too small beside the"
            + " signal. Check the noise's unit, or set noise.add_rms.");
  }
}
