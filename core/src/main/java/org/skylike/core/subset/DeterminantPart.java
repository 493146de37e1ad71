package org.skylike.core.subset;

import java.util.List;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.linalg.Matrices;

/**
 * What some of the subsets add to ln|M′| at one parameter point.
 *
 * @param logVariances the sum of the logs of their conditional variances, in µK²
 * @param templateProducts their share of TᵀM′⁻¹T: the lower triangle by rows; may be empty
 */
public record DeterminantPart(double logVariances, double[] templateProducts) {
  /** Adds parts in the order given. */
  public static DeterminantPart sum(List<DeterminantPart> parts) {
    double logVariances = 0;
    double[] products = new double[parts.get(0).templateProducts.length];
    for (DeterminantPart part : parts) {
      logVariances += part.logVariances;
      products = MathArrays.ebeAdd(products, part.templateProducts);
    }
    return new DeterminantPart(logVariances, products);
  }

  /** Adds the parts of one point, from lists that each hold every point. */
  static DeterminantPart sumAt(List<List<DeterminantPart>> lists, int point) {
    return sum(lists.stream().map(parts -> parts.get(point)).toList());
  }

  /** A part of the reduced covariance, with the noise scale of so many degrees of freedom. */
  DeterminantPart scaled(Covariance point, int degreesOfFreedom) {
    return new DeterminantPart(
        logVariances + degreesOfFreedom * Math.log(point.noiseScale()), templateProducts);
  }

  /** ln|M′| + ln|TᵀM′⁻¹T|, once this is the sum of all parts. */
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
