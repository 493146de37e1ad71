package org.skylike.pipeline.load;

import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.linalg.Vectors;

/** What is left of a map once the projected modes are fitted and removed, roughly. */
final class Residuals {
  private final Observation observation;
  private final double[] amplitudes;

  /**
   * Fits by least squares, weighted so that very noisy values do not leak into the others.
   *
   * @param sample the values to fit
   * @param skyVariance that of the signal
   */
  Residuals(Observation observation, int[] sample, double skyVariance) {
    this.observation = observation;
    Templates templates = observation.templates();
    int count = templates.count();
    double[][] normal = new double[count][count];
    double[] projection = new double[count];
    double[] row = new double[count];
    for (int i : sample) {
      templates.row(i, row);
      double weight = 1 / (skyVariance + observation.noise().whiteVariance()[i]);
      for (int a = 0; a < count; a++) {
        double weighted = weight * row[a];
        projection[a] += weighted * observation.values()[i];
        for (int b = 0; b < count; b++) {
          normal[a][b] += weighted * row[b];
        }
      }
    }
    amplitudes =
        count == 0
            ? projection
            : new SingularValueDecomposition(new Array2DRowRealMatrix(normal))
                .getSolver()
                .solve(new ArrayRealVector(projection))
                .toArray();
  }

  double at(int value) {
    double[] row = new double[amplitudes.length];
    observation.templates().row(value, row);
    return observation.values()[value] - Vectors.dot(amplitudes, row);
  }

  /** Over all the values, as a new array. */
  double[] all() {
    double[] rest = observation.values().clone();
    observation.templates().subtract(amplitudes, rest);
    return rest;
  }
}
