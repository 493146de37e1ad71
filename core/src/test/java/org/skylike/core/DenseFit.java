package org.skylike.core;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.Estimate;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FreeParameter;

/**
 * Judges a fit by textbook matrices, which share no arithmetic with it but the model's spectra.
 *
 * @param offsets from the fit to the dense maximum by one Fisher step, for each parameter
 * @param sigma the marginal errors of the dense Fisher matrix with the priors
 */
public record DenseFit(double[] offsets, double[] sigma) {
  static DenseFit at(FitProblem problem, Function<Covariance, RealMatrix> dense, double[] point) {
    Observation sky = problem.observation();
    RealMatrix inverse =
        Textbook.projectedInverse(dense.apply(problem.covariance(point)), Textbook.templates(sky));
    RealVector z = inverse.operate(Textbook.withoutTemplates(sky));
    List<FreeParameter> free = problem.parameters().free();
    List<RealMatrix> terms = new ArrayList<>();
    double[] score = new double[point.length];
    for (int i = 0; i < point.length; i++) {
      RealMatrix change = dense.apply(slope(problem, point, i));
      terms.add(Textbook.product(inverse, change));
      score[i] =
          (z.dotProduct(change.operate(z)) - terms.get(i).getTrace()) / 2
              - free.get(i).priorPrecision() * (point[i] - free.get(i).priorMean());
    }
    RealMatrix fisher = MatrixUtils.createRealMatrix(point.length, point.length);
    for (int i = 0; i < point.length; i++) {
      for (int j = 0; j < point.length; j++) {
        fisher.setEntry(i, j, traceOfProduct(terms.get(i), terms.get(j)) / 2);
      }
      fisher.addToEntry(i, i, free.get(i).priorPrecision());
    }
    RealMatrix covariance = Textbook.inverse(fisher);
    double[] sigma = new double[point.length];
    Arrays.setAll(sigma, i -> Math.sqrt(covariance.getEntry(i, i)));
    return new DenseFit(covariance.operate(score), sigma);
  }

  /** Holds a fit to its stated errors: four of Monte Carlo, and the search's own 0.02σ. */
  public static void assertMatches(
      FitProblem problem, Function<Covariance, RealMatrix> matrix, Estimate estimate) {
    DenseFit dense = at(problem, matrix, estimate.point());
    for (int i = 0; i < dense.sigma().length; i++) {
      String name = problem.parameters().names().get(i);
      double sigma = dense.sigma()[i];
      assertThat(
          name, dense.offsets()[i], closeTo(0, 4 * estimate.monteCarloError()[i] + 0.02 * sigma));
      assertThat(
          name,
          estimate.sigma()[i],
          closeTo(sigma, (4 * estimate.sigmaRelativeError() + 0.003) * sigma));
    }
  }

  private static Covariance slope(FitProblem problem, double[] point, int axis) {
    double step = 1e-5 * problem.parameters().scales(point)[axis];
    double[] ahead = point.clone();
    double[] behind = point.clone();
    ahead[axis] += step;
    behind[axis] -= step;
    Covariance high = problem.covariance(ahead);
    Covariance low = problem.covariance(behind);
    return new Covariance(
        high.signal().minus(low.signal()).times(1 / (2 * step)),
        (high.noiseScale() - low.noiseScale()) / (2 * step));
  }

  private static double traceOfProduct(RealMatrix a, RealMatrix b) {
    double sum = 0;
    for (int i = 0; i < a.getRowDimension(); i++) {
      sum += a.getRowVector(i).dotProduct(b.getColumnVector(i));
    }
    return sum;
  }
}
