package org.skylike.pipeline.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.commons.math3.special.Gamma;
import org.jspecify.annotations.Nullable;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.posterior.DerivedParameter;
import org.skylike.pipeline.files.Folder;
import org.skylike.schemas.AbsoluteLikelihood;
import org.skylike.schemas.BandFit;
import org.skylike.schemas.Calibration;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Maximum;
import org.skylike.schemas.Posterior;
import org.skylike.schemas.PosteriorAccuracy;
import org.skylike.schemas.RoundSummary;
import org.skylike.schemas.Run;

/** The contents of {@code result.json}. */
final class ResultJson {
  private static final ObjectMapper JSON = new ObjectMapper();

  private ResultJson() {}

  static ObjectNode of(Findings findings) {
    FitState state = findings.state();
    ObjectNode root = header(true, state);
    addParameters(root, state, findings.fit().space());
    addDerived(root.putObject("derived"), findings);
    new ParameterLabels(findings).addAliases(root);
    addPosterior(root.putObject("posterior"), state.getPosterior());
    double chi2 = state.getRounds().get(state.getRounds().size() - 1).getChi2();
    root.put("chi2", chi2);
    root.put("dof", state.getDegreesOfFreedom());
    root.put("pte", Gamma.regularizedGammaQ(state.getDegreesOfFreedom() / 2.0, chi2 / 2));
    ArrayNode scales = root.putArray("scales");
    state.getBands().forEach(band -> addBand(scales.addObject(), band));
    if (!findings.channels().isEmpty()) {
      root.set("channels", ChannelReport.results(findings));
      root.set("agreement", ChannelReport.agreement(findings));
    }
    root.putObject("monte_carlo")
        .put("realizations", state.getCalibration().getAlphas().size())
        .put("control_variate", !state.getCalibration().getSlopeShift().isEmpty());
    addAlpha(root.putObject("alpha"), state.getCalibration(), findings.problem());
    if (state.getAbsoluteLikelihood() != null) {
      addAbsolute(root.putObject("absolute_likelihood"), state.getAbsoluteLikelihood());
    }
    root.putObject("surface")
        .put("kind", state.getSurface().getCalibrated() ? "calibrated" : "gaussian")
        .set("parameters", texts(state.getSurface().getNames()));
    root.putObject("chain")
        .put("kind", findings.kind())
        .put("samples", findings.samples().points().size())
        .put("note", findings.note());
    return withRecord(root, state);
  }

  /** Says why, and gives no parameters: a number here could be taken for a result. */
  static ObjectNode ofFailure(FitState state) {
    ObjectNode root = header(false, state);
    root.putObject("failure")
        .put("kind", lowerCase(state.getFailure().getKind()))
        .put("message", state.getFailure().getMessage());
    return withRecord(root, state);
  }

  static String text(JsonNode result) {
    return result.toPrettyString() + "\n";
  }

  static ArrayNode texts(List<String> texts) {
    ArrayNode array = JSON.createArrayNode();
    texts.forEach(array::add);
    return array;
  }

  /** JSON has no infinity. */
  static @Nullable Double finite(double value) {
    return Double.isFinite(value) ? value : null;
  }

  private static ObjectNode header(boolean converged, FitState state) {
    return JSON.createObjectNode()
        .put("format_version", Folder.FORMAT_VERSION)
        .put("converged", converged)
        .put("pixels", state.getPixels())
        .put("values", Math.max(state.getValues(), state.getPixels()));
  }

  private static void addParameters(ObjectNode root, FitState state, ParameterSpace space) {
    List<String> names = state.getNames();
    Maximum maximum = state.getMaximum();
    ObjectNode parameters = root.putObject("parameters");
    ArrayNode covariance = root.putArray("covariance");
    List<Double> sigma = maximum.getSigma();
    for (int i = 0; i < names.size(); i++) {
      new ParameterJson(parameters.putObject(names.get(i)))
          .maximum(maximum.getPoint().get(i), sigma.get(i), maximum.getMonteCarloError().get(i))
          .posterior(Intervals.of(state, names.get(i)).orElse(null))
          .describe(space, names.get(i));
      ArrayNode row = covariance.addArray();
      for (int j = 0; j < names.size(); j++) {
        boolean known = Double.isFinite(sigma.get(i)) && Double.isFinite(sigma.get(j));
        row.add(known ? maximum.getCovariance().get(i).get(j) : null);
      }
    }
    root.put("sigma_relative_error", maximum.getSigmaRelativeError());
  }

