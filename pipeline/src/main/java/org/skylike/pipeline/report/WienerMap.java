package org.skylike.pipeline.report;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.skylike.core.BadInputException;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.harmonic.SkyTransform;
import org.skylike.core.io.MapWriter;
import org.skylike.core.io.Ordering;
import org.skylike.core.io.PolarizationConvention;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.signal.Modes;
import org.skylike.core.solve.WienerFilter;
import org.skylike.core.spectral.Channel;
import org.skylike.core.sphere.PixelSet;
import org.skylike.schemas.Plan;
import org.skylike.transforms.Records;

/**
 * The expected signal given the data, Y S Yᵀ M⁻¹Δ, as the beam and the pixels see it.
 *
 * @param channels their names; empty for a run of one map
 * @param component the part of the signal; empty for all of it
 * @param pixels the whole sky, or for a patch or a huge map only the observed pixels, which keeps
 *     memory O(N)
 * @param values in µK, one map over the pixels after another: the Stokes parameter of each segment,
 *     and then the E or B field of each polarised one
 */
record WienerMap(
    Observation observation,
    List<String> channels,
    String component,
    PixelSet pixels,
    double[] values) {

  /** The map at the centre of a round, whose solve the context may still hold. */
  static WienerMap of(FitContext context, Plan plan) {
    return of(context, plan, "");
  }

  /** The same of one of the model's components, as each channel sees it. */
  static WienerMap of(FitContext context, Plan plan, String component) {
    FitProblem problem = context.problem();
    double[] centre = Records.array(plan.getCentre());
    Covariance anchor = problem.covariance(Records.array(plan.getAnchor()));
    Covariance point = problem.covariance(centre);
    Modes modes =
        component.isEmpty()
            ? context.wiener().filter(problem.sky(centre), point, anchor)
            : context.wiener().filter(problem.component(component, centre), point, anchor);
    DataLayout layout = problem.observation().layout();
    PixelSet observed = layout.pixels();
    int maps = layout.fields() + polarized(layout).size();
    boolean wholeSky = coversSky(maps, observed.size(), observed.grid().pixelCount());
    PixelSet pixels = wholeSky ? PixelSet.fullSky(observed.grid()) : observed;
    List<int[]> transforms = new ArrayList<>(layout.spins());
    polarized(layout).forEach(s -> transforms.add(new int[] {layout.segments().indexOf(s)}));
    double[] values = new double[maps * pixels.size()];
    int first = 0;
    for (int[] fields : transforms) {
      SkyTransform.of(Collections.nCopies(fields.length, pixels), modes.lmax(), Lanes.scalar(1))
          .synthesize(Arrays.stream(fields).mapToObj(modes.fields()::get).toList(), values, first);
      first += fields.length * pixels.size();
    }
    return new WienerMap(
        problem.observation(),
        problem.parameters().model().channels().stream().map(Channel::name).toList(),
        component,
        pixels,
        values);
  }

  /** Whether the maps cover the whole sky: not for a patch, nor if no array could hold them. */
  static boolean coversSky(int maps, int observed, int sky) {
    long longest = 2L * DataLayout.MOST_VALUES;
    if ((long) maps * observed > longest) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "The fit is in result.json, but wiener.fits cannot hold %d maps of %,d pixels. Use one"
                  + " mask for I, Q and U, or lower the Nside with `skylike degrade`.",
              maps,
              observed));
    }
    return observed >= sky / WienerFilter.PATCH && (long) maps * sky <= longest;
  }

  /** The place in the values at which a segment's T, E or B starts, as a scalar map. */
  int fieldStart(Segment segment) {
    DataLayout layout = observation.layout();
    int map =
        segment.stokes().isPolarized()
            ? layout.fields() + polarized(layout).indexOf(segment)
            : layout.segments().indexOf(segment);
    return map * pixels.size();
  }

  /** The data less the templates, whose amplitudes are fitted to what the signal leaves. */
  double[] cleaned() {
    double[] left = observation.values().clone();

    for (int s = 0; s < observation.layout().fields(); s++) {
      Segment segment = observation.layout().segment(s);
      int[] indices = segment.pixels().indices();
      for (int i = 0, at = 0; i < indices.length; i++) {
        while (pixels.indices()[at] < indices[i]) {
          at++;
        }
        left[segment.first() + i] -= values[s * pixels.size() + at];
      }
    }
    double[] amounts = observation.templates().overlaps(left);
    System.arraycopy(observation.values(), 0, left, 0, left.length);
    observation.templates().subtract(amounts, left);
    return left;
  }

  void writeFits(OutputStream out) throws IOException {
    DataLayout layout = observation.layout();
    List<String> columns = new ArrayList<>();
    for (Segment segment : layout.segments()) {
      columns.add(
          column(segment, layout.isPolarized() ? segment.stokes() + "_STOKES" : "TEMPERATURE"));
    }
    polarized(layout).forEach(s -> columns.add(column(s, s.stokes().field() + "_MODE")));
    List<String> history =
        List.of(
            "Wiener-filtered %s at the best fit, in the input map's coordinates."
                .formatted(component.isEmpty() ? "signal" : component),
            "It includes the beam and the pixel window, and no marginalised template.");
    new MapWriter(
            "skylike fit",
            "WIENER",
            columns,
            "uK",
            Ordering.RING,
            observation.frame(),
            layout.isPolarized() ? Optional.of(PolarizationConvention.COSMO) : Optional.empty(),
            history)
        .write(out, Collections.nCopies(columns.size(), pixels), values);
  }

  /** That of a segment's channel; empty if there is no other. */
  String nameOf(Segment segment) {
    if (observation.layout().channels() == 1) {
      return "";
    }
    return channels.isEmpty()
        ? String.valueOf(segment.channel() + 1)
        : channels.get(segment.channel());
  }

  private String column(Segment segment, String name) {
    return nameOf(segment).isEmpty() ? name : name + "_" + nameOf(segment);
  }

  private static List<Segment> polarized(DataLayout layout) {
    return layout.segments().stream().filter(segment -> segment.stokes().isPolarized()).toList();
  }
}
