package org.skylike.core.fit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.solve.Solution;

/** A round's solves by map and point, whatever the order in which they arrived. */
public final class RoundSolves {
  private record Key(int map, int point) {}

  private final FitProblem problem;
  private final Map<Key, SolvedItem> solves = new HashMap<>();
  private final Map<Integer, Covariance> covariances = new HashMap<>();

  public RoundSolves(FitProblem problem, List<SolvedItem> solved) {
    this.problem = problem;
    for (SolvedItem solve : solved) {
      solves.put(new Key(solve.item().map(), solve.item().point()), solve);
    }
  }

  public Solution get(int map, int point) {
    return find(map, point).solution();
  }

  /** Minus the slope of a map's χ² along each of the {@link Covariance#coordinates}. */
  public double[] pull(int map, int point) {
    SolvedItem solve = find(map, point);
    return covariances
        .computeIfAbsent(point, unused -> problem.covariance(solve.item().at()))
        .pull(solve.solution().power(), solve.solution().chiSquared());
  }

  /** The mean {@link #pull} of the realizations at the centre, which is the slope of ln|M|. */
  double[] meanPull(int[] maps) {
    double[] mean = new double[pull(maps[0], 0).length];
    for (int map : maps) {
      double[] pull = pull(map, 0);
      for (int k = 0; k < mean.length; k++) {
        mean[k] += pull[k] / maps.length;
      }
    }
    return mean;
  }

  private SolvedItem find(int map, int point) {
    return Objects.requireNonNull(
        solves.get(new Key(map, point)), () -> "No solve of map " + map + " at point " + point);
  }
}
