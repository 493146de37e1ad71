package org.skylike.core;

import java.util.Arrays;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.BlockRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.Observation;
import org.skylike.core.sphere.PixelSet;

/** The definitions as written, in dense matrices, sharing no arithmetic with the product. */
public final class Textbook {
  private Textbook() {}

  /** Σ (2ℓ+1)/4π S_ℓ P_ℓ(x). */
  public static double correlation(double[] signal, double x) {
    double before = 0;
    double legendre = 1;
    double sum = 0;
    for (int l = 0; l < signal.length; l++) {
      sum += (2 * l + 1) * signal[l] * legendre;
      double next = ((2 * l + 1) * x * legendre - l * before) / (l + 1);
      before = legendre;
      legendre = next;
    }
    return sum / (4 * Math.PI);
  }

  public static RealMatrix signalCovariance(PixelSet pixels, double[] signal) {
    double[] v = pixels.directions();
    double[][] matrix = new double[pixels.size()][pixels.size()];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j <= i; j++) {
        double x = v[3 * i] * v[3 * j] + v[3 * i + 1] * v[3 * j + 1] + v[3 * i + 2] * v[3 * j + 2];
        matrix[i][j] = correlation(signal, x);
        matrix[j][i] = matrix[i][j];
      }
    }
    return MatrixUtils.createRealMatrix(matrix);
  }

  public static RealMatrix covariance(PixelSet pixels, double[] noiseVariance, double[] signal) {
    return signalCovariance(pixels, signal)
        .add(MatrixUtils.createRealDiagonalMatrix(noiseVariance));
  }

  /** M of one temperature map with independent noise. */
  public static RealMatrix covariance(Observation sky, Covariance point) {
    return covariance(
        sky.layout().pixels(),
        MathArrays.scale(point.noiseScale(), sky.noise().independent()),
        point.signal().get(0, 0));
  }

  /** The monopole and dipole as plain columns: 1, x, y and z. */
  public static RealMatrix lowMultipoles(PixelSet pixels) {
    double[] v = pixels.directions();
    RealMatrix columns = MatrixUtils.createRealMatrix(pixels.size(), 4);
    for (int i = 0; i < pixels.size(); i++) {
      columns.setRow(i, new double[] {1, v[3 * i], v[3 * i + 1], v[3 * i + 2]});
    }
    return columns;
  }

  /** M⁻¹ − M⁻¹T(TᵀM⁻¹T)⁻¹TᵀM⁻¹, for the monopole and dipole. */
  public static RealMatrix projectedInverse(Observation sky, Covariance point) {
    return projectedInverse(covariance(sky, point), lowMultipoles(sky.layout().pixels()));
  }

  public static RealMatrix projectedInverse(RealMatrix covariance, RealMatrix columns) {
    RealMatrix inverse = inverse(covariance);
    RealMatrix weighted = inverse.multiply(columns);
    RealMatrix middle = inverse(columns.transpose().multiply(weighted));
    return inverse.subtract(weighted.multiply(middle).multiply(weighted.transpose()));
  }

  /** ln|M| + ln|TᵀM⁻¹T| − ln|TᵀT|, for the monopole and dipole. */
  public static double projectedLogDeterminant(Observation sky, Covariance point) {
    return projectedLogDeterminant(covariance(sky, point), lowMultipoles(sky.layout().pixels()));
  }

  public static double projectedLogDeterminant(RealMatrix covariance, RealMatrix columns) {
    return logDeterminant(covariance)
        + logDeterminant(
            columns.transpose().multiply(cholesky(covariance).getSolver().solve(columns)))
        - logDeterminant(columns.transpose().multiply(columns));
  }

  /** The templates as columns. */
  public static RealMatrix templates(Observation sky) {
    double[][] rows = new double[sky.templates().count()][];
    Arrays.setAll(rows, sky.templates()::column);
    return MatrixUtils.createRealMatrix(rows).transpose();
  }

  /** The values less their templates, since a large monopole would swamp the sums. */
  public static RealVector withoutTemplates(Observation sky) {
    RealVector values = new ArrayRealVector(sky.values());
    RealMatrix templates = templates(sky);
    return values.subtract(templates.operate(templates.preMultiply(values)));
  }

  /** In blocks, which is several times faster. */
  public static RealMatrix product(RealMatrix left, RealMatrix right) {
    return new BlockRealMatrix(left.getData()).multiply(new BlockRealMatrix(right.getData()));
  }

  public static double logDeterminant(RealMatrix matrix) {
    RealMatrix factor = cholesky(matrix).getL();
    double sum = 0;
    for (int i = 0; i < matrix.getRowDimension(); i++) {
      sum += 2 * Math.log(factor.getEntry(i, i));
    }
    return sum;
  }

  public static RealMatrix inverse(RealMatrix matrix) {
    return cholesky(matrix).getSolver().getInverse();
  }

  private static CholeskyDecomposition cholesky(RealMatrix matrix) {
    return new CholeskyDecomposition(matrix.add(matrix.transpose()).scalarMultiply(0.5), 0, 0);
  }
}
