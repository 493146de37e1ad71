package org.skylike.core.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.skylike.core.model.Spectrum.BB;
import static org.skylike.core.model.Spectrum.EE;
import static org.skylike.core.model.Spectrum.TE;
import static org.skylike.core.model.Spectrum.TT;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.skylike.core.BadInputException;

@SuppressWarnings("EnumOrdinal") // The samples' rows follow the spectra's order.
class LcdmModelTest {
  private static final LcdmModel MODEL = new LcdmModel(3000);
  private static final LcdmModel POLARIZED = new LcdmModel(3000, Spectrum.ALL);

  private static double[] planck() {
    return MODEL.parameters().stream().mapToDouble(ModelParameter::standard).toArray();
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = LcdmModel.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }

  private static List<double[]> rows(String name) throws IOException {
    return new String(resource(name), UTF_8)
        .lines()
        .filter(line -> !line.startsWith("#"))
        .map(line -> Arrays.stream(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }

  /** The six parameters that a row starts with, r, and A_lens = 1. */
  private static double[] withRatio(double[] row, double r) {
    double[] values = Arrays.copyOf(row, 8);
    values[6] = r;
    values[7] = 1;
    return values;
  }

  @Test
  void matchesClassInPolarizationOnUnseenSamples() throws IOException {
    List<double[]> rows = rows("lcdm-polarized-unseen.txt");
    double[] multipoles = rows.get(0);
    for (Spectrum spectrum : List.of(TT, EE, BB, TE)) {
      var low = new DoubleSummaryStatistics();
      var high = new DoubleSummaryStatistics();
      for (int row = 1; row < rows.size(); row += 5) {
        double[] cl = POLARIZED.spectra(withRatio(rows.get(row), 0.1)).get(spectrum);
        for (int i = 0; i < multipoles.length; i++) {
          int l = (int) multipoles[i];
          double miss = cl[l] * Spectra.dlFactor(l) - rows.get(row + 1 + spectrum.ordinal())[i];
          double first = rows.get(row + 1 + spectrum.first().ordinal())[i];
          double second = rows.get(row + 1 + spectrum.second().ordinal())[i];
          (l <= 40 ? low : high).accept(miss * miss / (first * second));
        }
      }
      assertThat(spectrum.name(), Math.sqrt(low.getAverage()), lessThan(1.5e-3));
      assertThat(spectrum.name(), Math.sqrt(high.getAverage()), lessThan(1e-3));
    }
  }

  @Test
  void givesTheSameNumbersWhateverItIsBuiltFor() {
    double[] values = withRatio(planck(), 0.05);
    CmbSpectra all = POLARIZED.spectra(values);
    assertArrayEquals(MODEL.spectrum(values), all.get(TT));
    assertEquals(Spectrum.TEMPERATURE, MODEL.spectra(values).present());
    for (int lmax : new int[] {2, 7, 8, 47, 601}) {
      CmbSpectra few = new LcdmModel(lmax, Spectrum.POLARIZATION).spectra(values);
      assertEquals(Set.of(EE, BB), few.present());
      assertArrayEquals(Arrays.copyOf(all.get(BB), lmax + 1), few.get(BB));
    }
  }

  @Test
  void tensorsGoAsRatioTimesScalarAmplitudeAndLensingScalesTheRestOfBb() {
    double[] values = withRatio(planck(), 0.2);
    values[4] += 0.1;
    values[7] = 0;
    double[] tensors = POLARIZED.spectra(values).get(BB);
    double[] unit = BuiltInSpectra.tensor(3000, Spectrum.ALL).get(BB);
    double[] lensing = POLARIZED.spectra(withRatio(values, 0)).get(BB);
    values[7] = 0.3;
    double[] both = POLARIZED.spectra(values).get(BB);
    for (int l = 2; l <= 3000; l++) {
      assertEquals(0.2 * Math.exp(0.1) * unit[l], tensors[l], 0.2 * 6e-3 * unit[l]);
      assertEquals(1, (tensors[l] + 0.3 * lensing[l]) / both[l], 1e-14);
    }
  }

  @Test
  void reionisationFollowsThePhysicsInEveryCornerOfTheBox() {
    for (int corner = 0; corner < 32; corner++) {
      double[] point = withRatio(planck(), 0.1);
      for (int axis = 0; axis < 5; axis++) {
        ModelParameter parameter = MODEL.parameters().get(axis);
        point[axis] = (corner >> axis & 1) == 0 ? parameter.min() : parameter.max();
      }
      double previous = 0;
      for (int step = 0; step <= 10; step++) {
        point[5] = 0.02 + 0.01 * step;
        CmbSpectra spectra = POLARIZED.spectra(point);
        assertEquals(Optional.empty(), spectra.flaw());
        // More scattering makes more polarisation on the largest scales.
        assertThat(spectra.at(EE, 4), greaterThan(previous));
        previous = spectra.at(EE, 4);
      }
    }
  }

  @Test
  void matchesClassOnUnseenSamplesAndKnowsItsError() throws IOException {
    List<double[]> rows = rows("lcdm-unseen.txt");
    double[] multipoles = rows.get(0);
    var squares = new DoubleSummaryStatistics();
    for (double[] row : rows.subList(1, rows.size())) {
      double[] cl = MODEL.spectrum(withRatio(row, 0));
      for (int i = 0; i < multipoles.length; i++) {
        int l = (int) multipoles[i];
        squares.accept(Math.pow(cl[l] * Spectra.dlFactor(l) / row[6 + i] - 1, 2));
      }
    }
    double rms = Math.sqrt(squares.getAverage());
    assertThat(rms, lessThan(2e-4));
    assertThat(Math.sqrt(squares.getMax()), lessThan(2e-3));
    assertThat(
        ModelAccuracy.rms(MODEL.relativeError()), allOf(greaterThan(rms), lessThan(2 * rms)));
  }

  @Test
  void standardValuesGiveThePlanckSpectrum() {
    double[] cl = MODEL.spectrum(planck());
    double[] expected = BuiltInSpectra.planck2018(3000);
    for (int l = 2; l <= 3000; l++) {
      assertEquals(1, cl[l] / expected[l], 1e-3);
    }
    assertArrayEquals(Arrays.copyOf(cl, 101), new LcdmModel(100).spectrum(planck()));
  }

  @Test
  void slopesFollowThePhysicsInEveryCornerOfTheBox() {
    // Before lensing matters, C_ℓ is proportional to A_s. It is proportional to exp(−2τ) once the
    // Doppler signal of reionisation has faded, which takes until ℓ is several hundred.
    for (int corner = 0; corner < 64; corner++) {
      double[] point = planck();
      for (int axis = 0; axis < 6; axis++) {
        ModelParameter parameter = MODEL.parameters().get(axis);
        point[axis] = (corner >> axis & 1) == 0 ? parameter.min() : parameter.max() - 1e-4;
      }
      assertEquals(1, slope(point, 4, 100), 0.01);
      assertEquals(-2, slope(point, 5, 500), 0.03);
    }
  }

  private static double slope(double[] point, int axis, int l) {
    double[] moved = point.clone();
    moved[axis] += 1e-5;
    return Math.log(MODEL.spectrum(moved)[l] / MODEL.spectrum(point)[l]) / 1e-5;
  }

  @Test
  void derivesTheDensities() {
    Map<String, Double> derived = MODEL.derived(new double[] {0.0245, 0.12186, 70, 1, 3, 0.05});
    assertEquals(List.of("Omega_m", "Omega_b", "Omega_Lambda"), List.copyOf(derived.keySet()));
    assertEquals(0.3, derived.get("Omega_m"), 1e-15);
    assertEquals(0.05, derived.get("Omega_b"), 1e-15);
    assertEquals(0.7, derived.get("Omega_Lambda"), 1e-15);
  }

  @Test
  void neverExtrapolates() {
    double[] point = planck();
    point[2] = 80;
    var e = assertThrows(BadInputException.class, () -> MODEL.spectrum(point));
    assertThat(e.getMessage(), containsString("H0 = 80"));
    assertThrows(BadInputException.class, () -> new LcdmModel(3001));
  }

  @Test
  void shipsEachPartInUnderAMegabyte() throws IOException {
    for (LcdmFit.Part part : LcdmFit.Part.values()) {
      assertThat(resource(part.resource()).length, lessThan(1_000_000));
    }
  }

  @Test
  void aRebuiltPartReadsBackAndFollowsItsSamples() throws IOException {
    Random random = new Random(3);
    List<ModelParameter> six = LcdmCoordinates.PARAMETERS;
    double[][] points = new double[30][];
    Arrays.setAll(
        points, i -> six.stream().mapToDouble(p -> random.nextDouble(p.min(), p.max())).toArray());
    CmbSpectra shape = BuiltInSpectra.tensor(600, Spectrum.ALL);
    var damped = new TemplateModel(shape, null, 100);
    Function<double[], CmbSpectra> truth =
        p -> damped.spectra(new double[] {Math.exp(-2 * p[5]), p[1]});
    var table =
        new SpectrumTable(
            six.stream().map(ModelParameter::name).toList(),
            points,
            Arrays.stream(points).map(truth).toList());
    var bytes = new ByteArrayOutputStream();
    LcdmFit.of(LcdmFit.Part.TENSOR, table).write(bytes);
    LcdmFit fit =
        LcdmFit.read(LcdmFit.Part.TENSOR, new ByteArrayInputStream(bytes.toByteArray()), 300);
    CmbSpectra found = CorrelationForm.compose(fit.decomposed(Spectrum.ALL, planck()));
    CmbSpectra expected = truth.apply(planck());
    for (Spectrum spectrum : shape.present()) {
      for (int l = 2; l <= 300; l++) {
        assertEquals(
            expected.at(spectrum, l), found.at(spectrum, l), 1e-4 * expected.scale(spectrum, l));
      }
    }
  }
}
