package org.skylike.core.posterior;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.apache.commons.math3.util.MathArrays.OrderDirection;
import org.jspecify.annotations.Nullable;
import org.skylike.core.fit.ParameterSpace;

/**
 * A function of the parameters that the model reports.
 *
 * @param sigma propagated to first order; infinite if it depends on an unconstrained parameter, and
 *     zero if on no free one
 * @param samples its value at each draw from the posterior
 * @param marginal null unless it is constrained, finite and varies among the samples
 */
public record DerivedParameter(
    String name,
    double value,
    double sigma,
    double monteCarloError,
    double[] samples,
    @Nullable Marginal marginal) {

  /**
   * All that the model has, in its order.
   *
   * @param scatter the Monte Carlo covariance of the maximum
   * @param marginals of the constrained parameters, by name
   */
  public static List<DerivedParameter> of(
      BestFit fit, double[][] scatter, Draws draws, Map<String, Marginal> marginals) {
    List<String> names = List.copyOf(named(fit.space(), fit.point()).keySet());
    if (names.isEmpty()) {
      return List.of();
    }
    double[] values = values(fit.space(), fit.point());
    double[][] gradients = fit.gradients(point -> values(fit.space(), point));
    List<double[]> rows = draws.points().stream().map(p -> values(fit.space(), p)).toList();
    return IntStream.range(0, values.length)
        .mapToObj(
            k -> {
              double sigma = fit.sigmaOf(gradients[k]);
              double[] samples = rows.stream().mapToDouble(row -> row[k]).toArray();
              double[] sorted = Arrays.stream(samples).sorted().toArray();
              boolean varies =
                  Double.isFinite(sigma)
                      && sorted.length > 0
                      && sorted[0] < sorted[sorted.length - 1]
                      && Arrays.stream(sorted).allMatch(Double::isFinite);
              return new DerivedParameter(
                  names.get(k),
                  values[k],
                  sigma,
                  fit.monteCarloErrorOf(gradients[k], scatter),
                  samples,
                  varies ? Marginal.of(sorted, bound(fit, draws, marginals, k, samples)) : null);
            })
        .toList();
  }

  /**
   * One that only rises, or only falls, with a single parameter has that one's bound, and so its
   * limit. Central intervals would exclude the bound, and look like a detection.
   */
  private static Marginal.@Nullable Bound bound(
      BestFit fit, Draws draws, Map<String, Marginal> marginals, int index, double[] samples) {
    for (int i : fit.constrained()) {
      Marginal own = marginals.get(fit.parameter(i).name());
      Marginal.Bound bound = own == null ? null : own.bound();
      if (bound == null) {
        continue;
      }
      double[] along =
          IntStream.range(0, samples.length)
              .boxed()
              .sorted(Comparator.comparingDouble(n -> draws.points().get(n)[i]))
              .mapToDouble(n -> samples[n])
              .toArray();
      boolean rises = MathArrays.isMonotonic(along, OrderDirection.INCREASING, false);
      double[] point = fit.point().clone();
      point[i] = bound.value();
      double value = values(fit.space(), point)[index];
      if (Double.isFinite(value)
          && (rises || MathArrays.isMonotonic(along, OrderDirection.DECREASING, false))) {
        return new Marginal.Bound(
            value, bound.upper() == rises, bound.deltaChiSquared(), bound.ofModel());
      }
    }
    return null;
  }

  private static double[] values(ParameterSpace space, double[] point) {
    return named(space, point).values().stream().mapToDouble(Double::doubleValue).toArray();
  }

  private static Map<String, Double> named(ParameterSpace space, double[] point) {
    return space.model().derived(space.modelValues(point));
  }
}
