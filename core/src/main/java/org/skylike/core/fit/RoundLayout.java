package org.skylike.core.fit;

import static org.skylike.core.covariance.Realizations.DATA;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.NoiseProfile;
import org.skylike.core.fit.SolveTask.Item;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.solve.ExactMean;

/** The solves and determinants that a plan calls for. */
final class RoundLayout {
  /** Maps in one task; the same on every machine, so that plans are too. */
  static final int BATCH = Lanes.MAX_WIDTH;

  /**
   * The off-centre step, in units of an axis. It is so short that one side of the centre is enough,
   * which the solver allows by solving for the response alone.
   */
  private static final double RESPONSE_STEP = 0.002;

  private RoundLayout() {}

  /**
   * The round's solves, in batches.
   *
   * @param surface the points of the surface, which only a surface round uses
   */
  static List<SolveTask> tasks(FitContext context, RoundPlan plan, List<double[]> surface) {
    if (plan.kind() == RoundPlan.Kind.SURFACE) {
      return surfaceTasks(context, plan, withCentre(plan, surface));
    }
    List<double[]> nearby = responsePoints(context.domain(), plan);
    if (plan.isExact()) {
      return IntStream.of(DATA, ExactMean.INDEX)
          .mapToObj(map -> List.of(new Item(map, 0, plan.centre())))
          .map(alone -> new SolveTask(alone, plan.centre(), plan.anchor(), nearby, false))
          .toList();
    }
    List<Item> items =
        IntStream.range(DATA, plan.realizations())
            .mapToObj(map -> new Item(map, 0, plan.centre()))
            .toList();
    return batches(items).stream()
        .map(
            batch ->
                new SolveTask(
                    batch,
                    plan.centre(),
                    plan.anchor(),
                    batch.get(0).map() < plan.gridRealizations() ? nearby : List.of(),
                    plan.kind() == RoundPlan.Kind.SEARCH))
        .toList();
  }

  /** The points at which the round needs ln|M′|. */
  static List<double[]> determinantPoints(
      FitContext context, RoundPlan plan, List<double[]> surface) {
    return switch (plan.kind()) {
      case SEARCH -> List.of();
      case CALIBRATE -> plan.isExact() ? List.of() : determinantStencil(context, plan).points();
      case SURFACE -> surface.isEmpty() ? List.of() : withCentre(plan, surface);
    };
  }

  /** Mixed derivatives matter only to a calibrated surface. */
  static Stencil determinantStencil(FitContext context, RoundPlan plan) {
    return new Stencil(
        context.domain(), plan.centre(), plan.axes(), SurfaceGrid.isCalibrated(context.problem()));
  }

  static List<double[]> responsePoints(Domain domain, RoundPlan plan) {
    List<double[]> points = new ArrayList<>();
    for (double[] axis : plan.axes()) {
      double[] step = MathArrays.scale(RESPONSE_STEP, axis);
      double[] ahead = MathArrays.ebeAdd(plan.centre(), step);
      points.add(domain.contains(ahead) ? ahead : MathArrays.ebeSubtract(plan.centre(), step));
    }
    return points;
  }

  private static List<SolveTask> surfaceTasks(
      FitContext context, RoundPlan plan, List<double[]> points) {
    FitProblem problem = context.problem();
    List<Covariance> covariances = points.stream().map(problem::covariance).toList();
    List<SolveTask> tasks = new ArrayList<>();
    for (NoiseProfile.Served served :
        context.noise().byAnchor(problem.covariance(plan.anchor()), covariances)) {
      double[] anchor = served.anchor() < 0 ? plan.anchor() : points.get(served.anchor());
      List<Item> items =
          served.points().stream().map(point -> new Item(DATA, point, points.get(point))).toList();
      for (List<Item> batch : batches(items)) {
        tasks.add(new SolveTask(batch, plan.centre(), anchor, List.of(), false));
      }
    }
    return tasks;
  }

  private static List<double[]> withCentre(RoundPlan plan, List<double[]> surface) {
    List<double[]> points = new ArrayList<>(List.of(plan.centre()));
    points.addAll(surface);
    return points;
  }

  private static List<List<Item>> batches(List<Item> items) {
    return IntStream.iterate(0, first -> first < items.size(), first -> first + BATCH)
        .mapToObj(first -> items.subList(first, Math.min(items.size(), first + BATCH)))
        .toList();
  }
}
