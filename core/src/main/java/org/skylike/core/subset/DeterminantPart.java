package org.skylike.core.subset;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.linalg.Matrices;

/**
 * What the subsets give at one parameter point.
 *
 * @param logVariances the sum of the logs of their conditional variances, in µK²
 * @param templateProducts TᵀM′⁻¹T: the lower triangle by rows; may be empty
 * @param deviances for each of some maps, χ² + ln|M′| without the templates; may be empty
 */
public record DeterminantPart(double logVariances, double[] templateProducts, double[] deviances) {

  DeterminantPart(double logVariances) {
    this(logVariances, new double[0], new double[0]);
  }

  /** The same subsets at the same point, with the maps of several passes one after another. */
  public static DeterminantPart joined(List<DeterminantPart> passes) {
    return new DeterminantPart(
        passes.get(0).logVariances,
        passes.get(0).templateProducts,
        passes.stream().flatMapToDouble(pass -> Arrays.stream(pass.deviances)).toArray());
  }

  /** A part of the reduced covariance, with the noise scale of so many degrees of freedom. */
  DeterminantPart scaled(Covariance point, int degreesOfFreedom) {
    return new DeterminantPart(
        logVariances + degreesOfFreedom * Math.log(point.noiseScale()),
        templateProducts,
        deviances);
  }

  /** ln|M′| + ln|TᵀM′⁻¹T|. */
  public double logDeterminant() {
    int count = (int) Math.sqrt(2.0 * templateProducts.length);
    if (count == 0) {
      return logVariances;
    }
    RealMatrix products = MatrixUtils.createRealMatrix(count, count);
    int next = 0;
    for (int i = 0; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        products.setEntry(i, j, templateProducts[next]);
        products.setEntry(j, i, templateProducts[next++]);
      }
    }
    return logVariances + Matrices.logDeterminant(products);
  }
}
