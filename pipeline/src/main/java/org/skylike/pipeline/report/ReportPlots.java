package org.skylike.pipeline.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.layout.Segment;
import org.skylike.core.posterior.BestSpectrum;
import org.skylike.core.signal.SignalModel;
import org.skylike.schemas.FitState;
import org.skylike.schemas.RoundSummary;
import org.skylike.schemas.Surface;
import org.skylike.transforms.Records;

/** What the report draws beyond the contents of {@code result.json}. */
final class ReportPlots {

  /** More would hide the contours. */
  private static final int MOST_NODES = 2500;

  private ReportPlots() {}

  /** What any fit has, converged or not. */
  static ObjectNode ofSearch(FitState state) {
    ObjectNode plots = JsonNodeFactory.instance.objectNode();
    plots.set("names", ResultJson.texts(state.getNames()));
    ArrayNode errors = plots.putArray("errorByIteration");
    for (RoundSummary round : state.getRounds()) {
      addAll(errors.addArray(), Records.array(round.getChi2ErrorByIteration()));
    }
    return plots;
  }

  static ObjectNode of(Findings findings, List<BestSpectrum> spectra, WienerMap wiener) {
    ObjectNode plots = ofSearch(findings.state());
    addParameters(plots, findings.fit().space(), findings.fit().point());
    ArrayNode curves = plots.putArray("spectra");
    spectra.forEach(spectrum -> addSpectrum(curves.addObject(), spectrum, findings));
    plots.set("sky", SkyPictures.of(wiener));
    Surface grid = findings.state().getSurface();
    boolean complete = grid.getNames().size() == findings.state().getNames().size();
    if (grid.getCalibrated() && complete && grid.getNodes().size() <= MOST_NODES) {
      addNodes(plots.putArray("nodes"), findings.state());
    }

    return plots;
  }

  private static void addParameters(ObjectNode plots, ParameterSpace space, double[] point) {
    ArrayNode free = plots.putArray("free");
    for (FreeParameter parameter : space.free()) {
      free.addObject()
          .put("min", ResultJson.finite(parameter.min()))
          .put("max", ResultJson.finite(parameter.max()))
          .put("priorMean", parameter.priorMean())
          .put("priorSigma", ResultJson.finite(parameter.priorSigma()));
    }
    ArrayNode fixed = plots.putArray("fixed");
    double[] values = space.modelValues(point);
    for (int i = 0; i < values.length; i++) {
      String name = space.model().parameters().get(i).name();
      if (!space.names().contains(name)) {
        fixed.addObject().put("name", name).put("value", values[i]);
      }
    }
  }

  private static void addSpectrum(ObjectNode node, BestSpectrum spectrum, Findings findings) {
    node.put("name", spectrum.spectrum().name());
    addAll(node.putArray("power"), spectrum.power());
    addAll(node.putArray("sigma"), spectrum.sigma());
    Observation observation = findings.problem().observation();
    double scale = findings.problem().covariance(findings.fit().point()).noiseScale();
    ArrayNode noise = node.putArray("noise");
    for (int field = 0; field < observation.layout().fields(); field++) {
      Segment segment = observation.layout().segment(field);
      if (SignalModel.spectrumOf(segment, segment) == spectrum.spectrum()) {
        addAll(noise.addArray(), NoiseCurve.of(observation, field, scale));
      }
    }
    ArrayNode bands = node.putArray("bands");
    for (BestSpectrum.Band band : spectrum.bands()) {
      bands
          .addObject()
          .put("first", band.first())
          .put("last", band.last())
          .put("power", band.power())
          .put("sigma", ResultJson.finite(band.sigma()));
    }
  }

  /** Each node's parameters in the fit's order, and then its delta. */
  private static void addNodes(ArrayNode nodes, FitState state) {
    Surface surface = state.getSurface();
    for (int n = 0; n < surface.getNodes().size(); n++) {
      ArrayNode node = nodes.addArray();
      for (String name : state.getNames()) {
        node.add(surface.getNodes().get(n).get(surface.getNames().indexOf(name)));
      }
      node.add(surface.getDelta().get(n).floatValue());
    }
  }

  private static void addAll(ArrayNode array, double[] values) {
    for (double value : values) {
      float rounded = (float) value;
      array.add(Float.isFinite(rounded) ? Float.valueOf(rounded) : null);
    }
  }
}
