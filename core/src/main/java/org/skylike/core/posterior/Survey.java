package org.skylike.core.posterior;

import java.util.List;
import org.skylike.core.fit.Peak;

/**
 * All that has been measured of a posterior.
 *
 * @param gridChiSquared at each node of the surface, if the user asked for one over every parameter
 * @param rounds how many have added evaluations
 */
public record Survey(Peak peak, List<Evaluation> evaluations, double[] gridChiSquared, int rounds) {
  public static Survey of(Peak peak) {
    return new Survey(peak, List.of(), new double[0], 0);
  }
}
