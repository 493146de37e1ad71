package org.skylike.core.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.linalg.Matrices;
import org.skylike.core.linalg.SmallMatrices;
import org.skylike.core.linalg.SparseVector;
import org.skylike.core.linalg.Vectors;

/**
 * A cheap likelihood that has the true slope at one centre and a sensible shape far from it: that
 * of the modes of a {@link ModeBasis}. −2 ln L = Σ ν ln|1 + X| − tr[Q X (1 + X)⁻¹] up to a
 * constant, which is Wishart's form. It is exact on a full sky with even noise. Elsewhere it steers
 * the search, whose fixed point depends on the slope alone, and is the posterior's first guess.
 */
public final class ModeLikelihood {
  private final ModeBasis basis;
  private final SmallMatrices algebra;
  private final List<double[]> data;

  /** Matches the likelihood to one round's solves, as {@link ModeBasis} does. */
  ModeLikelihood(Covariance centre, double[] dataPull, double[] meanPull, double[] modes) {
    basis = new ModeBasis(centre, dataPull, meanPull, modes);
    algebra = basis.algebra();
    data = basis.powers(dataPull);
    data.get(data.size() - 1)[0] += basis.surplus();
  }

  /** That of a round, with the count of modes that the noise suggests. */
  static ModeLikelihood of(FitContext context, RoundPlan plan, RoundSolves solves) {
    Covariance centre = context.problem().covariance(plan.centre());
    return new ModeLikelihood(
        centre,
        solves.pull(Realizations.DATA, 0),
        solves.meanPull(plan.maps()),
        context.noise().modes(centre));
  }

  public ModeBasis basis() {
    return basis;
  }

  public ModeSums at(Covariance point) {
    return new ModeSums(basis, data, point);
  }

  /** −2 ln L, which is zero at the centre. */
  double value(Covariance point) {
    ModeSums sums = at(point);
    return sums.logDeterminant() + sums.chiSquared();
  }

  /** The slope of {@link #value} along each of some {@link #directions}. */
  double[] gradient(double[] point, List<List<double[]>> directions) {
    List<double[]> changes = basis.changesTo(point);
    double[] byChange =
        basis.flat(
            k -> {
              double[] inverse = basis.shrinkage(changes.get(k));
              double[] slope = MathArrays.scale(count(k), inverse);
              Vectors.addScaled(slope, -1, algebra.sandwich(inverse, data.get(k)));
              return slope;
            });
    return directions.stream()
        .mapToDouble(direction -> Vectors.dot(byChange, basis.flat(direction::get)))
        .toArray();
  }

  public RealMatrix fisher(double[] point, RealMatrix slopes) {
    return fisher(point, directions(slopes));
  }

  RealMatrix fisher(double[] point, List<List<double[]>> directions) {
    List<double[]> inverses = basis.changesTo(point).stream().map(basis::shrinkage).toList();
    return products(
        directions, (k, x) -> MathArrays.scale(count(k) / 2, algebra.sandwich(inverses.get(k), x)));
  }

  /** The Hessian of {@link #value} at the centre, without the model's own curvature. */
  public RealMatrix centreCurvature(RealMatrix slopes) {
    return products(
        directions(slopes),
        (k, x) -> {
          double[] weighed = MathArrays.scale(2, algebra.product(data.get(k), x));
          Vectors.addScaled(weighed, -count(k), x);
          return weighed;
        });
  }

  /**
   * Predicts minus the slope of a realization's χ² when it is drawn and solved at a point, from its
   * {@link Covariance#pull} at the centre. The mean pull gives the slope of Σ ν ln|1 + X|.
   */
  public UnaryOperator<double[]> carryTo(double[] point, RealMatrix slopes) {
    List<double[]> inverses = basis.changesTo(point).stream().map(basis::shrinkage).toList();
    List<double[]> weights =
        directions(slopes).stream()
            .map(own -> basis.flat(k -> algebra.product(inverses.get(k), own.get(k))))
            .toList();
    return pull -> {
      double[] powers = basis.flat(basis.powers(pull)::get);
      return weights.stream().mapToDouble(weight -> Vectors.dot(weight, powers)).toArray();
    };
  }

  /**
   * The change of the mean pull that changes the slope of ln|M| by so much. It is the one most
   * likely to come from the realizations' scatter, and keeps q_ℓ positive.
   */
  double[] pullChange(double[] slopeChange, RealMatrix slopes, double[][] axes) {
    RealMatrix inverse = Errors.pseudoInverse(fisher(basis.centre().coordinates(), slopes), axes);
    double[] step = MathArrays.scale(0.5, inverse.operate(slopeChange));
    return basis.pullOf(basis.changes(slopes.preMultiply(step)));
  }

  /** Σ tr(X Q X) along each of some {@link #directions}: the modes' guess at a map's response. */
  double[] informationIn(double[] pull, List<List<double[]>> directions) {
    List<double[]> powers = basis.powers(pull);
    double[] sums = new double[directions.size()];
    for (int a = 0; a < sums.length; a++) {
      for (int k = 0; k < powers.size(); k++) {
        double[] x = directions.get(a).get(k);
        if (!basis.isUnchanged(x)) {
          sums[a] += Vectors.dot(algebra.product(x, x), powers.get(k));
        }
      }
    }
    return sums;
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
    List<double[]> changes = basis.changes(change);
    double sum = 0;
    for (int k = 0; k < changes.size(); k++) {
      double[] power = half.apply(changes.get(k));
      sum += count(k) * Vectors.dot(power, power);
    }
    return sum;
  }

  private double count(int shell) {
    return basis.shells().get(shell).count();
  }

  /** X of each shell, for each row of {@code slopes}. */
  List<List<double[]>> directions(RealMatrix slopes) {
    return Arrays.stream(slopes.getData()).map(basis::changes).toList();
  }

  /** Σ tr[weigh(Xᵢ) Xⱼ] over the shells, for each two directions. */
  private RealMatrix products(
      List<List<double[]>> directions, BiFunction<Integer, double[], double[]> weigh) {

    List<SparseVector> plain =
        directions.stream().map(own -> SparseVector.of(basis.flat(own::get))).toList();
    double[][] products = new double[plain.size()][plain.size()];
    for (int i = 0; i < plain.size(); i++) {
      List<double[]> own = directions.get(i);
      double[] weighed =
          basis.flat(k -> basis.isUnchanged(own.get(k)) ? own.get(k) : weigh.apply(k, own.get(k)));
      for (int j = 0; j <= i; j++) {
        products[i][j] = plain.get(j).dot(weighed);
        products[j][i] = products[i][j];
      }
    }
    return Matrices.of(products);
  }
}
