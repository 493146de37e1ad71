package org.skylike.core.posterior;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Stokes;
import org.skylike.core.posterior.Agreement.Kind;
import org.skylike.core.signal.CrossSpectra;
import org.skylike.core.signal.SignalModel;
import org.skylike.core.spectral.Foreground;

/**
 * A place to look for a misfit between channels: the power uᵀq_ℓ v of two combinations of the
 * fields of z = M⁻¹Δ. One field of z is that field's residual, and S z is the filtered sky.
 *
 * @param field u picks it; −1 if u is v
 * @param direction v at each ℓ
 * @param coverage the share of the sphere's modes that it sees, if the noise outshines the signal
 */
record Probe(
    Kind kind,
    int field,
    String component,
    String spectrum,
    IntFunction<double[]> direction,
    double coverage) {

  /** With the residuals first, in the order of their fields. */
  static List<Probe> all(FitProblem problem, double[] point) {
    Observation observation = problem.observation();
    int fields = observation.layout().fields();
    List<Probe> probes = new ArrayList<>();
    for (int a = 0; a < fields; a++) {
      double[] unit = new double[fields];
      unit[a] = 1;
      Segment own = observation.layout().segment(a);
      String spectrum = own.stokes().field().repeat(2);
      probes.add(new Probe(Kind.RESIDUAL, a, "", spectrum, l -> unit, coverage(observation, own)));
    }
    List<Probe> residuals = List.copyOf(probes);
    for (String component : problem.parameters().model().components()) {
      CrossSpectra part = problem.component(component, point);
      for (Probe own : residuals) {
        probes.add(
            own.against(Kind.AMPLITUDE, component, own.spectrum, row(part, own.field, fields)));
      }
    }
    CrossSpectra sky = problem.sky(point)::get;
    for (Probe own : residuals) {
      if (observation.layout().segment(own.field).stokes() == Stokes.U) {
        probes.add(own.against(Kind.ANGLE, "", "EB", row(sky, own.field - 1, fields)));
      }
    }
    probes.addAll(laws(problem, point));
    return probes;
  }

  private Probe against(Kind test, String part, String name, IntFunction<double[]> sky) {
    return new Probe(test, field, part, name, sky, coverage);
  }

  /** Those of every foreground, be it in the model or not. */
  private static List<Probe> laws(FitProblem problem, double[] point) {
    SignalModel model = problem.parameters().model();
    if (model.channels().isEmpty()
        || model.channels().stream().anyMatch(channel -> channel.bandpass().isEmpty())) {
      return List.of();
    }
    Observation observation = problem.observation();
    DataLayout layout = observation.layout();
    List<double[]> windows = observation.windows().byField();
    double[] values = problem.parameters().modelValues(point);
    List<Probe> probes = new ArrayList<>();
    for (Stokes stokes : Stokes.ALL) {
      double[] coverages =
          layout.segments().stream()
              .filter(segment -> segment.stokes() == stokes)
              .mapToDouble(segment -> coverage(observation, segment))
              .toArray();
      for (Foreground foreground : Foreground.values()) {
        boolean testable =
            foreground == foreground.parent() || model.foregrounds().contains(foreground.parent());
        if (coverages.length > 1 && foreground.needsFrequency() && testable) {
          double[] pattern = model.pattern(foreground, stokes, values, layout);
          probes.add(
              new Probe(
                  Kind.LAW,
                  -1,
                  foreground.label(),
                  stokes.field().repeat(2),
                  l ->
                      IntStream.range(0, pattern.length)
                          .mapToDouble(f -> pattern[f] * windows.get(f)[l])
                          .toArray(),
                  StatUtils.min(coverages)));
        }
      }
    }
    return probes;
  }

  private static IntFunction<double[]> row(CrossSpectra spectra, int field, int fields) {
    List<double[]> entries =
        IntStream.range(0, fields).mapToObj(b -> spectra.get(field, b)).toList();
    return l -> entries.stream().mapToDouble(entry -> entry[l]).toArray();
  }

  private static double coverage(Observation observation, Segment segment) {
    double[] variance = observation.noise().whiteVariance();
    double sum = 0;
    double squares = 0;
    for (int value = segment.first(); value < segment.end(); value++) {
      double weight = 1 / variance[value];
      sum += weight;
      squares += weight * weight;
    }
    double pixels = sum * sum / squares;
    return pixels * observation.layout().grid().pixelArea() / (4 * Math.PI);
  }
}
