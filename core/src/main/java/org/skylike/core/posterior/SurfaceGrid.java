package org.skylike.core.posterior;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.SurfaceAxis;
import org.skylike.core.lanes.Parallel;

/**
 * A grid over one or two parameters, on which −2 ln(L/L_max) is written with the priors. Any other
 * parameters take their best values at each node.
 */
record SurfaceGrid(BestFit fit, List<SurfaceAxis> axes) {
  private static final int POINTS_ON_LINE = 31;
  private static final int POINTS_ON_SIDE = 15;

  /** The share of the posterior that a grid leaves out on each side, before its margin. */
  private static final double TAIL = 0.002;

  private static final double MARGIN = 0.05;

  /** The grid that holds the posterior of the first parameters. */
  static SurfaceGrid around(BestFit fit, Draws samples) {
    int count = fit.point().length == 1 ? POINTS_ON_LINE : POINTS_ON_SIDE;
    return new SurfaceGrid(
        fit,
        IntStream.range(0, Math.min(2, fit.point().length))
            .mapToObj(i -> covering(fit, samples, i, count))
            .toList());
  }

  /** Whether a node gives every free parameter. */
  boolean isComplete() {
    return axes.size() == fit.point().length;
  }

  /** The values on the axes at each node; the last axis runs fastest. */
  List<double[]> nodes() {
    List<double[]> nodes = new ArrayList<>();
    SurfaceAxis first = axes.get(0);
    for (int i = 0; i < first.count(); i++) {
      if (axes.size() == 1) {
        nodes.add(new double[] {first.value(i)});
      } else {
        for (int j = 0; j < axes.get(1).count(); j++) {
          nodes.add(new double[] {first.value(i), axes.get(1).value(j)});
        }
      }
    }
    return nodes;
  }

  /** The best point at each of some nodes. */
  List<double[]> points(List<double[]> nodes, ToDoubleFunction<double[]> delta) {
    int[] held = axes.stream().mapToInt(a -> fit.space().names().indexOf(a.name())).toArray();
    Profile profile = new Profile(fit, delta, held);
    double[][] points = new double[nodes.size()][];
    Parallel.forEach(points.length, n -> points[n] = profile.bestPoint(nodes.get(n)));
    return List.of(points);
  }

  LikelihoodSurface with(double[] deltas, boolean calibrated) {
    return new LikelihoodSurface(
        axes.stream().map(SurfaceAxis::name).toList(), nodes(), deltas, calibrated);
  }

  private static SurfaceAxis covering(BestFit fit, Draws samples, int index, int count) {
    FreeParameter parameter = fit.parameter(index);
    double value = fit.point()[index];
    double low = value - fit.sizes()[index];
    double high = value + fit.sizes()[index];
    if (Double.isFinite(fit.sigma()[index])) {
      double[] sorted = samples.sorted(index);
      low = Math.min(value, Marginal.quantile(sorted, TAIL));
      high = Math.max(value, Marginal.quantile(sorted, 1 - TAIL));
    }
    double margin = MARGIN * (high - low);
    double min = Math.max(parameter.min(), low - margin);
    double max = Math.min(parameter.max(), high + margin);
    return new SurfaceAxis(parameter.name(), min, max, count);
  }
}
