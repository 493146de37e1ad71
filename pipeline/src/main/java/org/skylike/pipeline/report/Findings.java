package org.skylike.pipeline.report;

import java.util.List;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.LikelihoodSurface;
import org.skylike.core.posterior.BestFit;
import org.skylike.core.posterior.DerivedParameter;
import org.skylike.core.posterior.Posterior;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Maximum;
import org.skylike.schemas.Surface;
import org.skylike.transforms.Records;

/** A converged fit, with what several of its files need. */
record Findings(
    FitState state,
    FitProblem problem,
    BestFit fit,
    List<DerivedParameter> derived,
    Posterior.Choice choice) {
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
        Posterior.choose(fit, surface(state.getSurface())));
  }

  boolean hasChain() {
    return fit.constrained().length > 0;
  }

  private static LikelihoodSurface surface(Surface stored) {
    return new LikelihoodSurface(
        stored.getNames(),
        stored.getNodes().stream().map(Records::array).toList(),
        Records.array(stored.getDelta()),
        stored.getCalibrated());
  }
}
