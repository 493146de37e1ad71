package org.skylike.pipeline.report;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.harmonic.HarmonicTransform;
import org.skylike.core.io.MapWriter;
import org.skylike.core.io.Ordering;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.sphere.PixelSet;
import org.skylike.schemas.Plan;
import org.skylike.transforms.Records;

/**
 * The expected signal given the data, Y S Yᵀ M⁻¹Δ, as the beam and the pixels see it.
 *
 * @param pixels the whole sky, or for a patch only the observed pixels, which keeps memory O(N)
 * @param values in µK, over the pixels
 */
record WienerMap(PixelSet pixels, double[] values) {
  /** A patch covers less than one part in this many of the sky. */
  private static final int PATCH = 4;

  /** The map at the centre of a round, whose solve the context may still hold. */
  static WienerMap of(FitContext context, Plan plan) {
    Observation observation = context.problem().observation();
    PixelSet observed = observation.layout().pixels();
    boolean isPatch = observed.size() < observed.grid().pixelCount() / PATCH;
    PixelSet pixels = isPatch ? observed : PixelSet.fullSky(observed.grid());
    FitProblem problem = context.problem();
    double[] centre = Records.array(plan.getCentre());
    Covariance anchor = problem.covariance(Records.array(plan.getAnchor()));
    double[] coefficients =
        context
            .wiener()
            .filter(problem.sky(centre), problem.covariance(centre), anchor)
            .fields()
            .get(0);
    double[] values = new double[pixels.size()];
    new HarmonicTransform(pixels, observation.lmax(), Lanes.scalar(1))
        .synthesize(coefficients, values);
    return new WienerMap(pixels, values);
  }

  /** The data less the templates, whose amplitudes are fitted to what the signal leaves. */
  double[] cleaned(Observation observation) {
    int[] indices = observation.layout().pixels().indices();
    boolean samePixels = indices.length == values.length;
    double[] data = observation.values();
    double[] cleaned = Arrays.copyOf(data, data.length);
    for (int t = 0; t < observation.templates().count(); t++) {
      double[] template = observation.templates().column(t);
      double amplitude = 0;
      for (int i = 0; i < data.length; i++) {
        amplitude += template[i] * (data[i] - values[samePixels ? i : indices[i]]);
      }
      for (int i = 0; i < data.length; i++) {
        cleaned[i] -= amplitude * template[i];
      }
    }
    return cleaned;
  }

  void writeFits(OutputStream out) throws IOException {
    List<String> history =
        List.of(
            "Wiener-filtered signal at the best fit, in the input map's coordinates.",
            "It includes the beam and the pixel window, and no marginalised template.");
    new MapWriter(
            "skylike fit", "WIENER", "TEMPERATURE", "uK", Ordering.RING, Optional.empty(), history)
        .write(out, pixels, values);
  }
}
