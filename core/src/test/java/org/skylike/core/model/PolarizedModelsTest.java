package org.skylike.core.model;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Refusals.assertRefused;
import static org.skylike.core.model.Spectrum.BB;
import static org.skylike.core.model.Spectrum.EB;
import static org.skylike.core.model.Spectrum.EE;
import static org.skylike.core.model.Spectrum.TB;
import static org.skylike.core.model.Spectrum.TE;
import static org.skylike.core.model.Spectrum.TT;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;

class PolarizedModelsTest {
  private static final int LMAX = 60;
  private static final CmbSpectra SCALAR = BuiltInSpectra.planck2018(LMAX, Spectrum.ALL);
  private static final CmbSpectra TENSOR = BuiltInSpectra.tensor(LMAX, Spectrum.ALL);
  private static final TemplateModel TEMPLATE = new TemplateModel(SCALAR, TENSOR, 10);

  private static double[] flat(double value) {
    double[] cl = new double[LMAX + 1];
    Arrays.fill(cl, 2, cl.length, value);
    return cl;
  }

  private static TableModel table(DoubleFunction<CmbSpectra> truth, double... nodes) {
    return new TableModel(
        new SpectrumTable(
            List.of("x"),
            Arrays.stream(nodes).mapToObj(x -> new double[] {x}).toArray(double[][]::new),
            Arrays.stream(nodes).mapToObj(truth).toList()));
  }

  private static void assertClose(CmbSpectra expected, CmbSpectra found, double tolerance) {
    for (Spectrum s : Spectrum.ALL) {
      for (int l = 2; l <= LMAX; l++) {
        assertEquals(
            expected.at(s, l), found.at(s, l), tolerance * expected.scale(s, l), s + " " + l);
      }
    }
  }

  @Test
  void templateScalesScalarsAndAddsTensors() {
    double[] values = {2, 1, 0.1, 0.5};
    CmbSpectra spectra = TEMPLATE.spectra(values);
    for (Spectrum s : List.of(TT, EE, BB, TE)) {
      double expected = 2 * 3 * (s == BB ? 0.5 : 1) * SCALAR.at(s, 30) + 0.1 * TENSOR.at(s, 30);
      assertEquals(1, spectra.at(s, 30) / expected, 1e-14);
    }
    assertArrayEquals(spectra.get(TT), TEMPLATE.spectrum(values));
    assertArrayEquals(
        new TemplateModel(SCALAR.get(TT), 10).spectrum(new double[] {1.1, 0.3}),
        TEMPLATE.spectrum(new double[] {1.1, 0.3, 0, 0.5}));
  }

  @Test
  void builtInSpectraHaveTheirKnownFeatures() {
    // Lensing B modes are white at about 5 µK·arcmin; those of r = 1 peak near 0.065 µK² at ℓ = 80.
    assertEquals(5, Math.toDegrees(Math.sqrt(SCALAR.at(BB, 50))) * 60, 0.3);
    CmbSpectra tensor = BuiltInSpectra.tensor(700, Spectrum.POLARIZATION);
    assertEquals(0.065, tensor.at(BB, 80) * Spectra.dlFactor(80), 0.005);
    assertEquals(0, tensor.at(BB, 601));
    assertEquals(Optional.empty(), BuiltInSpectra.planck2018(3200, Spectrum.ALL).flaw());
  }

  @Test
  void aTemplateThatNoSkyCanHaveIsRefused() {
    assertRefused(() -> new TemplateModel(SCALAR.with(TE, flat(9)), TENSOR, 10), "TE^2 > TT * EE");
  }

