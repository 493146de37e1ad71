package org.skylike.core.posterior;

import java.util.ArrayList;
import java.util.List;
import org.skylike.core.fit.LikelihoodSurface;

/**
 * A calibrated surface as a function of every free parameter. Beyond its grid it goes on along rays
 * from the maximum, as the power of the distance that it follows at the edge. That is exact for a
 * Gaussian, and keeps the slower fall of a skewed tail.
 */
final class SurfaceInterpolant {
  private static final int NODES = 5;

  /** The power is measured between the edge and this share of the way to it. */
  private static final double INSIDE = 0.9;

  private static final double SLOWEST_POWER = 0.75;
  private static final double FASTEST_POWER = 4;

  private final BestFit fit;
  private final List<double[]> points = new ArrayList<>();
  private final double[] deltas;
  private final double[] low;
  private final double[] high;
  private final int[] counts;

  /** By node of the second parameter, if there is one, and then of the first. */
  private final double[][] rows;

  SurfaceInterpolant(LikelihoodSurface surface, BestFit fit) {
    this.fit = fit;
    deltas = surface.deltas();
    int[] columns = fit.space().names().stream().mapToInt(surface.names()::indexOf).toArray();
    for (double[] node : surface.nodes()) {
      double[] point = new double[columns.length];
      for (int i = 0; i < point.length; i++) {
        point[i] = node[columns[i]];
      }
      points.add(point);
    }
    low = points.get(0);
    high = points.get(points.size() - 1);
    int first = (int) points.stream().mapToDouble(point -> point[0]).distinct().count();
    counts = low.length == 1 ? new int[] {first} : new int[] {first, points.size() / first};
    rows = new double[points.size() / first][first];
    for (int n = 0; n < points.size(); n++) {
      int row = low.length == 1 ? 0 : (int) Math.round(position(points.get(n), 1));
      rows[row][(int) Math.round(position(points.get(n), 0))] = deltas[n];
    }
  }

  int fewestNodes() {
    return Math.min(counts[0], counts[counts.length - 1]);
  }

  /** Whether the grid reaches past the maximum on every side, or else up to a bound. */
  boolean surroundsMaximum() {
    for (int i = 0; i < low.length; i++) {
      double rounding = 1e-9 * (high[i] - low[i]);
      double value = fit.point()[i];
      boolean below = low[i] < value - rounding || low[i] <= fit.parameter(i).min() + rounding;
      boolean above = high[i] > value + rounding || high[i] >= fit.parameter(i).max() - rounding;
      if (!below || !above) {
        return false;
      }
    }
    return true;
  }

  /** The nodes at which the surface is under a level. */
  List<double[]> nodesUnder(double level) {
    List<double[]> under = new ArrayList<>();
    for (int n = 0; n < points.size(); n++) {
      if (deltas[n] < level) {
        under.add(points.get(n));
      }
    }
    return under;
  }

  /** The distance of a point within the bounds from the maximum, where the grid's edge is at 1. */
  double reach(double[] point) {
    double reach = 0;
    for (int i = 0; i < point.length; i++) {
      double offset = point[i] - fit.point()[i];
      double room = offset > 0 ? high[i] - fit.point()[i] : fit.point()[i] - low[i];
      if (room > 0) {
        reach = Math.max(reach, Math.abs(offset) / room);
      }
    }
    return reach;
  }

  /** −2 ln(L/L_max) at a point within the bounds. */
  double delta(double[] point) {
    double reach = reach(point);
    if (reach <= 1) {
      return interpolate(point, 0);
    }
    double edge = interpolate(towards(point, 1 / reach), 0);
    double inside = interpolate(towards(point, INSIDE / reach), 0);
    if (edge <= 0 || inside <= 0) {
      return edge;
    }
    double power = Math.log(inside / edge) / Math.log(INSIDE);
    return edge * Math.pow(reach, Math.max(SLOWEST_POWER, Math.min(FASTEST_POWER, power)));
  }

  /** How much the value on the grid changes with one node fewer along each axis. */
  double error(double[] point) {
    return Math.abs(interpolate(point, 0) - interpolate(point, 1));
  }

  private double interpolate(double[] point, int fewer) {
    int nodes = Math.min(NODES, counts[0]) - fewer;
    double x = position(point, 0);
    if (point.length == 1) {
      return LocalPolynomial.at(rows[0], x, nodes);
    }
    double y = position(point, 1);
    int cell = Math.min(rows.length - 2, (int) y);
    int first = Math.max(0, cell + 2 - NODES);
    double[] column = new double[Math.min(rows.length, cell + NODES) - first];
    for (int j = 0; j < column.length; j++) {
      column[j] = LocalPolynomial.at(rows[first + j], x, nodes);
    }
    return LocalPolynomial.at(column, y - first, Math.min(NODES, counts[1]) - fewer);
  }

  private double position(double[] point, int axis) {
    return (point[axis] - low[axis]) / (high[axis] - low[axis]) * (counts[axis] - 1);
  }

  private double[] towards(double[] point, double share) {
    double[] between = fit.point().clone();
    for (int i = 0; i < between.length; i++) {
      between[i] += share * (point[i] - between[i]);
    }
    return between;
  }
}
