package org.skylike.core.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.skylike.core.fit.Edge;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.ParameterSpace;

/** The bounds that a posterior comes near, and what each of them means. */
public final class Bounds {
  /** Beyond 4σ the likelihood has not been measured, and the bound does not matter. */
  private static final double NEAR = 16;

  /** No bound further from the samples than this share of their range can be near. */
  private static final double REACH = 0.5;

  /** A range of less than this many σ is a single value. */
  private static final double NO_ROOM = 1e-8;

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

  /** A warning for each bound that is met and on which other parameters have no room left. */
  static List<String> ofImpliedPriors(BestFit fit, List<Contact> contacts) {
    List<String> warnings = new ArrayList<>();
    for (Contact contact : contacts) {
      List<String> pinched =
          Arrays.stream(fit.constrained())
              .filter(
                  i -> Edge.of(fit.space()).filter(e -> pinches(e, fit, contact, i)).isPresent())
              .mapToObj(i -> fit.parameter(i).name())
              .toList();
      if (contact.bound().isMet() && !pinched.isEmpty()) {
        warnings.add(
            ("The allowed range of %2$s shrinks to nothing as %1$s nears its bound, so the flat prior"
                    + " over possible skies favours a larger %1$s and raises its limit. For a limit"
                    + " with a flat prior on %1$s itself, fix %2$s at 0.")
                .formatted(
                    fit.parameter(contact.parameter()).name(), String.join(" and ", pinched)));
      }
    }
    return warnings;
  }

  /** Whether that bound alone leaves a parameter no room. */
  private static boolean pinches(Edge edge, BestFit fit, Contact contact, int parameter) {
    double[] point = edge.inward(contact.point(), 1);
    point[contact.parameter()] = contact.bound().value();
    double step = NO_ROOM * fit.sigma()[parameter];
    return edge.allows(point)
        && edge.stops(point, parameter, step)
        && edge.stops(point, parameter, -step);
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