  @Test
  void bandsOfChosenSpectraScalePowerAndAddCrossPower() {
    var model = new BandpowersModel(SCALAR, new int[] {2, 30, 100}, List.of(BB, EB));
    assertEquals(
        List.of(
            new Bandpower("BB_1", Set.of(BB), 2, 29),
            new Bandpower("BB_2", Set.of(BB), 30, LMAX),
            new Bandpower("EB_1", Set.of(EB), 2, 29),
            new Bandpower("EB_2", Set.of(EB), 30, LMAX)),
        model.bandpowers());
    assertClose(
        SCALAR,
        model.spectra(model.parameters().stream().mapToDouble(ModelParameter::standard).toArray()),
        0);
    CmbSpectra spectra = model.spectra(new double[] {2, 3, 0, -1e-3});
    assertEquals(2 * SCALAR.at(BB, 29), spectra.at(BB, 29));
    assertEquals(3 * SCALAR.at(BB, 30), spectra.at(BB, 30));
    assertEquals(-1e-3, spectra.at(EB, 45) * 45 * 46 / (2 * Math.PI), 1e-18);
    assertArrayEquals(SCALAR.get(EE), spectra.get(EE));
    assertRefused(() -> model.spectra(new double[] {1, 1, 0, 0.1}), "EB^2 > EE * BB", "l = 30");
  }

  @Test
  void plainBandsScaleEverySpectrumAlike() {
    var model = new BandpowersModel(SCALAR, new int[] {2, LMAX + 1}, List.of());
    assertClose(
        TEMPLATE.spectra(new double[] {0.01, 0, 0, 1}), model.spectra(new double[] {0.01}), 1e-15);
  }

  @Test
  void bandsNeedPowerInTheirFields() {
    CmbSpectra unlensed = SCALAR.with(BB, flat(0));
    for (Spectrum spectrum : List.of(BB, TB)) {
      assertRefused(
          () -> new BandpowersModel(unlensed, new int[] {2, 9}, List.of(spectrum)),
          "no power in " + spectrum + "_1");
    }
  }

  @Test
  void tableFollowsBbAlongRatioFromZero() {
    for (double lensing : new double[] {0, 1}) {
      DoubleFunction<CmbSpectra> truth = r -> TEMPLATE.spectra(new double[] {1, 0, r, lensing});
      TableModel model = table(truth, 0, 0.1, 0.2, 0.3);
      CmbSpectra found = model.spectra(new double[] {0.01});
      assertClose(truth.apply(0.01), found, 1e-3);
      assertEquals(1, found.at(BB, 5) / truth.apply(0.01).at(BB, 5), 1e-12);
      assertThat(ModelAccuracy.rms(model.relativeError(BB)), lessThan(1e-12));
    }
  }

  @Test
  void tableFollowsEverySpectrumOfATurnedSky() {
    TableModel model = table(SCALAR::rotated, 10, 12, 14, 16, 18, 20);
    assertClose(SCALAR.rotated(14), model.spectra(new double[] {14}), 1e-12);
    assertClose(SCALAR.rotated(15), model.spectra(new double[] {15}), 1e-3);
  }

  @Test
  void tableStaysPositiveSemiDefiniteWhereSplinesOvershoot() {
    DoubleFunction<CmbSpectra> step =
        x -> {
          double sign = x < 2.5 ? -1 : 1;
          return CmbSpectra.of(
                  Map.of(
                      TT, flat(4), EE, flat(1), BB, flat(x < 2.5 ? 0 : 1), TE, flat(1.98 * sign)))
              .rotated(1 + 5 * x);
        };
    TableModel model = table(step, 0, 1, 2, 3, 4, 5);
    for (int i = 0; i <= 100; i++) {
      assertEquals(Optional.empty(), model.spectra(new double[] {i / 20.0}).flaw());
    }
  }

  @Test
  void tableNeedsNeitherTtNorAnyBb() {
    DoubleFunction<CmbSpectra> truth =
        x -> CmbSpectra.of(Map.of(EE, flat(Math.exp(x)), BB, flat(0)));
    assertClose(truth.apply(0.7), table(truth, 0, 1, 2).spectra(new double[] {0.7}), 1e-13);
  }
}
