package org.skylike.pipeline.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.layout.Segment;
import org.skylike.core.posterior.BestFit;
import org.skylike.core.posterior.BestSpectrum;
import org.skylike.core.posterior.Bounds;
import org.skylike.core.signal.SignalModel;
import org.skylike.schemas.FitState;
import org.skylike.schemas.RoundSummary;
import org.skylike.transforms.Records;

/** What the report draws beyond the contents of {@code result.json}. */
final class ReportPlots {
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

  static ObjectNode of(Findings findings, List<BestSpectrum> spectra, ObjectNode sky) {
    ObjectNode plots = ofSearch(findings.state());
    addFree(plots, findings);
    addFixed(plots.putArray("fixed"), findings.fit().space(), findings.fit().point());
    ArrayNode curves = plots.putArray("spectra");
    spectra.forEach(spectrum -> addSpectrum(curves.addObject(), spectrum, findings));
    plots.set("channels", ChannelReport.plots(findings));
    plots.set("sky", sky);
    return plots;
  }

  private static void addFree(ObjectNode plots, Findings findings) {
    BestFit fit = findings.fit();
    SamplePlots samples = new SamplePlots(fit, findings.samples());
    ArrayNode free = plots.put("steps", SamplePlots.STEPS).putArray("free");
    for (int i = 0; i < fit.point().length; i++) {
      FreeParameter parameter = fit.parameter(i);
      ObjectNode node =
          free.addObject()
              .put("min", ResultJson.finite(parameter.min()))
              .put("max", ResultJson.finite(parameter.max()))
              .put("priorMean", parameter.priorMean())
              .put("priorSigma", ResultJson.finite(parameter.priorSigma()));
      ArrayNode ends = node.putArray("modelEnds");
      for (double end : new double[] {parameter.min(), parameter.max()}) {
        if (Double.isFinite(end) && Bounds.isOfModel(fit.space(), i, end)) {
          ends.add(end);
        }
      }
      if (Double.isFinite(fit.sigma()[i])) {
        samples.addSteps(node, i);
      }
    }
    if (fit.constrained().length == 1) {
      samples.addCurve(plots.putArray("curve"), fit.constrained()[0]);
    }
  }

  private static void addFixed(ArrayNode fixed, ParameterSpace space, double[] point) {
    double[] values = space.modelValues(point);
    for (int i = 0; i < values.length; i++) {
      String name = space.model().parameters().get(i).name();
      if (!space.names().contains(name)) {
        new ParameterJson(fixed.addObject().put("name", name).put("value", values[i]))
            .describe(space, name);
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

  static void addAll(ArrayNode array, double[] values) {
    for (double value : values) {
      float rounded = (float) value;
      array.add(Float.isFinite(rounded) ? Float.valueOf(rounded) : null);
    }
  }
}
