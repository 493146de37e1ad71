package org.skylike.core.rounds;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.fit.CalibratedDeterminant;
import org.skylike.core.fit.DeterminantTask;
import org.skylike.core.fit.Estimate;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitWarnings;
import org.skylike.core.fit.Peak;
import org.skylike.core.fit.RoundLayout;
import org.skylike.core.fit.RoundPlan;
import org.skylike.core.fit.RoundSolves;
import org.skylike.core.fit.Search;
import org.skylike.core.fit.SolveTask;
import org.skylike.core.fit.SolvedItem;
import org.skylike.core.fit.SubsetValues;
import org.skylike.core.posterior.Agreement;
import org.skylike.core.posterior.AgreementTest;
import org.skylike.core.posterior.AgreementWarnings;
import org.skylike.core.posterior.BandFit;
import org.skylike.core.posterior.Posterior;
import org.skylike.core.posterior.PosteriorRound;
import org.skylike.core.posterior.ScaleTest;
import org.skylike.core.posterior.Survey;

/** The next round of a running fit: the work that it calls for, and what follows from that work. */
public final class Round {
  /**
   * What a round comes to.
   *
   * @param step the distance from its centre to the maximum that it found, in σ
   * @param calibrated whether the progress holds a new determinant
   * @param bands the goodness of fit by scale, from the round that finds the maximum
   * @param agreement that between the channels, from the same round
   * @param posterior present if the fit has ended
   * @param warnings new ones
   */
  public record Outcome(
      FitProgress progress,
      double step,
      boolean calibrated,
      List<BandFit> bands,
      List<Agreement> agreement,
      @Nullable Posterior posterior,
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
    return isPastMaximum() ? ofPosterior().tasks() : RoundLayout.tasks(context, plan);
  }

  /** Its passes over the subsets, by point and then by realization. */
  public List<DeterminantTask> determinantTasks() {
    return RoundLayout.determinantTasks(context, plan, progress.controlled());
  }

  /**
   * Takes the fit one step on. If the plan has realizations that were {@linkplain
   * RoundPlan#solvedBefore solved before}, both arguments include all that was given then.
   *
   * @param solved all that the {@link #tasks} gave, in any order
   * @param subset all that the {@link #determinantTasks} gave
   */
  public Outcome conclude(List<SolvedItem> solved, SubsetValues subset) {
    RoundSolves solves = new RoundSolves(context.problem(), solved);
    List<double[]> centres = new ArrayList<>(progress.centres());
    centres.add(plan.centre());
    return isPastMaximum() ? measure(solves, centres) : search(solves, subset, centres);
  }

  private Outcome search(RoundSolves solves, SubsetValues subset, List<double[]> centres) {
    Search.Step step = Search.conclude(context, plan, solves, subset, progress.centres());
    boolean calibrated = step.determinant() != null;
    CalibratedDeterminant determinant = calibrated ? step.determinant() : progress.determinant();
    Estimate estimate = step.estimate();
    Peak peak = step.peak();
    if (estimate == null || peak == null) {
      FitProgress next =
          new FitProgress(step.next(), centres, determinant, null, null, progress.controlled());
      return new Outcome(next, step.length(), calibrated, List.of(), List.of(), null, List.of());
    }
    Survey survey = Survey.of(peak);
    RoundPlan next = new PosteriorRound(context, estimate, step.next(), survey).planned();
    Peak plain = peak.uncorrected(plan, solves);
    ScaleTest test = new ScaleTest(context, plain, estimate.point(), plan, solves);
    List<Agreement> agreement = AgreementTest.of(context, plain, estimate.point(), plan, solves);
    List<String> warnings = new ArrayList<>(step.warnings());
    warnings.addAll(test.warnings());
    warnings.addAll(AgreementWarnings.of(agreement, context.problem().parameters().model()));
    return new Outcome(
        new FitProgress(next, centres, determinant, estimate, survey, progress.controlled()),
        step.length(),
        calibrated,
        test.bands(),
        agreement,
        null,
        warnings);
  }

  private Outcome measure(RoundSolves solves, List<double[]> centres) {
    Estimate estimate = Objects.requireNonNull(progress.estimate());
    int realizations = Objects.requireNonNull(progress.determinant()).alphas().length;
    PosteriorRound.Next next = ofPosterior().conclude(solves, realizations);
    List<String> warnings = new ArrayList<>();
    if (next.posterior() != null) {
      double chiSquared = solves.get(Realizations.DATA, 0).chiSquared();
      warnings.addAll(
          FitWarnings.of(context.problem(), estimate, chiSquared, next.posterior().limited()));
      warnings.addAll(next.posterior().warnings());
    }
    return new Outcome(
        new FitProgress(
            next.plan(),
            centres,
            progress.determinant(),
            estimate,
            next.survey(),
            progress.controlled()),
        0,
        false,
        List.of(),
        List.of(),
        next.posterior(),
        warnings);
  }

  private boolean isPastMaximum() {
    return plan.kind() == RoundPlan.Kind.SURFACE;
  }

  private PosteriorRound ofPosterior() {
    return new PosteriorRound(
        context,
        Objects.requireNonNull(progress.estimate()),
        plan,
        Objects.requireNonNull(progress.survey()));
  }
}
