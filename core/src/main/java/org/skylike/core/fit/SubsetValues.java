package org.skylike.core.fit;

import java.util.List;
import java.util.stream.IntStream;

/**
 * What the subsets give at a round's determinant points.
 *
 * @param logDeterminants ln|M′| at each point
 * @param deviances for each realization, its χ² + ln|M′| under the subsets at each point, without
 *     any templates; empty if the round has no control variate. They may go on beyond those that
 *     were solved.
 */
public record SubsetValues(double[] logDeterminants, List<double[]> deviances) {
  /** From the deviances of all the realizations at each point. */
  public static SubsetValues of(double[] logDeterminants, List<double[]> byPoint) {
    return new SubsetValues(
        logDeterminants,
        IntStream.range(0, byPoint.isEmpty() ? 0 : byPoint.get(0).length)
            .mapToObj(map -> byPoint.stream().mapToDouble(all -> all[map]).toArray())
            .toList());
  }
}
