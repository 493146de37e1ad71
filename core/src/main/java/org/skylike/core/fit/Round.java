package org.skylike.core.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.skylike.core.covariance.Realizations;

/** The next round of a running fit: the work that it calls for, and what follows from that work. */
public final class Round {
  /**
   * What a round comes to.
   *
   * @param step the distance from its centre to the maximum that it found, in σ
   * @param calibrated whether the progress holds a new determinant
   * @param surface present if the fit has ended
   * @param warnings new ones
   */
  public record Outcome(
      FitProgress progress,
      double step,
      boolean calibrated,
      @Nullable LikelihoodSurface surface,
      List<String> warnings) {}

  private final FitContext context;
  private final FitProgress progress;
  private final RoundPlan plan;

  public Round(FitContext context, FitProgress progress) {
    this.context = context;
    this.progress = progress;
    plan = Objects.requireNonNull(progress.plan(), "The fit has ended");
  }

  /** Its solves, in batches. */
  public List<SolveTask> tasks() {
    return RoundLayout.tasks(context, plan, surfacePoints());
  }

  /** The points at which it needs ln|M′|. */
  public List<double[]> determinantPoints() {
    return RoundLayout.determinantPoints(context, plan, surfacePoints());
  }

  /**
   * Takes the fit one step on.
   *
   * @param solved all that the {@link #tasks} gave, in any order
   * @param subset ln|M′| at the {@link #determinantPoints}
   */
  public Outcome conclude(List<SolvedItem> solved, double[] subset) {
    RoundSolves solves = new RoundSolves(context.problem(), solved);
    List<double[]> centres = new ArrayList<>(progress.centres());
    centres.add(plan.centre());
    if (plan.kind() == RoundPlan.Kind.SURFACE) {
      return finish(solves, subset, centres);
    }
    Search.Step step = Search.conclude(context, plan, solves, subset, progress.centres());
    boolean calibrated = step.determinant() != null;
    return new Outcome(
        new FitProgress(
            step.next(),
            centres,
            calibrated ? step.determinant() : progress.determinant(),
            step.estimate()),
        step.length(),
        calibrated,
        null,
        List.of());
  }

  private Outcome finish(RoundSolves solves, double[] subset, List<double[]> centres) {
    FitProblem problem = context.problem();
    Estimate estimate = Objects.requireNonNull(progress.estimate());
    SurfaceGrid grid = new SurfaceGrid(problem, estimate);
    double[] deltas = grid.deltas(solves, subset, Objects.requireNonNull(progress.determinant()));
    return new Outcome(
        new FitProgress(null, centres, progress.determinant(), estimate),
        0,
        false,
        new LikelihoodSurface(
            grid.axes().stream().map(SurfaceAxis::name).toList(),
            grid.nodes(),
            deltas,
            SurfaceGrid.isCalibrated(problem)),
        FitWarnings.of(problem, estimate, solves.get(Realizations.DATA, 0).chiSquared(), deltas));
  }

  /** The points of the surface, which are known once the maximum is. */
  private List<double[]> surfacePoints() {
    return progress.estimate() == null
        ? List.of()
        : new SurfaceGrid(context.problem(), progress.estimate()).pointsToSolve();
  }
}
