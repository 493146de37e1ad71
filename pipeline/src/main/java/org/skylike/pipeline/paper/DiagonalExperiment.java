package org.skylike.pipeline.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.reference.UncalibratedFit;
import org.skylike.core.subset.SubsetKind;
import org.skylike.pipeline.paper.PaperFit.Goal;
import org.skylike.pipeline.validation.StudyFolder;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Maximum;

/** How near α₀ ln|M′| comes to ln|M|, and how far it moves the maximum from the calibrated one. */
record DiagonalExperiment(List<Integer> nsides) implements Experiment {
  private static final double[] AMPLITUDES = {0.5, 1, 2};
  private static final double MILLIKELVIN = 1e-3;

  @Override
  public List<PaperFit> fits() {
    List<PaperFit> fits = new ArrayList<>();
    for (int nside : nsides) {
      fits.add(
          new PaperFit(PaperSky.full(nside), SubsetKind.GREAT_CIRCLES, Goal.AMPLITUDE_AND_TILT));
      fits.add(new PaperFit(PaperSky.cut(nside), SubsetKind.RANDOM, Goal.AMPLITUDE_AND_TILT));
    }
    PaperSky largest = PaperSky.cut(nsides.get(nsides.size() - 1));
    fits.add(new PaperFit(largest, SubsetKind.LOCAL, Goal.AMPLITUDE_AND_TILT));
    return fits;
  }

  @Override
  public Table report(Function<PaperFit, FitState> results, StudyFolder folder) {
    Table table =
        new Table(
            "3. The uncalibrated determinant",
            "Map",
            "N",
            "Subset",
            "Worst error, in µK",
            "In mK",
            "Shift of amplitude",
            "Shift of tilt");
    for (PaperFit fit : fits()) {
      FitProblem amplitudeOnly = new PaperFit(fit.sky(), fit.subset(), Goal.AMPLITUDE).problem();
      Maximum calibrated = results.apply(fit).getMaximum();
      double[] shifts = UncalibratedFit.maximum(fit.context());
      for (int i = 0; i < shifts.length; i++) {
        shifts[i] = (shifts[i] - calibrated.getPoint().get(i)) / calibrated.getSigma().get(i);
      }
      table.row(
          "%s | %,d | %s | %.2f%% | %.2f%% | %+.1fσ | %+.1fσ",
          fit.sky().label(),
          amplitudeOnly.observation().size(),
          fit.subset().key(),
          100 * worstError(amplitudeOnly, 1),
          100 * worstError(amplitudeOnly, MILLIKELVIN),
          shifts[0],
          shifts[1]);
    }
    return table;
  }

  /** The relative error of α₀ ln|M′|, with all temperatures multiplied by a factor. */
  private static double worstError(FitProblem problem, double factor) {
    Observation own = problem.observation();
    Observation scaled =
        Observation.temperature(
            own.layout().pixels(),
            MathArrays.scale(factor, own.values()),
            MathArrays.scale(factor * factor, own.noise().independent()),
            MathArrays.scale(factor, own.windows().byField().get(0)),
            own.templates());
    FitContext context =
        new FitContext(
            new FitProblem(scaled, problem.parameters(), problem.settings(), List.of()),
            Lanes.best());
    DenseTruth truth = new DenseTruth(context);
    double worst = 0;
    for (double amplitude : AMPLITUDES) {
      double estimate =
          context.determinant().diagonalScale(truth.covariance(amplitude))
              * truth.subsetAt(amplitude);
      worst = Math.max(worst, Math.abs(estimate / truth.at(amplitude).logDeterminant() - 1));
    }
    return worst;
  }
}
