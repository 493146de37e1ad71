package org.skylike.core.posterior;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.skylike.core.fit.Estimate;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.linalg.Matrices;
import org.skylike.core.linalg.Vectors;

/**
 * The maximum of a fit, and the errors that it passes on to functions of the parameters.
 *
 * @param covariance meaningful only between parameters whose {@code sigma} is finite
 */
public record BestFit(ParameterSpace space, double[] point, double[][] covariance, double[] sigma) {

  public static BestFit of(ParameterSpace space, Estimate estimate) {
    return new BestFit(space, estimate.point(), estimate.covariance(), estimate.sigma());
  }

  public FreeParameter parameter(int index) {
    return space.free().get(index);
  }

  /** The parameters that have a finite error. */
  public int[] constrained() {
    return IntStream.range(0, point.length).filter(i -> Double.isFinite(sigma[i])).toArray();
  }

  /**
   * The same, where a parameter that has no error but lies between two bounds has that of an even
   * spread between them. It may matter away from the maximum, as a tilt does once the amplitude
   * leaves zero, so a posterior must vary it too.
   */
  BestFit withBoundedVarying() {
    double[] errors = sigma.clone();
    double[][] wider = Matrices.of(covariance).copy().getData();
    for (int i = 0; i < errors.length; i++) {
      if (!Double.isFinite(sigma[i])) {
        errors[i] = (parameter(i).max() - parameter(i).min()) / Math.sqrt(12);
        for (int j = 0; j < errors.length; j++) {
          wider[i][j] =
              wider[j][i] = i == j && Double.isFinite(errors[i]) ? errors[i] * errors[i] : 0;
        }
      }
    }
    return constrained().length == 0 ? this : new BestFit(space, point, wider, errors);
  }

  /** For each parameter its size, or its error if that is larger and finite. */
  double[] sizes() {
    double[] sizes = space.scales(point);
    Arrays.stream(constrained()).forEach(i -> sizes[i] = Math.max(sizes[i], sigma[i]));
    return sizes;
  }

  /** The inverse of the covariance of the constrained parameters, and zeros for the others. */
  double[][] precision() {
    int[] known = constrained();
    double[][] precision = new double[point.length][point.length];
    if (known.length > 0) {
      RealMatrix inverse = Matrices.inverse(Matrices.of(covariance).getSubMatrix(known, known));
      for (int i = 0; i < known.length; i++) {
        for (int j = 0; j < known.length; j++) {
          precision[known[i]][known[j]] = inverse.getEntry(i, j);
        }
      }
    }
    return precision;
  }

  /** Uncorrelated steps of 1σ in the constrained parameters, none longer than their ranges. */
  double[][] axes() {
    int[] known = constrained();
    RealMatrix information = Matrices.of(precision()).getSubMatrix(known, known);
    for (int k = 0; k < known.length; k++) {
      FreeParameter own = parameter(known[k]);
      information.addToEntry(k, k, Math.pow(3 / (own.max() - own.min()), 2));
    }
    RealMatrix whitener = Matrices.whitener(information);
    double[][] axes = new double[known.length][point.length];
    for (int a = 0; a < known.length; a++) {
      for (int k = 0; k < known.length; k++) {
        axes[a][known[k]] = whitener.getEntry(a, k);
      }
    }
    return axes;
  }

  /** The gradient of each of a function's values. */
  public double[][] gradients(UnaryOperator<double[]> function) {
    double[][] slopes = space.slopes(function, point);
    double[][] gradients = new double[slopes[0].length][];
    Arrays.setAll(gradients, k -> Arrays.stream(slopes).mapToDouble(row -> row[k]).toArray());
    return gradients;
  }

  /** √(gᵀC g); infinite if the function depends on an unconstrained parameter. */
  public double sigmaOf(double[] gradient) {
    double variance = 0;
    for (int i = 0; i < point.length; i++) {
      if (gradient[i] != 0 && !Double.isFinite(sigma[i])) {
        return Double.POSITIVE_INFINITY;
      }
      variance += gradient[i] * covarianceWith(i, gradient);
    }
    return Math.sqrt(Math.max(0, variance));
  }

  /** The Monte Carlo error of a function, from the covariance of that of the maximum. */
  double monteCarloErrorOf(double[] gradient, double[][] scatter) {
    return Double.isFinite(sigmaOf(gradient))
        ? Math.sqrt(Math.max(0, Vectors.quadratic(scatter, gradient)))
        : Double.POSITIVE_INFINITY;
  }

  /**
   * That covariance for a plain mean of some realizations. It is C F C / m, and the Fisher matrix F
   * is C⁻¹ less the priors.
   */
  public double[][] scatterOfMean(int realizations) {
    RealMatrix whole = Matrices.of(covariance);
    double[] priors = space.free().stream().mapToDouble(FreeParameter::priorPrecision).toArray();
    return whole
        .subtract(Matrices.sandwich(whole, Matrices.diagonal(priors)))
        .scalarMultiply(realizations == 0 ? 0 : 1.0 / realizations)
        .getData();
  }

  private double covarianceWith(int index, double[] gradient) {
    double sum = 0;
    for (int j = 0; j < point.length; j++) {
      sum += covariance[index][j] * gradient[j];
    }
    return sum;
  }
}
