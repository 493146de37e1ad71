package org.skylike.core.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.linalg.Matrices;
import org.skylike.core.linalg.SmallMatrices;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * A cheap likelihood that has the true slope at one centre and a sensible shape far from it: that
 * of ν_ℓ independent modes at each ℓ, whose covariance over the fields is the inverse of ⟨q_ℓ⟩/ν_ℓ.
 *
 * <p>Where that covariance is the identity, let X be its change and Q the data's q_ℓ. Then −2 ln L
 * = Σ ν ln|1 + X| − tr[Q X (1 + X)⁻¹] up to a constant, which is Wishart's form. It is exact on a
 * full sky with even noise. Elsewhere it only steers the search, whose fixed point depends on the
 * slope alone. Points and changes are in {@link Covariance#coordinates}.
 */
final class ModeLikelihood {
  /** Keeps the signal under the modes' variance, so that they keep some without any signal. */
  private static final double HEADROOM = 1.0001;

  /** The most of the noise that the multipoles are given; the other modes hold the rest. */
  private static final double MOST_NOISE = 0.999;

  /**
   * The modes of one ℓ, or those of noise alone.
   *
   * @param l 0 for the latter, which have no signal
   * @param whitener takes a change of S_ℓ to X
   * @param data Q
   * @param noise X for a doubling of the noise
   */
  private record Shell(int l, double count, double[] whitener, double[] data, double[] noise) {}

  private final Covariance centre;
  private final double[] origin;
  private final int fields;
  private final SmallMatrices algebra;
  private final List<Shell> shells = new ArrayList<>();

  /**
   * Matches the likelihood to one round's solves.
   *
   * @param dataPull as {@link Covariance#pull}
   * @param meanPull the same, on average over the realizations
   * @param modes an estimate of ν_ℓ
   */
  ModeLikelihood(Covariance centre, double[] dataPull, double[] meanPull, double[] modes) {
    this.centre = centre;
    origin = centre.coordinates();
    fields = centre.signal().fields();
    algebra = new SmallMatrices(fields);
    SpectrumMatrix data = Covariance.powerIn(fields, dataPull);
    SpectrumMatrix mean = Covariance.powerIn(fields, meanPull);
    for (int l = 2; l < modes.length; l++) {
      shells.add(shell(l, modes[l], data.at(l), mean.at(l)));
    }
    int last = origin.length - 1;
    shareNoise(centre.noiseScale() * meanPull[last], centre.noiseScale() * dataPull[last]);
  }

  /** −2 ln L, which is zero at the centre. */
  double value(double[] point) {
    List<double[]> changes = relative(MathArrays.ebeSubtract(point, origin));
    double sum = 0;
    for (int k = 0; k < shells.size(); k++) {
      double[] x = changes.get(k);
      double[] shrunk = algebra.product(x, inverseOfOnePlus(x));
      sum +=
          shells.get(k).count() * algebra.logDeterminantOfOnePlus(x)
              - Vectors.dot(shells.get(k).data(), shrunk);
    }
    return sum;
  }

  /** The slope of {@link #value} along each row of {@code slopes}. */
  double[] gradient(double[] point, RealMatrix slopes) {
    List<double[]> changes = relative(MathArrays.ebeSubtract(point, origin));
    double[] byChange =
        flat(
            k -> {
              double[] inverse = inverseOfOnePlus(changes.get(k));
              double[] slope = MathArrays.scale(shells.get(k).count(), inverse);
              Vectors.addScaled(slope, -1, algebra.sandwich(inverse, shells.get(k).data()));
              return slope;
            });
    return directions(slopes).stream()
        .mapToDouble(direction -> Vectors.dot(byChange, flat(direction::get)))
        .toArray();
  }

  RealMatrix fisher(double[] point, RealMatrix slopes) {
    List<double[]> inverses =
        relative(MathArrays.ebeSubtract(point, origin)).stream()
            .map(this::inverseOfOnePlus)
            .toList();
    return products(
        slopes,
        (k, x) ->
            MathArrays.scale(shells.get(k).count() / 2, algebra.sandwich(inverses.get(k), x)));
  }

  /** The Hessian of {@link #value} at the centre, without the model's own curvature. */
  RealMatrix centreCurvature(RealMatrix slopes) {
    return products(
        slopes,
        (k, x) -> {
          double[] weighed = MathArrays.scale(2, algebra.product(shells.get(k).data(), x));
          Vectors.addScaled(weighed, -shells.get(k).count(), x);
          return weighed;
        });
  }

  /** Σ ν tr X² for a change: twice its information. */
  double secondMoment(double[] change) {
    return moment(change, x -> x);
  }

  /** Σ ν tr X⁴. */
  double fourthMoment(double[] change) {
    return moment(change, x -> algebra.product(x, x));
  }

  private double moment(double[] change, UnaryOperator<double[]> half) {
    List<double[]> changes = relative(change);
    double sum = 0;
    for (int k = 0; k < shells.size(); k++) {
      double[] power = half.apply(changes.get(k));
      sum += shells.get(k).count() * Vectors.dot(power, power);
    }
    return sum;
  }

  private Shell shell(int l, double modes, double[] data, double[] mean) {
    double[] root = algebra.cholesky(mean);
    double[] turned = algebra.transposed(root);
    double[] signal = algebra.sandwich(turned, centre.signal().at(l));
    double count = Math.max(modes, HEADROOM * algebra.largestEigenvalue(signal));
    double[] inverse = algebra.inverseOfLower(root);
    // Too few realizations may leave some combination of the fields without any power.
    double[] noise = algebra.sandwich(inverse, mean);
    Vectors.addScaled(noise, -1 / count, signal);
    return new Shell(
        l,
        count,
        MathArrays.scale(1 / Math.sqrt(count), turned),
        MathArrays.scale(count, algebra.sandwich(inverse, data)),
        noise);
  }

  /** Adds modes of noise alone, so that the slope along the noise scale is the true one too. */
  private void shareNoise(double expected, double observed) {
    double[] identity = algebra.identity();
    double ownExpected =
        shells.stream().mapToDouble(s -> s.count() * Vectors.dot(s.noise(), identity)).sum();
    double ownObserved = shells.stream().mapToDouble(s -> Vectors.dot(s.noise(), s.data())).sum();
    double room = Math.min(expected / ownExpected, observed / ownObserved);
    double share = room > 0 ? Math.min(1, MOST_NOISE * room) : 0;
    shells.forEach(shell -> MathArrays.scaleInPlace(share, shell.noise()));
    double[] first = algebra.zero();
    first[0] = 1;
    shells.add(
        new Shell(
            0,
            expected - share * ownExpected,
            algebra.zero(),
            MathArrays.scale(observed - share * ownObserved, first),
            first));
  }

  /** X of each shell. */
  private List<double[]> relative(double[] change) {
    Covariance parts = Covariance.ofCoordinates(fields, change);
    List<double[]> changes = new ArrayList<>(shells.size());
    for (Shell shell : shells) {
      double[] x = algebra.sandwich(shell.whitener(), parts.signal().at(shell.l()));
      Vectors.addScaled(x, parts.noiseScale() / centre.noiseScale(), shell.noise());
      changes.add(x);
    }
    return changes;
  }

  private List<List<double[]>> directions(RealMatrix slopes) {
    return Arrays.stream(slopes.getData()).map(this::relative).toList();
  }

  /** Σ tr[weigh(Xᵢ) Xⱼ] over the shells, for each two rows of {@code slopes}. */
  private RealMatrix products(RealMatrix slopes, BiFunction<Integer, double[], double[]> weigh) {
    List<List<double[]>> directions = directions(slopes);
    List<double[]> plain = directions.stream().map(own -> flat(own::get)).toList();
    double[][] products = new double[plain.size()][plain.size()];
    for (int i = 0; i < plain.size(); i++) {
      List<double[]> own = directions.get(i);
      double[] weighed = flat(k -> weigh.apply(k, own.get(k)));
      for (int j = 0; j <= i; j++) {
        products[i][j] = Vectors.dot(weighed, plain.get(j));
        products[j][i] = products[i][j];
      }
    }
    return Matrices.of(products);
  }

  private double[] flat(IntFunction<double[]> ofShell) {
    int size = fields * fields;
    double[] flat = new double[shells.size() * size];
    for (int k = 0; k < shells.size(); k++) {
      System.arraycopy(ofShell.apply(k), 0, flat, k * size, size);
    }
    return flat;
  }

  private double[] inverseOfOnePlus(double[] x) {
    double[] inverse =
        algebra.inverseOfLower(algebra.cholesky(MathArrays.ebeAdd(algebra.identity(), x)));
    return algebra.product(algebra.transposed(inverse), inverse);
  }
}
