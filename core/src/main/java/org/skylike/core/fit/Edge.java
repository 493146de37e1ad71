package org.skylike.core.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.skylike.core.linalg.Matrices;
import org.skylike.core.model.BandpowersModel;
import org.skylike.core.model.CurvedRegion;
import org.skylike.core.model.ModelParameter;

/** The edge of a model's {@link CurvedRegion}, as the free parameters meet it. Immutable. */
public final class Edge {
  /** As {@link CurvedRegion.Barrier}, with a weight and in the free parameters. */
  public record Barrier(double value, double[] gradient, RealMatrix hessian) {
    public static Barrier none(int dimension) {
      return new Barrier(0, new double[dimension], Matrices.diagonal(new double[dimension]));
    }
  }

  /** A maximum within this many σ of the edge is on it. */
  private static final double TOUCHING = 0.01;

  private final ParameterSpace space;
  private final CurvedRegion region;
  private final int[] moving;

  /** Where each free parameter stands among the model's. */
  private final int[] places;

  private Edge(ParameterSpace space, CurvedRegion region, int[] moving) {
    this.space = space;
    this.region = region;
    this.moving = moving;
    List<String> all = space.model().parameters().stream().map(ModelParameter::name).toList();
    places = space.names().stream().mapToInt(all::indexOf).toArray();
  }

  /** Empty if the ranges of the parameters are all that bounds the model. */
  public static Optional<Edge> of(ParameterSpace space) {
    return of(space, IntStream.range(0, space.dimension()).toArray());
  }

  /** The same where only some of the free parameters may move. */
  public static Optional<Edge> of(ParameterSpace space, int[] moving) {
    return space.model().cmb() instanceof BandpowersModel bands
        ? bands.region().map(region -> new Edge(space, region, moving))
        : Optional.empty();
  }

  public boolean allows(double[] point) {
    return region.contains(space.modelValues(point));
  }

  /** Whether a change of one parameter stays within its bounds, and yet crosses the edge. */
  public boolean stops(double[] point, int axis, double change) {
    double[] moved = point.clone();
    moved[axis] += change;
    return Double.isFinite(change) && bounded(axis, moved[axis]) == moved[axis] && !allows(moved);
  }

  /** A warning if a maximum lies on it, and else none. */
  List<String> warnings(Estimate estimate) {
    List<String> names =
        Arrays.stream(moving)
            .filter(
                i ->
                    stops(estimate.point(), i, TOUCHING * estimate.sigma()[i])
                        || stops(estimate.point(), i, -TOUCHING * estimate.sigma()[i]))
            .mapToObj(space.names()::get)
            .toList();
    return names.isEmpty()
        ? List.of()
        : List.of(
            "The maximum lies on the edge of the spectra that a sky can have, where a cross-spectrum"
                + " is as large as its two power spectra allow. That edge holds "
                + String.join(", ", names)
                + ". The likelihood may rise beyond it, and sigma ignores it: quote the intervals.");
  }

  /** At a point that it allows. */
  public Barrier barrier(double[] point, double weight) {
    CurvedRegion.Barrier whole =
        region.barrier(
            space.modelValues(point), Arrays.stream(moving).map(i -> places[i]).toArray());
    return new Barrier(
        weight * whole.value(),
        Arrays.stream(places).mapToDouble(place -> weight * whole.gradient()[place]).toArray(),
        Matrices.of(whole.hessian()).getSubMatrix(places, places).scalarMultiply(weight));
  }

  /** The point after a share of the way from it to one that is well inside. */
  public double[] inward(double[] point, double share) {
    double[] deep = region.deepInside(space.modelValues(point));
    double[] moved = point.clone();
    for (int i : moving) {
      moved[i] = bounded(i, point[i] + share * (deep[places[i]] - point[i]));
    }
    return moved;
  }

  /** An allowed point that shares many values with this one; or this one, if none is found. */
  public double[] pulledIn(double[] point) {
    double[] inside = inward(point, 1);
    if (allows(point) || !allows(inside)) {
      return point;
    }
    for (int i : moving) {
      double safe = inside[i];
      inside[i] = point[i];
      if (!allows(inside)) {
        inside[i] = safe;
      }
    }
    return inside;
  }

  private double bounded(int axis, double value) {
    FreeParameter parameter = space.free().get(axis);
    return Math.max(parameter.min(), Math.min(parameter.max(), value));
  }
}
