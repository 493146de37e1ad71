package org.skylike.core.posterior;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.ParameterSpace;

/** The bounds that a posterior comes near, and what each of them means. */
public final class Bounds {
  /** Beyond 4σ the likelihood has not been measured, and the bound does not matter. */
  private static final double NEAR = 16;

  /** No bound further from the samples than this share of their range can be near. */
  private static final double REACH = 0.5;

  /** A bound of one parameter, with the best point on it. */
  record Contact(int parameter, Marginal.Bound bound, double[] point) {}

  private Bounds() {}

  /**
   * Whether a bound is merely where the model's range ends. A range that ends at zero does so
   * because the parameter cannot be negative, and a narrower one is the user's prior.
   */
  public static boolean isOfModel(ParameterSpace space, int parameter, double bound) {
    String name = space.names().get(parameter);
    return bound != 0
        && space.model().parameters().stream()
            .anyMatch(p -> p.name().equals(name) && (p.min() == bound || p.max() == bound));
  }

  static List<Contact> near(BestFit fit, ToDoubleFunction<double[]> delta, Draws samples) {
    List<Contact> contacts = new ArrayList<>();
    for (int i : fit.constrained()) {
      double[] sorted = samples.sorted(i);
      double low = Marginal.quantile(sorted, 0.001);
      double high = Marginal.quantile(sorted, 0.999);
      FreeParameter own = fit.parameter(i);
      for (double bound : new double[] {own.min(), own.max()}) {
        if (Math.max(low - bound, bound - high) < REACH * (high - low)) {
          double[] point = new Profile(fit, delta, i).bestPoint(bound);
          double rise = Math.max(0, delta.applyAsDouble(point));
          if (rise < NEAR) {
            boolean ofModel = isOfModel(fit.space(), i, bound);
            contacts.add(
                new Contact(
                    i, new Marginal.Bound(bound, bound == own.max(), rise, ofModel), point));
          }
        }
      }
    }
    return contacts;
  }
}
