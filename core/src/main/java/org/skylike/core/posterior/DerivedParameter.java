package org.skylike.core.posterior;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.skylike.core.fit.ParameterSpace;

/**
 * A function of the parameters that the model reports, with errors propagated to first order.
 *
 * @param sigma infinite if it depends on an unconstrained parameter; zero if on no free one
 */
public record DerivedParameter(String name, double value, double sigma, double monteCarloError) {
  /** All that the model has, in its order. */
  public static List<DerivedParameter> of(BestFit fit, int realizations) {
    List<String> names = List.copyOf(named(fit.space(), fit.point()).keySet());
    double[] values = values(fit.space(), fit.point());
    double[][] gradients = fit.gradients(point -> values(fit.space(), point));
    return IntStream.range(0, values.length)
        .mapToObj(
            k ->
                new DerivedParameter(
                    names.get(k),
                    values[k],
                    fit.sigmaOf(gradients[k]),
                    fit.monteCarloErrorOf(gradients[k], realizations)))
        .toList();
  }

  public static double[] values(ParameterSpace space, double[] point) {
    return named(space, point).values().stream().mapToDouble(Double::doubleValue).toArray();
  }

  private static Map<String, Double> named(ParameterSpace space, double[] point) {
    return space.model().derived(space.modelValues(point));
  }
}
