package org.skylike.runners.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.fit.Simulations;
import org.skylike.core.fit.SurfaceAxis;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Stokes;
import org.skylike.core.model.BuiltInSpectra;
import org.skylike.core.model.TemplateModel;
import org.skylike.core.signal.GaussianBeam;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;
import org.skylike.core.sphere.PixelWindow;
import org.skylike.pipeline.RunSource;
import org.skylike.schemas.Run;

/**
 * The demo's problem: a ΛCDM sky with a Galactic cut and uneven noise, simulated where it is
 * needed.
 */
final class DemoSky implements RunSource {
  static final Map<String, Double> TRUTH = Map.of("amplitude", 1.0, "tilt", 0.0);

  private static final long serialVersionUID = 1;
  private static final Healpix GRID = new Healpix(32);
  private static final int LMAX = 95;
  private static final double FWHM_DEGREES = 3;
  private static final double CUT_DEGREES = 20;
  private static final double PIVOT = 50;

  /** In µK on the equator; it falls to half of that at the poles. */
  private static final double NOISE_RMS = 12;

  private static final long SKY_SEED = 1999;

  private final Simulations simulations;

  DemoSky(Simulations simulations) {
    this.simulations = simulations;
  }

  static Run run(String output) {
    return Run.newBuilder()
        .setId("demo")
        .setSpecification("skylike demo")
        .setOutput(output)
        .setNotes(
            List.of(
                "map: simulated Planck 2018 sky, Nside %d, |b| > %.0f degrees, %.0f degree beam"
                    .formatted(GRID.nside(), CUT_DEGREES, FWHM_DEGREES)))
        .build();
  }

  @Override
  public FitProblem load(Run run) {
    double cut = Math.sin(Math.toRadians(CUT_DEGREES));
    PixelSet pixels = PixelSet.where(GRID, pixel -> height(pixel) > cut);
    double[] variance =
        Arrays.stream(pixels.indices())
            .mapToDouble(pixel -> Math.pow(NOISE_RMS * (1 - height(pixel) / 2), 2))
            .toArray();
    double[] window =
        MathArrays.ebeMultiply(
            PixelWindow.compute(GRID, LMAX),
            new GaussianBeam(60 * FWHM_DEGREES).upTo(Stokes.I, LMAX));
    DataLayout layout = DataLayout.temperature(pixels);
    Templates templates = Templates.none().withMonopole(layout).withDipole(layout);
    double[] spectrum = BuiltInSpectra.planck2018(LMAX);
    Observation blank =
        Observation.temperature(pixels, new double[pixels.size()], variance, window, templates);
    Covariance truth = Covariance.of(blank.windows().apply((a, b) -> spectrum));
    double[] map = Realizations.draw(blank, truth, SKY_SEED, 0);
    ParameterSpace parameters =
        new ParameterSpace(
            new TemplateModel(spectrum, PIVOT),
            List.of(
                new FreeParameter("amplitude", 2, 0, Double.POSITIVE_INFINITY),
                new FreeParameter("tilt", 0.5, -2, 2)),
            Map.of());
    FitSettings usual = FitSettings.DEFAULT;
    return new FitProblem(
        blank.withValues(map),
        parameters,
        new FitSettings(usual.subset(), simulations, usual.seed(), usual.maxIterations()),
        List.of(
            new SurfaceAxis("amplitude", 0.9, 1.1, 9), new SurfaceAxis("tilt", -0.16, 0.16, 7)));
  }

  private static double height(int pixel) {
    return Math.abs(GRID.cosTheta(GRID.ringOf(pixel)));
  }
}
