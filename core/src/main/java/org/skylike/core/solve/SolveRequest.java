package org.skylike.core.solve;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;

/**
 * Some maps to solve, each at a point of its own.
 *
 * @param maps realizations by their indices, or {@link Realizations#DATA}
 * @param points one for each of the maps; a realization is drawn at its own
 * @param anchor the point whose preconditioner serves the solves
 * @param nearby points at which every map is solved again, from its first solution
 * @param rough whether the solves only steer a search, and may stop early
 * @param fine whether a response must be right at each ℓ, and not only as a whole
 * @param strictness as {@link Tolerance#strictness}, at the maps' own points
 */
public record SolveRequest(
    int[] maps,
    List<Covariance> points,
    Covariance anchor,
    List<Covariance> nearby,
    boolean rough,
    boolean fine,
    double strictness) {

  public SolveRequest(
      int[] maps,
      List<Covariance> points,
      Covariance anchor,
      List<Covariance> nearby,
      boolean rough) {
    this(maps, points, anchor, nearby, rough, false, 1);
  }

  /** The data at some points, to full accuracy. */
  public static SolveRequest ofData(List<Covariance> points, Covariance anchor) {
    int[] maps = new int[points.size()];
    Arrays.fill(maps, Realizations.DATA);
    return new SolveRequest(maps, points, anchor, List.of(), false);
  }

  /**
   * Brings one map's solutions back from the {@link Covariance#reduced} signals.
   *
   * @param reduced at the map's own point, and then at each nearby one
   */
  public List<Solution> restored(int index, List<Solution> reduced) {
    double variance = variance(index);
    return IntStream.range(0, reduced.size())
        .mapToObj(
            k ->
                reduced
                    .get(k)
                    .scaled(
                        variance, (k == 0 ? points.get(index) : nearby.get(k - 1)).noiseScale()))
        .toList();
  }

  /** The most by which {@link #restored} enlarges an error of χ². */
  public double magnification() {
    return IntStream.range(0, maps.length)
        .mapToDouble(i -> variance(i) / points.get(i).noiseScale())
        .max()
        .orElse(1);
  }

  /** The variance of a map, as a multiple of that of the one that is solved. */
  private double variance(int index) {
    return maps[index] == Realizations.DATA ? 1 : points.get(index).noiseScale();
  }
}
