package org.skylike.core.fit;

import java.util.ArrayList;
import java.util.List;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.solve.ExactMean;
import org.skylike.core.solve.GradientSolver;
import org.skylike.core.solve.Solution;
import org.skylike.core.solve.SolveRequest;

/**
 * A few solves that travel together. It names maps instead of holding them.
 *
 * @param anchor the point whose preconditioner serves it
 * @param nearby points at which every map is solved again, from its first solution; they are the
 *     round's points 1, 2, …
 * @param rough whether the solves only steer the search, and may stop early
 * @param strictness as {@link RoundPlan#strictness}
 */
public record SolveTask(
    List<Item> items, double[] anchor, List<double[]> nearby, boolean rough, double strictness) {
  /**
   * One map at one point, at which a realization is also drawn.
   *
   * @param map a realization's index, {@link Realizations#DATA}, or {@link ExactMean#INDEX} alone
   *     in its task
   * @param point the number of the point in its round; 0 is the centre
   */
  public record Item(int map, int point, double[] at) {}

  /**
   * Does the solves, waiting first if as many tasks are running as memory allows.
   *
   * @throws org.skylike.core.NotConvergedException if one fails
   */
  public List<SolvedItem> run(FitContext context) {
    FitProblem problem = context.problem();
    SolveRequest request =
        new SolveRequest(
            items.stream().mapToInt(Item::map).toArray(),
            items.stream().map(item -> problem.covariance(item.at())).toList(),
            problem.covariance(anchor),
            nearby.stream().map(problem::covariance).toList(),
            rough,
            !FreeBand.of(problem.parameters()).isEmpty(),
            strictness);
    List<List<Solution>> byMap = solve(context, request);
    List<SolvedItem> solved = new ArrayList<>();
    for (int i = 0; i < items.size(); i++) {
      solved.add(new SolvedItem(items.get(i), byMap.get(i).get(0)));
      for (int point = 1; point <= nearby.size(); point++) {
        Item moved = new Item(items.get(i).map(), point, nearby.get(point - 1));
        solved.add(new SolvedItem(moved, byMap.get(i).get(point)));
      }
    }
    return solved;
  }

  private List<List<Solution>> solve(FitContext context, SolveRequest request) {
    FitProblem problem = context.problem();
    if (items.get(0).map() == ExactMean.INDEX) {
      ExactMean mean = new ExactMean(problem.observation(), context.memory());
      return List.of(mean.solve(request.points().get(0), request.nearby()));
    }
    return solvesMaximum() && problem.settings().solver().equals(GradientSolver.KIND)
        ? context.wiener().solveAndKeep(request)
        : context.solver().solve(request);
  }

  /** Only a surface round solves its centre, the maximum, in full and with no response. */
  private boolean solvesMaximum() {
    Item first = items.get(0);
    return first.map() == Realizations.DATA && first.point() == 0 && nearby.isEmpty() && !rough;
  }

  public int solveCount() {
    return items.size() * (1 + nearby.size());
  }
}
