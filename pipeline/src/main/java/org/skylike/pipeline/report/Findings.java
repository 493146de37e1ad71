package org.skylike.pipeline.report;

import java.util.List;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.posterior.BestFit;
import org.skylike.core.posterior.DerivedParameter;
import org.skylike.core.posterior.Draws;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Maximum;
import org.skylike.transforms.PosteriorRecords;
import org.skylike.transforms.Records;

/** A converged fit, with what several of its files need. */
record Findings(
    FitState state,
    FitProblem problem,
    BestFit fit,
    List<DerivedParameter> derived,
    Draws samples) {
  static Findings of(FitState state, FitProblem problem) {
    Maximum maximum = state.getMaximum();
    BestFit fit =
        new BestFit(
            problem.parameters(),
            Records.array(maximum.getPoint()),
            maximum.getCovariance().stream().map(Records::array).toArray(double[][]::new),
            Records.array(maximum.getSigma()));
    return new Findings(
        state,
        problem,
        fit,
        DerivedParameter.of(fit, state.getCalibration().getAlphas().size()),
        PosteriorRecords.draws(state));
  }

  boolean hasChain() {
    return fit.constrained().length > 0;
  }

  /** Whether the posterior was measured, and is not merely the Gaussian of the Fisher matrix. */
  boolean isCalibrated() {
    return state.getPosterior().getAccuracy() != null;
  }

  String label() {
    return isCalibrated() ? "calibrated surface" : "Gaussian approximation";
  }

  /** What a user of the samples should know; empty if nothing. */
  String note() {
    return fit.constrained().length < fit.point().length
        ? "Parameters that the data do not constrain are left out."
        : "";
  }
}
