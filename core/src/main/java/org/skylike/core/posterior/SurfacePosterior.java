package org.skylike.core.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.DiscreteSampler;
import org.apache.commons.rng.sampling.distribution.GuideTableDiscreteSampler;
import org.skylike.core.fit.FreeParameter;

/**
 * A calibrated surface on cells so small that the probability is even across each. With two
 * parameters the cells are sheared along the correlation, so that they resolve a narrow ridge.
 */
public final class SurfacePosterior implements Posterior {
  /** Cells reach this many σ from the maximum, and to every node under {@link #NEGLIGIBLE}. */
  private static final double SIGMAS = 7;

  private static final double NEGLIGIBLE = 20;
  private static final int CELLS_ON_LINE = 1000;
  private static final int CELLS_ON_SIDE = 100;
  private static final int MOST_CELLS_ON_SIDE = 300;

  /** A row of equal cells. */
  public record Axis(double min, double max, int cells) {
    double at(double position) {
      return min + position * (max - min) / cells;
    }
  }

  private final BestFit fit;
  private final SurfaceInterpolant surface;
  private final Axis across;
  private final Axis up;
  private final double shear;
  private final double[] deltas;
  private final double[] weights;
  private double beyondGrid;
  private double error;

  SurfacePosterior(BestFit fit, SurfaceInterpolant surface) {
    this.fit = fit;
    this.surface = surface;
    double[][] covariance = fit.covariance();
    List<double[]> nodes = surface.nodesUnder(NEGLIGIBLE);
    across =
        axis(
            fit.point()[0],
            fit.sigma()[0],
            nodes.stream().mapToDouble(node -> node[0]).toArray(),
            fit.parameter(0).min(),
            fit.parameter(0).max());
    shear = isLine() ? 0 : covariance[0][1] / covariance[0][0];
    up =
        isLine()
            ? new Axis(0, 0, 1)
            : axis(
                fit.point()[1],
                Math.sqrt(covariance[1][1] - shear * covariance[0][1]),
                nodes.stream().mapToDouble(node -> node[1] - lift(node[0])).toArray(),
                fit.parameter(1).min() - Math.max(lift(across.min()), lift(across.max())),
                fit.parameter(1).max() - Math.min(lift(across.min()), lift(across.max())));
    deltas = new double[across.cells() * up.cells()];
    weights = new double[deltas.length];
    tabulate();
  }

  /** The cells of the first parameter. */
  public Axis across() {
    return across;
  }

  /** The cells of the second parameter, less {@link #shear} times the first one's offset. */
  public Axis up() {
    return up;
  }

  public double shear() {
    return shear;
  }

  /** −2 ln(L/L_max) at the centre of each cell; the first parameter runs fastest. */
  public double[] deltas() {
    return deltas;
  }

  double shareBeyondGrid() {
    return beyondGrid;
  }

  /** An estimate of the error in −2 ln L, averaged over the probability. */
  double interpolationError() {
    return error;
  }

  @Override
  public boolean isIndependent() {
    return true;
  }

  @Override
  public List<Sample> draw(int count, UniformRandomProvider random) {
    DiscreteSampler cells = GuideTableDiscreteSampler.of(random, weights);
    List<Sample> samples = new ArrayList<>(count);
    while (samples.size() < count) {
      double[] point = point(cells.sample(), random.nextDouble(), random.nextDouble());
      if (Arrays.equals(point, clamp(point))) {
        samples.add(new Sample(point, surface.delta(point)));
      }
    }
    return samples;
  }

  private void tabulate() {
    double lowest = Double.POSITIVE_INFINITY;
    for (int cell = 0; cell < deltas.length; cell++) {
      deltas[cell] = surface.delta(clamp(point(cell, 0.5, 0.5)));
      lowest = Math.min(lowest, deltas[cell]);
    }
    double halfHeight = (up.at(1) - up.min() + Math.abs(shear) * (across.at(1) - across.min())) / 2;
    double total = 0;
    for (int cell = 0; cell < deltas.length; cell++) {
      double[] centre = point(cell, 0.5, 0.5);
      double[] inside = clamp(centre);
      if (!isLine() && Math.abs(centre[1] - inside[1]) > halfHeight) {
        continue;
      }
      weights[cell] = Math.exp((lowest - deltas[cell]) / 2);
      total += weights[cell];
      if (surface.reach(inside) > 1 + 1e-9) {
        beyondGrid += weights[cell];
      } else if (deltas[cell] < NEGLIGIBLE) {
        error += weights[cell] * surface.error(inside);
      }
    }
    error /= total;
    beyondGrid /= total;
  }

  private Axis axis(double centre, double sigma, double[] nodes, double lowest, double highest) {
    double min = centre - SIGMAS * sigma;
    double max = centre + SIGMAS * sigma;
    for (double node : nodes) {
      // Twice as far, because the node may be the last of its grid.
      min = Math.min(min, 2 * node - centre);
      max = Math.max(max, 2 * node - centre);
    }
    min = Math.max(min, lowest);
    max = Math.min(max, highest);
    double wanted = CELLS_ON_SIDE * Math.max(1, (max - min) / (3 * SIGMAS * sigma));
    return new Axis(
        min, max, isLine() ? CELLS_ON_LINE : (int) Math.min(MOST_CELLS_ON_SIDE, wanted));
  }

  private boolean isLine() {
    return fit.point().length == 1;
  }

  private double lift(double first) {
    return shear * (first - fit.point()[0]);
  }

  private double[] point(int cell, double right, double upward) {
    int row = cell / across.cells();
    double first = across.at(cell % across.cells() + right);
    return isLine()
        ? new double[] {first}
        : new double[] {first, up.at(row + upward) + lift(first)};
  }

  private double[] clamp(double[] point) {
    double[] inside = new double[point.length];
    for (int i = 0; i < point.length; i++) {
      FreeParameter parameter = fit.parameter(i);
      inside[i] = Math.max(parameter.min(), Math.min(parameter.max(), point[i]));
    }
    return inside;
  }
}
