package org.skylike.pipeline.paper;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.fit.SurfaceAxis;
import org.skylike.core.layout.Stokes;
import org.skylike.core.model.BuiltInSpectra;
import org.skylike.core.model.TemplateModel;
import org.skylike.core.signal.GaussianBeam;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

/**
 * A simulated map like the paper's: open CDM under ℓ = 100, a Gaussian beam, and no templates.
 *
 * @param cut the Galactic latitude in degrees under which pixels are dropped
 * @param uneven whether the noise follows a scan that is deepest at the ecliptic poles
 * @param noise the rms in µK that a pixel would have at Nside 16
 * @param fwhm of the beam, in degrees
 */
record PaperSky(int nside, double cut, boolean uneven, double noise, double fwhm)
    implements Serializable {
  private static final int LMAX = 99;
  private static final double PIVOT = 20;

  /** Of the four-year 53 GHz map of COBE's DMR. */
  private static final double DMR_NOISE = 58;

  /** Leaves a third of the sky, which at Nside 128 is the size of the paper's first figure. */
  private static final double CAPS = 42;

  /** Towards the north ecliptic pole, in Galactic coordinates. */
  private static final double[] ECLIPTIC_POLE = {-0.0965, 0.8623, 0.4971};

  /** No fit is given this seed, so no sky is one of its own realizations. */
  private static final long SKY_SEED = -1999;

  static PaperSky full(int nside) {
    return new PaperSky(nside, 0, false, DMR_NOISE, 3);
  }

  static PaperSky cut(int nside) {
    return new PaperSky(nside, 20, true, DMR_NOISE, 3);
  }

  static PaperSky caps(int nside) {
    return new PaperSky(nside, CAPS, true, DMR_NOISE, 3);
  }

  /** As a modern map is when it is smoothed to this resolution. */
  static PaperSky deep(int nside) {
    return new PaperSky(nside, CAPS, true, 2, 170.0 / nside);
  }

  String label() {
    return "Nside " + nside + (cut == 0 ? ", full sky" : ", cut at " + Math.round(cut) + "°");
  }

  /** The map, drawn at an amplitude of 1, with the amplitude free and perhaps the tilt. */
  FitProblem problem(boolean withTilt, FitSettings settings, List<SurfaceAxis> surface) {
    Healpix grid = new Healpix(nside);
    double height = Math.sin(Math.toRadians(cut));
    PixelSet pixels = PixelSet.where(grid, p -> Math.abs(grid.cosTheta(grid.ringOf(p))) >= height);
    double[] variance = variance(pixels);
    double[] window = new GaussianBeam(60 * fwhm).upTo(Stokes.I, LMAX);
    double[] spectrum = BuiltInSpectra.paperCdm(LMAX);
    Observation blank =
        Observation.temperature(
            pixels, new double[pixels.size()], variance, window, Templates.none());
    Covariance truth = Covariance.of(blank.windows().apply((a, b) -> spectrum));
    double[] map = Realizations.draw(blank, truth, SKY_SEED, 0);
    List<FreeParameter> free = new ArrayList<>(List.of(new FreeParameter("amplitude", 1, 0, 100)));
    if (withTilt) {
      free.add(new FreeParameter("tilt", 0, -3, 3));
    }
    return new FitProblem(
        blank.withValues(map),
        new ParameterSpace(new TemplateModel(spectrum, PIVOT), free, Map.of()),
        settings,
        surface);
  }

  /** As in DMR's map, the poles are seen three times as often as the ecliptic. */
  private double[] variance(PixelSet pixels) {
    double[] xyz = pixels.directions();
    double[] shape = new double[pixels.size()];
    for (int i = 0; i < shape.length; i++) {
      double along =
          MathArrays.linearCombination(ECLIPTIC_POLE, Arrays.copyOfRange(xyz, 3 * i, 3 * i + 3));
      shape[i] = uneven ? 1 / (1 + 2 * along * along) : 1;
    }
    return MathArrays.scale(Math.pow(noise * nside / 16, 2) / StatUtils.mean(shape), shape);
  }
}
