package org.skylike.pipeline.report;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.posterior.BestFit;
import org.skylike.core.posterior.DerivedParameter;
import org.skylike.core.posterior.Draws;
import org.skylike.core.posterior.Marginal;
import org.skylike.core.signal.SignalModel;
import org.skylike.core.spectral.Channel;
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
    Draws samples = PosteriorRecords.draws(state);
    Map<String, Marginal> marginals = new HashMap<>();
    for (String name : state.getNames()) {
      Intervals.of(state, name).ifPresent(marginal -> marginals.put(name, marginal));
    }
    double[][] scatter =
        maximum.getMonteCarloCovariance().isEmpty()
            ? fit.scatterOfMean(state.getCalibration().getAlphas().size())
            : maximum.getMonteCarloCovariance().stream()
                .map(Records::array)
                .toArray(double[][]::new);
    return new Findings(
        state, problem, fit, DerivedParameter.of(fit, scatter, samples, marginals), samples);
  }

  /** The parts of the signal; none if it is the CMB alone. */
  List<String> components() {
    SignalModel model = problem.parameters().model();
    return model.foregrounds().isEmpty() ? List.of() : model.components();
  }

  /** None for a run of one map. */
  List<Channel> channels() {
    return problem.parameters().model().channels();
  }

  boolean hasChain() {
    return fit.constrained().length > 0;
  }

  /** As {@link Intervals#kind}. */
  String kind() {
    return Intervals.kind(state.getPosterior());
  }

  String label() {
    return kind().equals("calibrated") ? "calibrated likelihood" : "Gaussian approximation";
  }

  /** What a user of the samples should know; empty if nothing. */
  String note() {
    return fit.constrained().length < fit.point().length
        ? "Parameters that the data do not constrain are left out."
        : "";
  }
}
