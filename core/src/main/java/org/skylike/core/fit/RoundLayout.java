package org.skylike.core.fit;

import static org.skylike.core.covariance.Realizations.DATA;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.NoiseProfile;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.SolveTask.Item;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.solve.ExactMean;

/** The solves and determinants that a plan calls for. */
public final class RoundLayout {
  /** A task holds batches up to about this many values and modes, so that it is worth sending. */
  private static final int TASK_SIZE = 1 << 15;

  /** Maps in one batch; the same on every machine, so that plans are too. */
  static final int BATCH = Lanes.MAX_WIDTH;

  /** A solver's workspace holds so many batches of maps, and one pass of the subsets takes them. */
  private static final int BATCHES_PER_PASS = 3;

  private RoundLayout() {}

  /** The solves of a round that searches or calibrates, in batches. */
  public static List<SolveTask> tasks(FitContext context, RoundPlan plan) {
    List<double[]> nearby = new ResponseGrid(context, plan).points();
    if (plan.isExact()) {
      return IntStream.of(DATA, ExactMean.INDEX)
          .mapToObj(map -> List.of(new Item(map, 0, plan.centre())))
          .map(alone -> new SolveTask(alone, plan.anchor(), nearby, false, plan.strictness()))
          .toList();
    }
    boolean adds = plan.solvedBefore() > 0;
    List<Item> items =
        IntStream.range(adds ? plan.solvedBefore() : DATA, plan.realizations())
            .mapToObj(map -> new Item(map, 0, plan.centre()))
            .toList();
    int onGrid = nearby.isEmpty() || adds ? 0 : 1 + plan.gridRealizations();
    boolean rough = plan.kind() == RoundPlan.Kind.SEARCH;
    return Stream.concat(
            batches(context, items.subList(0, onGrid)).stream()
                .map(some -> new SolveTask(some, plan.anchor(), nearby, rough, plan.strictness())),
            batches(context, items.subList(onGrid, items.size())).stream()
                .map(
                    some ->
                        new SolveTask(some, plan.anchor(), List.of(), rough, plan.strictness())))
        .toList();
  }

  /**
   * The round's passes over the subsets, by point and then by realization. A round that adds
   * realizations may need none.
   *
   * @param controlled false to leave out the control variate, even where there could be one
   */
  public static List<DeterminantTask> determinantTasks(
      FitContext context, RoundPlan plan, boolean controlled) {
    if (plan.kind() != RoundPlan.Kind.CALIBRATE || plan.isExact()) {
      return List.of();
    }
    boolean drawsMaps =
        controlled
            && plan.realizations() >= ControlVariate.FEWEST
            && !plan.sharing().isShared()
            && context.determinant().asControl().isPresent();
    if (plan.realizations() <= plan.passedBefore()) {
      return List.of();
    }
    List<Integer> maps =
        IntStream.range(plan.passedBefore(), passed(context, plan.realizations())).boxed().toList();
    List<List<Integer>> groups =
        drawsMaps ? split(maps, BATCHES_PER_PASS * taskSize(context)) : List.of(List.of());
    List<DeterminantTask> tasks = new ArrayList<>();
    int first = 0;
    for (List<double[]> points : split(Stencil.of(context, plan).points(), BATCH)) {
      for (List<Integer> group : groups) {
        int[] some = group.stream().mapToInt(map -> map).toArray();
        tasks.add(new DeterminantTask(first, points, plan.centre(), some));
      }
      first += points.size();
    }
    return tasks;
  }

  /**
   * Solves at many points, in batches that each have an anchor near their points.
   *
   * @param nodes numbered in their order; they hold all their maps, the data too
   */
  public static List<SolveTask> tasksAt(
      FitContext context, double[] firstAnchor, List<RoundPlan.Node> nodes) {
    FitProblem problem = context.problem();
    List<Covariance> covariances = nodes.stream().map(n -> problem.covariance(n.at())).toList();
    List<SolveTask> tasks = new ArrayList<>();
    for (NoiseProfile.Served served :
        context.noise().byAnchor(problem.covariance(firstAnchor), covariances)) {
      double[] anchor = served.anchor() < 0 ? firstAnchor : nodes.get(served.anchor()).at();
      List<Item> items = new ArrayList<>();
      List<List<Item>> batches = new ArrayList<>();
      for (int point : served.points()) {
        for (int map : nodes.get(point).maps()) {
          Item item = new Item(map, point, nodes.get(point).at());
          if (map == ExactMean.INDEX) {
            batches.add(List.of(item));
          } else {
            items.add(item);
          }
        }
      }
      batches.addAll(batches(context, items));
      batches.forEach(batch -> tasks.add(new SolveTask(batch, anchor, List.of(), false, 1)));
    }
    return tasks;
  }

  /**
   * How many realizations the passes take when so many are solved. One batch often falls short of a
   * precision, so its pass takes a second, which costs a fraction of a pass of its own.
   */
  private static int passed(FitContext context, int solved) {
    boolean isFixed = context.problem().settings().simulations().isFixed();
    return solved < BATCH && !isFixed ? solved + BATCH : solved;
  }

  private static List<List<Item>> batches(FitContext context, List<Item> items) {
    return split(items, taskSize(context));
  }

  private static int taskSize(FitContext context) {
    Observation observation = context.problem().observation();
    long modes = (long) observation.layout().fields() * observation.lmax() * observation.lmax();
    return BATCH * (int) Math.max(1, TASK_SIZE / (observation.size() + modes));
  }

  private static <T> List<List<T>> split(List<T> items, int size) {
    return IntStream.iterate(0, first -> first < items.size(), first -> first + size)
        .mapToObj(first -> items.subList(first, Math.min(items.size(), first + size)))
        .toList();
  }
}