  private static void addAbsolute(ObjectNode node, AbsoluteLikelihood absolute) {
    node.put("loglike", absolute.getLogLikelihood())
        .put("loglike_error", absolute.getLogDeterminantError() / 2)
        .put("logdet", absolute.getLogDeterminant())
        .put("logdet_error", absolute.getLogDeterminantError())
        .set("logdet_by_probe", JSON.valueToTree(absolute.getProbes()));
  }

  private static void addDerived(ObjectNode node, Findings findings) {
    for (DerivedParameter parameter : findings.derived()) {
      new ParameterJson(node.putObject(parameter.name()))
          .maximum(parameter.value(), parameter.sigma(), parameter.monteCarloError())
          .posterior(parameter.marginal())
          .describe(findings.fit().space(), parameter.name());
    }
  }

  private static void addPosterior(ObjectNode node, Posterior posterior) {
    node.put("kind", Intervals.kind(posterior))
        .put("effective_samples", Math.round(posterior.getEffectiveSamples()));
    PosteriorAccuracy accuracy = posterior.getAccuracy();
    if (accuracy == null) {
      node.putNull("error").putNull("tolerance").putNull("accurate").put("evaluations", 0);
    } else {
      node.put("error", finite(accuracy.getError()))
          .put("tolerance", accuracy.getTolerance())
          .put("accurate", accuracy.getError() <= accuracy.getTolerance())
          .put("evaluations", accuracy.getPoints());
    }
  }

  static void addBand(ObjectNode node, BandFit band) {
    node.put("spectrum", band.getSpectrum())
        .put("channel", band.getChannel())
        .put("first", band.getFirst())
        .put("last", band.getLast())
        .put("model", finite(band.getModel()))
        .put("measured", finite(band.getMeasured()))
        .put("sigma", finite(band.getSigma()))
        .put("pull", band.getPull());
  }

  private static void addAlpha(ObjectNode alpha, Calibration calibration, FitProblem problem) {
    alpha
        .put("value", calibration.getAlpha())
        .put("error", calibration.getAlphaError())
        .put("alpha0", finite(calibration.getAlpha0()))
        .put("subset", problem.settings().subset().key());
    calibration.getAlphas().forEach(alpha.putArray("realizations")::add);
  }

  private static ObjectNode withRecord(ObjectNode root, FitState state) {
    root.set("warnings", texts(state.getWarnings()));
    ArrayNode rounds = root.putArray("rounds");
    state.getRounds().forEach(round -> addRound(rounds.addObject(), state.getNames(), round));
    addSolver(root.putObject("solver"), state.getRounds());
    Run run = state.getRun();
    root.set("notes", texts(run.getNotes()));
    root.set("run", specification(run));
    new TreeMap<>(Objects.requireNonNullElse(run.getChecksums(), Map.<String, String>of()))
        .forEach(root.putObject("checksums")::put);
    root.put(
        "version",
        Objects.requireNonNullElse(
            ResultJson.class.getPackage().getImplementationVersion(), "dev"));
    return root;
  }

  private static void addRound(ObjectNode node, List<String> names, RoundSummary round) {
    node.put("kind", lowerCase(round.getPlan().getKind()));
    ObjectNode centre = node.putObject("centre");
    for (int i = 0; i < names.size(); i++) {
      centre.put(names.get(i), round.getPlan().getCentre().get(i));
    }
    node.put("chi2", round.getChi2())
        .put("step_sigma", round.getStep())
        .put("realizations", round.getPlan().getRealizations())
        .put("grid_realizations", round.getPlan().getGridRealizations())
        .put("solves", round.getSolves())
        .put("iterations", round.getIterations())
        .put("determinants", round.getDeterminants());
  }

  private static void addSolver(ObjectNode solver, List<RoundSummary> rounds) {
    List<String> kernels =
        rounds.stream().flatMap(round -> round.getKernels().stream()).distinct().sorted().toList();
    solver
        .put("kernels", String.join(", ", kernels))
        .put("solves", rounds.stream().mapToLong(RoundSummary::getSolves).sum())
        .put("iterations", rounds.stream().mapToLong(RoundSummary::getIterations).sum())
        .put(
            "most_iterations",
            rounds.stream().mapToInt(RoundSummary::getMostIterations).max().orElse(0))
        .put("determinants", rounds.stream().mapToLong(RoundSummary::getDeterminants).sum());
  }

  /** A source other than run files may use any text as its specification. */
  static JsonNode specification(Run run) {
    try {
      return JSON.readTree(run.getSpecification());
    } catch (JsonProcessingException notJson) {
      return TextNode.valueOf(run.getSpecification());
    }
  }

  private static String lowerCase(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT);
  }
}
