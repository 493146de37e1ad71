package org.skylike.core.posterior;

import java.util.Arrays;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.skylike.core.linalg.Matrices;
import org.skylike.core.linalg.Vectors;

/**
 * Proposals that leave a Student's t distribution unchanged, fitted to a population: the
 * Crank–Nicolson move for heavy tails. A step of 1 is an independent draw, and a short one a random
 * walk whose acceptance does not fall with the dimension. Immutable.
 */
final class StudentMove {
  private final double[] mean;
  private final double[] spread;
  private final double[][] root;
  private final double[][] whitener;
  private final double freedom;

  StudentMove(double[][] population) {
    int dimension = population[0].length;
    mean = new double[dimension];
    for (double[] member : population) {
      Vectors.addScaled(mean, 1.0 / population.length, member);
    }
    double[][] scatter = new double[dimension][dimension];
    for (double[] member : population) {
      double[] offset = MathArrays.ebeSubtract(member, mean);
      for (int i = 0; i < dimension; i++) {
        Vectors.addScaled(scatter[i], offset[i] / population.length, offset);
      }
    }
    spread = new double[dimension];
    Arrays.setAll(spread, i -> Math.sqrt(scatter[i][i]));
    freedom = 4 + 2.0 * dimension;
    RealMatrix inverseRoot =
        Matrices.whitener(Matrices.of(scatter).scalarMultiply(1 - 1 / freedom));
    whitener = inverseRoot.getData();
    root = Matrices.inverseOfSteps(inverseRoot).getData();
  }

  double[] mean() {
    return mean;
  }

  double[] spread() {
    return spread;
  }

  /** −2 ln of the distribution's density, up to a constant. */
  double deviance(double[] y) {
    return (freedom + y.length) * Math.log1p(radiusSquared(y) / freedom);
  }

  double[] propose(double[] y, double step, UniformRandomProvider random) {
    double precision =
        AhrensDieterMarsagliaTsangGammaSampler.of(
                random, (freedom + y.length) / 2, 2 / (freedom + radiusSquared(y)))
            .sample();
    double[] kick = ZigguratSampler.NormalizedGaussian.of(random).samples(y.length).toArray();
    double kept = Math.sqrt(1 - step * step);
    double[] next = new double[y.length];
    Arrays.setAll(
        next,
        i ->
            mean[i]
                + kept * (y[i] - mean[i])
                + step / Math.sqrt(precision) * Vectors.dot(root[i], kick));
    return next;
  }

  private double radiusSquared(double[] y) {
    double[] offset = MathArrays.ebeSubtract(y, mean);
    double sum = 0;
    for (double[] row : whitener) {
      sum += Math.pow(Vectors.dot(row, offset), 2);
    }
    return sum;
  }
}
