package org.skylike.core.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.linalg.SmallMatrices;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * Independent modes that stand in for a map: ν_ℓ of them at each ℓ, whose covariance over the
 * fields is the inverse of ⟨q_ℓ⟩/ν_ℓ, and some more of noise alone. In this basis that covariance
 * is the identity, a change of M is a small matrix X for each shell, and a map's power is a matrix
 * Q with the mean ν. Points and changes are in {@link Covariance#coordinates}. Immutable.
 */
public final class ModeBasis {
  /** Keeps the signal under the modes' variance, so that they keep some without any signal. */
  private static final double HEADROOM = 1.0001;

  /** With less than this share of the noise, the modes of noise alone would make wild steps. */
  private static final double LEAST_SHARE = 0.25;

  /**
   * The weight of a guess at ⟨q_ℓ⟩, where the realizations have too few modes to span the fields.
   */
  private static final double FILLING = 0.1;

  /**
   * The modes of one ℓ, or those of noise alone. Its arrays are shared, so never modified.
   *
   * @param l 0 for the latter, which have no signal and use only the first entry of a matrix
   * @param whitener R, with X = R δS Rᵀ
   * @param inverse R⁻ᵀ, with Q = R⁻ᵀ q R⁻¹
   * @param noise X for a doubling of the noise
   */
  public record Shell(int l, double count, double[] whitener, double[] inverse, double[] noise) {}

  private final Covariance centre;
  private final double[] origin;
  private final int fields;
  private final SmallMatrices algebra;
  private final List<Shell> shells = new ArrayList<>();
  private final double surplus;

  /**
   * By ℓ from 2, what is added to every map's q_ℓ. The data get it too, so the slope stays true.
   */
  private final List<double[]> fillings = new ArrayList<>();

  /** Stands for every X of zero: a band power leaves most shells alone. */
  private final double[] unchanged;

  /**
   * Matches the modes to one round's solves.
   *
   * @param dataPull as {@link Covariance#pull}
   * @param meanPull the same, on average over the realizations
   * @param modes an estimate of ν_ℓ
   */
  ModeBasis(Covariance centre, double[] dataPull, double[] meanPull, double[] modes) {
    this.centre = centre;
    origin = centre.coordinates();
    fields = centre.signal().fields();
    algebra = new SmallMatrices(fields);
    unchanged = algebra.zero();
    SpectrumMatrix mean = Covariance.powerIn(fields, meanPull);
    for (int l = 2; l < modes.length; l++) {
      fillings.add(filling(l, modes[l], mean.at(l)));
      shells.add(shell(l, modes[l], filled(mean, l)));
    }
    // The other modes make the slope along the noise scale the true one too.
    double expected = ofNoise(meanPull) - inShells(ofMultipoles(meanPull));
    double observed = ofNoise(dataPull) - inShells(ofMultipoles(dataPull));
    double shortfall =
        Math.max(
            LEAST_SHARE * ofNoise(meanPull) - expected, LEAST_SHARE * ofNoise(dataPull) - observed);
    surplus = Math.max(0, shortfall);
    double count = expected + surplus;
    shells.add(new Shell(0, count, algebra.zero(), algebra.zero(), onlyFirst(1)));
  }

  public Covariance centre() {
    return centre;
  }

  public SmallMatrices algebra() {
    return algebra;
  }

  /** From ℓ = 2 up, and last that of noise alone. */
  public List<Shell> shells() {
    return shells;
  }

  /**
   * How many of the modes of noise alone the map does not have. They are there for steadiness, and
   * the data have as much more power in them, so the slope stays the true one.
   */
  public double surplus() {
    return surplus;
  }

  /** X of each shell, from the centre to a point. */
  public List<double[]> changesTo(double[] point) {
    return changes(MathArrays.ebeSubtract(point, origin));
  }

  /** X of each shell, for a change or a slope. */
  public List<double[]> changes(double[] change) {
    Covariance parts = Covariance.ofCoordinates(fields, change);
    List<double[]> changes = new ArrayList<>(shells.size());
    for (Shell shell : shells) {
      double[] ofSignal = parts.signal().at(shell.l());
      if (parts.noiseScale() == 0 && Arrays.equals(ofSignal, unchanged)) {
        changes.add(unchanged);
        continue;
      }
      double[] x = algebra.sandwich(shell.whitener(), ofSignal);
      Vectors.addScaled(x, parts.noiseScale() / centre.noiseScale(), shell.noise());
      changes.add(x);
    }
    return changes;
  }

  /** The pull whose product with any change is Σ ν tr(X X′), where X′ is that of the change. */
  double[] pullOf(List<double[]> changes) {
    double[][] byMultipole = new double[centre.signal().lmax() + 1][];
    Arrays.fill(byMultipole, unchanged);
    double ofNoise = 0;
    for (int k = 0; k < shells.size(); k++) {
      Shell shell = shells.get(k);
      double[] weighed = MathArrays.scale(shell.count(), changes.get(k));
      byMultipole[shell.l()] = algebra.sandwich(algebra.transposed(shell.whitener()), weighed);
      ofNoise += Vectors.dot(weighed, shell.noise()) / centre.noiseScale();
    }
    SpectrumMatrix power =
        SpectrumMatrix.of(
            fields,
            (a, b) -> Arrays.stream(byMultipole).mapToDouble(q -> q[a * fields + b]).toArray());
    return MathArrays.concatenate(power.packedDual(), new double[] {ofNoise});
  }

  boolean isUnchanged(double[] x) {
    return x == unchanged;
  }

  /** Q of each shell, from a map's {@link Covariance#pull} at the centre. */
  public List<double[]> powers(double[] pull) {
    List<double[]> powers = ofMultipoles(pull);
    powers.add(onlyFirst(ofNoise(pull) - inShells(powers)));
    return powers;
  }

  /** (1 + X)⁻¹. */
  public double[] shrinkage(double[] x) {
    double[] inverse =
        algebra.inverseOfLower(algebra.cholesky(MathArrays.ebeAdd(algebra.identity(), x)));
    return algebra.product(algebra.transposed(inverse), inverse);
  }

  /** The matrices of all the shells, one after another. */
  public double[] flat(IntFunction<double[]> ofShell) {
    int size = fields * fields;
    double[] flat = new double[shells.size() * size];
    for (int k = 0; k < shells.size(); k++) {
      System.arraycopy(ofShell.apply(k), 0, flat, k * size, size);
    }
    return flat;
  }

  /** The guess takes each field's noise from its own entry of the mean. */
  private double[] filling(int l, double modes, double[] mean) {
    if (algebra.isPositiveDefinite(mean)) {
      return unchanged;
    }
    double[] roots = algebra.zero();
    for (int at = 0; at < roots.length; at += fields + 1) {
      roots[at] = Math.sqrt(mean[at]);
    }
    double[] signal = algebra.sandwich(roots, centre.signal().at(l));
    return MathArrays.scale(
        FILLING, algebra.sandwich(roots, shrinkage(MathArrays.scale(1 / modes, signal))));
  }

  private double[] filled(SpectrumMatrix power, int l) {
    return MathArrays.ebeAdd(power.at(l), fillings.get(l - 2));
  }

  private Shell shell(int l, double modes, double[] mean) {
    double[] root = algebra.cholesky(mean);
    double[] turned = algebra.transposed(root);
    double[] signal = algebra.sandwich(turned, centre.signal().at(l));
    double count = Math.max(modes, HEADROOM * algebra.largestEigenvalue(signal));
    double[] inverse = algebra.inverseOfLower(root);
    // A field may have no power at all.
    double[] noise = algebra.sandwich(inverse, mean);
    Vectors.addScaled(noise, -1 / count, signal);
    double scale = Math.sqrt(count);
    return new Shell(
        l, count, MathArrays.scale(1 / scale, turned), MathArrays.scale(scale, inverse), noise);
  }

  private List<double[]> ofMultipoles(double[] pull) {
    SpectrumMatrix power = Covariance.powerIn(fields, pull);
    List<double[]> powers = new ArrayList<>();
    for (int l = 2; l <= power.lmax(); l++) {
      powers.add(algebra.sandwich(shells.get(l - 2).inverse(), filled(power, l)));
    }
    return powers;
  }

  /** The noise's part of χ². */
  private double ofNoise(double[] pull) {
    return centre.noiseScale() * pull[pull.length - 1];
  }

  /** How much of that the multipoles account for. */
  private double inShells(List<double[]> powers) {
    return IntStream.range(0, powers.size())
        .mapToDouble(k -> Vectors.dot(shells.get(k).noise(), powers.get(k)))
        .sum();
  }

  private double[] onlyFirst(double entry) {
    double[] matrix = algebra.zero();
    matrix[0] = entry;
    return matrix;
  }
}
