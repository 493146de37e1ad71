package org.skylike.core.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.skylike.core.DenseFit;
import org.skylike.core.TestSky;
import org.skylike.core.Textbook;
import org.skylike.core.data.Observation;
import org.skylike.core.model.BandpowersModel;
import org.skylike.core.model.BuiltInSpectra;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.LcdmModel;
import org.skylike.core.model.SpectrumModel;
import org.skylike.core.model.SpectrumTable;
import org.skylike.core.model.TableModel;
import org.skylike.core.subset.SubsetKind;

/** Fits of more than two parameters, from a start some σ away, against the dense likelihood. */
class WholeFitTest {
  private static final Observation SKY = TestSky.cut(8, 5);
  private static final FitSettings SETTINGS =
      new FitSettings(SubsetKind.LOCAL, 400, 1, 100).maximumOnly(1);

  /** So small a map cannot hold ΛCDM inside the model's range without priors. */
  @Test
  void lcdm() {
    assertFits(
        new LcdmModel(SKY.lmax()),
        new FreeParameter("omega_cdm", 0.11, 0.10, 0.14, 0.12, 0.005),
        new FreeParameter("H0", 72, 60, 76, 67, 2),
        new FreeParameter("n_s", 1, 0.88, 1.05, 0.965, 0.03),
        new FreeParameter("logA", 2.9, 2.85, 3.25, 3.05, 0.08));
  }

  @Test
  void bandpowers() {
    assertFits(
        new BandpowersModel(BuiltInSpectra.planck2018(SKY.lmax()), new int[] {2, 8, 12, 16, 21}),
        IntStream.rangeClosed(1, 4)
            .mapToObj(band -> new FreeParameter("band_" + band, 0.6 * band, 0, 100))
            .toArray(FreeParameter[]::new));
  }

  @Test
  void table() {
    double[] fiducial = BuiltInSpectra.planck2018(SKY.lmax());
    Random random = new Random(1);
    double[][] points = new double[80][];
    double[][] spectra = new double[points.length][fiducial.length];
    for (int row = 0; row < points.length; row++) {
      double[] at = random.doubles(3, -1, 1).toArray();
      points[row] = at;
      for (int l = 2; l < fiducial.length; l++) {
        double x = Math.log(l / 12.0);
        spectra[row][l] = fiducial[l] * Math.exp(at[0] + at[1] * x + at[2] * x * x);
      }
    }
    List<String> names = List.of("height", "tilt", "running");
    assertFits(
        new TableModel(
            new SpectrumTable(
                names, points, Arrays.stream(spectra).map(CmbSpectra::temperature).toList())),
        names.stream()
            .map(name -> new FreeParameter(name, 0.3, -0.9, 0.9))
            .toArray(FreeParameter[]::new));
  }

  private static void assertFits(SpectrumModel model, FreeParameter... free) {
    FitProblem problem =
        new FitProblem(
            SKY, new ParameterSpace(model, List.of(free), Map.of()), SETTINGS, List.of());
    DenseFit.assertMatches(
        problem,
        point -> Textbook.covariance(SKY, point),
        TestSky.fit(problem).progress().estimate());
  }
}
