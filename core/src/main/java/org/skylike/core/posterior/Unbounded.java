package org.skylike.core.posterior;

import java.util.List;
import org.skylike.core.fit.FreeParameter;

/**
 * Coordinates in which the parameters that vary have no bounds: the logarithm of the distance from
 * one bound, or the logit between two. A tail that falls as a power then falls exponentially.
 *
 * @param origin gives the parameters that do not vary
 * @param varied the numbers of the others
 */
record Unbounded(List<FreeParameter> parameters, double[] origin, int[] varied) {
  double[] of(double[] point) {
    double[] y = new double[varied.length];
    for (int k = 0; k < y.length; k++) {
      FreeParameter own = parameters.get(varied[k]);
      double x = point[varied[k]];
      y[k] = isOpen(own) ? x : logGap(x - own.min()) - logGap(own.max() - x);
    }
    return y;
  }

  double[] point(double[] y) {
    double[] point = origin.clone();
    for (int k = 0; k < y.length; k++) {
      FreeParameter own = parameters.get(varied[k]);
      double x;
      if (isOpen(own)) {
        x = y[k];
      } else if (Double.isInfinite(own.max())) {
        x = own.min() + Math.exp(y[k]);
      } else if (Double.isInfinite(own.min())) {
        x = own.max() - Math.exp(-y[k]);
      } else {
        // Counted from the nearer bound, which keeps the digits of a small gap.
        double gap = (own.max() - own.min()) / (1 + Math.exp(Math.abs(y[k])));
        x = y[k] < 0 ? own.min() + gap : own.max() - gap;
      }
      point[varied[k]] = x;
    }
    return point;
  }

  /** ln|∂point/∂y|, up to a constant. */
  double logVolume(double[] point) {
    double sum = 0;
    for (int index : varied) {
      FreeParameter own = parameters.get(index);
      sum += logGap(point[index] - own.min()) + logGap(own.max() - point[index]);
    }
    return sum;
  }

  private static boolean isOpen(FreeParameter parameter) {
    return Double.isInfinite(parameter.min()) && Double.isInfinite(parameter.max());
  }

  private static double logGap(double gap) {
    return Double.isInfinite(gap) ? 0 : Math.log(gap);
  }
}
