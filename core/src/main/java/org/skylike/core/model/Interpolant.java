package org.skylike.core.model;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.rng.simple.RandomSource;
import org.skylike.core.linalg.Vectors;

/**
 * A smooth function through or near some samples, with its cross-validated error. Each fold of the
 * cross-validation repeats the whole fit, choice of terms included, without the samples it tests.
 *
 * @param method how it interpolates, in words
 * @param error the rms error of each component
 */
record Interpolant(UnaryOperator<double[]> function, String method, double[] error) {
  private static final int FOLDS = 5;

  /** With fewer levels on an axis, leaving out single samples says nothing about the gaps. */
  private static final int MANY_LEVELS = 8;

  private static final int MAX_SPLINE_NODES = 200;

  /** The fewest scattered samples that fix a quadratic and leave one over to test it. */
  static int fewestScattered(int dimension) {
    return (dimension + 1) * (dimension + 2) / 2 + 1;
  }

  static Interpolant through(Samples samples) {
    var levels =
        IntStream.range(0, samples.dimension())
            .map(a -> samples.levels(a).length)
            .summaryStatistics();
    if (!samples.isGrid() || levels.getMax() > MAX_SPLINE_NODES) {
      return polynomial(samples, samples.box());
    }
    Interpolant spline = spline(samples);
    if (levels.getMin() < MANY_LEVELS) {
      return spline;
    }
    // On a fine grid a spline follows the Boltzmann code's numerical noise, which a fit averages.
    Interpolant polynomial = polynomial(samples, samples.box());
    return polynomial.loss() < spline.loss() ? polynomial : spline;
  }

  private static Interpolant polynomial(Samples samples, Box box) {
    Polynomial polynomial = PolynomialFit.fit(samples, box);
    return new Interpolant(
        polynomial,
        "a polynomial of " + polynomial.degrees().length + " terms",
        errorOf(some -> PolynomialFit.fit(some, box), samples));
  }

  /** The cross-validated rms error of each component, for a way of fitting scattered samples. */
  static double[] errorOf(Function<Samples, UnaryOperator<double[]>> fit, Samples samples) {
    int folds = samples.size() < 100 ? 2 * FOLDS : FOLDS;
    int[] fold = IntStream.range(0, samples.size()).map(i -> i % folds).toArray();
    ArraySampler.shuffle(RandomSource.SPLIT_MIX_64.create(1L), fold);
    double[] error = crossValidate(samples, fit, fold);
    for (int axis = 0; axis < samples.dimension(); axis++) {
      if (samples.levels(axis).length < MANY_LEVELS) {
        addInQuadrature(error, crossValidate(samples, fit, slices(samples, axis)));
      }
    }
    return error;
  }

  /** The sum of the squared errors, by which interpolants are compared. */
  double loss() {
    return norm(error);
  }

  /** The same, with a change made to its values that leaves their error as it is. */
  Interpolant andThen(UnaryOperator<double[]> change) {
    return new Interpolant(point -> change.apply(function.apply(point)), method, error);
  }

  private static Interpolant spline(Samples grid) {
    boolean[] logarithmic = new boolean[grid.dimension()];
    Function<Samples, UnaryOperator<double[]>> fit = some -> new SplineGrid(some, logarithmic);
    double[] error = new double[grid.components()];
    for (int axis = 0; axis < logarithmic.length; axis++) {
      int[] fold = slices(grid, axis);
      double[] along = crossValidate(grid, fit, fold);
      // ln C_ℓ is a straight line in the logarithm of an amplitude such as A_s.
      if (grid.levels(axis)[0] > 0) {
        logarithmic[axis] = true;
        double[] inLogarithm = crossValidate(grid, fit, fold);
        logarithmic[axis] = norm(inLogarithm) < norm(along);
        along = logarithmic[axis] ? inLogarithm : along;
      }
      addInQuadrature(error, along);
    }
    return new Interpolant(fit.apply(grid), "splines on their grid", error);
  }

  /** Folds that leave out whole levels of an axis, but never its ends, which get −1. */
  private static int[] slices(Samples samples, int axis) {
    double[] levels = samples.levels(axis);
    return Arrays.stream(samples.points())
        .mapToInt(point -> Arrays.binarySearch(levels, point[axis]))
        .map(level -> level == 0 || level == levels.length - 1 ? -1 : level % FOLDS)
        .toArray();
  }

  private static double[] crossValidate(
      Samples samples, Function<Samples, UnaryOperator<double[]>> fit, int[] fold) {
    double[] squares = new double[samples.components()];
    long tested = Arrays.stream(fold).filter(f -> f >= 0).count();
    for (int left : Arrays.stream(fold).filter(f -> f >= 0).distinct().toArray()) {
      UnaryOperator<double[]> function = fit.apply(samples.where(i -> fold[i] != left));
      Samples unseen = samples.where(i -> fold[i] == left);
      for (int i = 0; i < unseen.size(); i++) {
        double[] predicted = function.apply(unseen.points()[i]);
        for (int c = 0; c < squares.length; c++) {
          double miss = predicted[c] - unseen.values()[i][c];
          squares[c] += miss * miss / tested;
        }
      }
    }
    return Arrays.stream(squares).map(Math::sqrt).toArray();
  }

  private static void addInQuadrature(double[] error, double[] more) {
    Arrays.setAll(error, c -> Math.hypot(error[c], more[c]));
  }

  private static double norm(double[] error) {
    return Vectors.dot(error, error);
  }
}
