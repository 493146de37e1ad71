package org.skylike.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasItem;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Refusals.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialsUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skylike.core.io.WindowFile.Request;

class WindowFileTest {
  private static final double[] BEAM = {1, 0.99, 0.97, 0.94, 0.9};

  private static double[] read(byte[] file, Request request, int lmax) {
    return WindowFile.read(ByteSource.of("beam.txt", file), request).upTo(lmax);
  }

  private static double[] read(String text) {
    return read(text.getBytes(UTF_8), Request.AS_IS, 4);
  }

  private static void assertClean(double[] read) {
    read[0] = BEAM[0];
    read[1] = BEAM[1];
    assertArrayEquals(BEAM, read, 1e-15);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 1\n1 0.99\n2 0.97\n3 0.94\n4 0.9\n5 0.85\n",
        "# l b(l)\n0 0\n1 1\n2 0.97\n3 0.94\n4 0.9\n",
        "2 0.97\n3 0.94\n4 0.9\n",
        "2 0.97 0.001\n3 0.94 0.002\n4 0.9 0.003\n",
        "# Column 1: l\n# Column 2: b_l\n2 0.97 0.001\n3 0.94 0.002\n4 0.9 0.003\n",
        "l b_l sigma^2\n2 0.97 0.001\n3 0.94 0.002\n4 0.9 0.003\n",
        "1.0\n0.99\n0.97\n0.94\n0.9\n",
        "Beam\nerr;B_l;ell\n0;1;0\n0;0,99;1\n0;0,97;2\n0;0,94;3\n0;0,9;4\n",
        ",b_l\n0,1\n1,0.99\n2,0.97\n3,0.94\n4,0.9\n"
      })
  void ordinaryTextGivesTheCleanBeam(String text) {
    assertClean(read(text));
  }

  @Test
  void fitsTablesAndImagesGiveTheTemperatureBeam() {
    assertClean(
        read(
            new FitsFixture()
                .column("POLARIZATION", "", new double[5])
                .column("TEMPERATURE", "unknown", BEAM)
                .bytes(),
            Request.AS_IS,
            4));
    assertClean(
        read(
            FitsFixture.file(new FitsFixture().image(new double[][] {BEAM, new double[5]})),
            Request.AS_IS,
            4));
  }

  @Test
  void aBeamIsNormalisedOnlyOnRequest() {
    String text = "0 2e-8\n1 1.98e-8\n2 1.94e-8\n3 1.88e-8\n4 1.8e-8\n";
    assertRefused(() -> read(text), "beam.txt", "normalize: true");
    assertClean(read(text.getBytes(UTF_8), new Request(null, List.of(), null, true, null), 4));
  }

  private static ByteSource source(byte[] file) {
    return ByteSource.of("beam.txt", file);
  }

  private static String table(String heading, int first, IntToDoubleFunction value) {
    return IntStream.rangeClosed(first, 4)
        .mapToObj(l -> l + " " + value.applyAsDouble(l) + "\n")
        .collect(Collectors.joining("", heading + "\n", ""));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aWideBeamNeedsNoMonopole(int first) {
    IntToDoubleFunction wide = l -> Math.exp(-0.03 * l * (l + 1));
    assertEquals(wide.applyAsDouble(4), read(table("# l b_l", first, wide))[4]);
    String scaled = table("# l b_l", first, l -> 7 * wide.applyAsDouble(l));
    assertRefused(() -> read(scaled), "normalize: true");
    assertEquals(
        wide.applyAsDouble(4),
        read(scaled.getBytes(UTF_8), new Request(null, List.of(), null, true, null), 4)[4],
        1e-14);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "l b_l^2",
        "# ell Bl**2",
        "l bl_sq",
        "l b_l*b_l",
        "# Squared beam for 143 GHz\n# l W",
        "# Window function W_l = B_\\ell^2",
        "# Squared beam window",
        "# B_l^2 at 90 GHz\n# l value"
      })
  void aSquaredWindowIsRefusedUntilItIsDeclared(String heading) {
    String text = table(heading, 0, l -> BEAM[l] * BEAM[l]);
    assertRefused(() -> read(text), "squared: true");
    assertClean(read(text.getBytes(UTF_8), new Request(null, List.of(), null, false, true), 4));
    assertClean(
        read(
            table(heading, 0, l -> BEAM[l]).getBytes(UTF_8),
            new Request(null, List.of(), null, false, false),
            4));
  }

  @Test
  void aBeamMatrixIsSquaredButARemarkOnSquaresIsNot() {
    byte[] file =
        new FitsFixture()
            .column("TT_2_TT", "", Arrays.stream(BEAM).map(b -> b * b).toArray())
            .column("TT_2_EE", "", new double[5])
            .bytes();
    assertRefused(() -> read(file, Request.AS_IS, 4), "squared");
    assertRefused(
        () -> read(file, new Request("TT_2_TT", List.of(), null, false, null), 4), "squared");
    assertClean(read(file, new Request(null, List.of(), null, false, true), 4));
    assertClean(read(table("# The beam, not squared\n# Divide C_l by b_l^2", 0, l -> BEAM[l])));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# theta_arcmin B",
        "angle[deg] response",
        "# r (arcmin) b",
        "dist_deg gain",
        "# Response versus angle",
        "# Radial profile of the beam"
      })
  void aProfileAgainstAngleIsRefused(String heading) {
    assertRefused(() -> read(table(heading, 0, l -> BEAM[l])), "angle", "`l b_l`");
    assertClean(read(table("# From the radial profile\n# l b_l", 0, l -> BEAM[l])));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "# Angular beam transfer function",
        "# Gaussian fit, reduced chi squared 1.02",
        "# l exp(-l(l+1)sigma^2/2)",
        "# The window function is w_l = b_l^2\n# l b_l"
      })
  void aBeamMaySpeakOfAnglesAndSquares(String heading) {
    WindowFile read =
        WindowFile.read(source(table(heading, 0, l -> BEAM[l]).getBytes(UTF_8)), Request.AS_IS);
    assertClean(read.upTo(4));
    assertThat(read.warnings(), empty());
  }

  @Test
  void aRemarkThatMayMeanASquareGetsAWarning() {
    byte[] file =
        table("# This is the square of the beam", 0, l -> BEAM[l] * BEAM[l]).getBytes(UTF_8);
    assertThat(
        WindowFile.read(source(file), Request.AS_IS).warnings(),
        hasItem(containsString("`squared: true`")));
    assertClean(read(file, new Request(null, List.of(), null, false, true), 4));
  }

  @Test
  void rowNumbersFromOneAreToldByTheShape() {
    IntToDoubleFunction late = row -> BEAM[row - 1];
    assertThat(
        WindowFile.read(source(table("", 1, late).getBytes(UTF_8)), Request.AS_IS).warnings(),
        hasItem(containsString("`index b_l`")));
    assertEquals(BEAM[3], read(table("index b_l", 1, late).getBytes(UTF_8), Request.AS_IS, 3)[3]);
  }

  @Test
  void aProfileInFineStepsIsRefusedAndItsTransformIsRead() {
    double sigma = 0.02;
    double step = 1e-4;
    IntToDoubleFunction profile = i -> Math.exp(-Math.pow(i * step / sigma, 2) / 2);
    String text =
        IntStream.range(0, 2000)
            .mapToObj(i -> i * step + " " + profile.applyAsDouble(i) + "\n")
            .collect(Collectors.joining());
    assertRefused(() -> read(text), "angle", "beam2bl");
    // As beam2bl gives it: the Legendre transform, which starts at the beam's solid angle.
    String transform =
        table(
            "l b_l",
            0,
            l ->
                IntStream.range(0, 2000)
                    .mapToDouble(
                        i ->
                            2
                                * Math.PI
                                * step
                                * Math.sin(i * step)
                                * profile.applyAsDouble(i)
                                * PolynomialsUtils.createLegendrePolynomial(l)
                                    .value(Math.cos(i * step)))
                    .sum());
    assertRefused(() -> read(transform), "normalize: true");
    assertEquals(
        Math.exp(-4 * 5 * sigma * sigma / 2),
        read(transform.getBytes(UTF_8), new Request(null, List.of(), null, true, null), 4)[4],
        1e-5);
  }

  @Test
  void aProfileWithoutHeadingsIsToldByItsShape() {
    IntToDoubleFunction profile = x -> Math.exp(-1e-3 * x * x);
    assertThat(
        WindowFile.read(source(table("", 0, profile).getBytes(UTF_8)), Request.AS_IS).warnings(),
        hasItem(containsString("angle")));
    assertThat(
        WindowFile.read(source(table("l b_l", 0, profile).getBytes(UTF_8)), Request.AS_IS)
            .warnings(),
        empty());
    assertThat(
        WindowFile.read(source(table("", 0, l -> BEAM[l]).getBytes(UTF_8)), Request.AS_IS)
            .warnings(),
        empty());
  }

  @Test
  void aBeamIsFoundBehindAMapAndOthersAreNamed() {
    byte[] file =
        FitsFixture.file(
            FitsFixture.map(1).column("TEMPERATURE", "K", new double[12]).table(),
            new FitsFixture()
                .column("INT_BEAM", "", BEAM)
                .column("POL_BEAM", "", BEAM)
                .card("EXTNAME", "F030")
                .table(),
            new FitsFixture()
                .column("BL", "", new double[] {1, 1, 1, 1, 1})
                .card("EXTNAME", "F044")
                .table());
    assertClean(read(file, Request.AS_IS, 4));
    assertThat(
        WindowFile.read(source(file), Request.AS_IS).warnings(), hasItem(containsString("3 F044")));
    WindowFile chosen =
        WindowFile.read(source(file), new Request(null, List.of(), "F044", false, null));
    assertEquals(1, chosen.values()[4]);
    assertThat(chosen.warnings(), empty());
  }

  private static List<Double> polarized(String heading, int count, Request request) {
    String text =
        IntStream.rangeClosed(0, 2)
            .mapToObj(
                l ->
                    l
                        + IntStream.rangeClosed(1, count)
                            .mapToObj(c -> " " + (l < 2 ? 1 : (100 - c) / 100.0))
                            .collect(Collectors.joining())
                        + "\n")
            .collect(Collectors.joining("", heading + "\n", ""));
    WindowFile.Polarized read =
        WindowFile.readPolarized(source(text.getBytes(UTF_8)), request, false);
    assertEquals(
        heading.isEmpty() && count > 1 && request.columns().isEmpty(),
        !read.e().warnings().isEmpty());
    return List.of(read.t().values()[2], read.e().values()[2], read.b().values()[2]);
  }

  @Test
  void polarizationTakesItsOwnColumnsIfThereAreAny() {
    assertEquals(
        List.of(0.99, 0.98, 0.97), polarized("l TEMPERATURE GRADIENT CURL", 3, Request.AS_IS));
    assertEquals(List.of(0.97, 0.98, 0.99), polarized("l B E T", 3, Request.AS_IS));
    assertEquals(List.of(0.99, 0.98, 0.98), polarized("l INT_BEAM POL_BEAM", 2, Request.AS_IS));
    assertEquals(List.of(0.99, 0.99, 0.98), polarized("l bl_E bl_B", 2, Request.AS_IS));
    assertEquals(List.of(0.99, 0.99, 0.99), polarized("l b_l", 1, Request.AS_IS));
    assertEquals(List.of(0.99, 0.98, 0.97), polarized("", 4, Request.AS_IS));
    assertRefused(() -> polarized("", 5, Request.AS_IS), "`columns`");
    assertEquals(
        List.of(0.95, 0.99, 0.98),
        polarized("", 5, new Request(null, List.of("6", "2", "3"), null, false, null)));
  }

  @Test
  void theLinesOfAnImageAreSeveralBeamsUnlessEAndBAgree() {
    double[] flat = {1, 1, 1, 1, 1};
    ByteSource several =
        source(FitsFixture.file(new FitsFixture().image(new double[][] {BEAM, BEAM, flat})));
    assertThat(
        WindowFile.read(several, Request.AS_IS).warnings(), hasItem(containsString("`column`")));
    assertThat(
        WindowFile.read(several, new Request("3", List.of(), null, false, null)).warnings(),
        empty());
    ByteSource one =
        source(FitsFixture.file(new FitsFixture().image(new double[][] {BEAM, flat, flat})));
    assertThat(WindowFile.read(one, Request.AS_IS).warnings(), empty());
    assertThat(WindowFile.readPolarized(one, Request.AS_IS, true).b().warnings(), empty());
  }

  @Test
  void anEmptyPolarizationColumnIsRefused() {
    ByteSource file =
        source(
            new FitsFixture()
                .column("TEMPERATURE", "", BEAM)
                .column("POLARIZATION", "", new double[5])
                .bytes());
    assertRefused(
        () -> WindowFile.readPolarized(file, Request.AS_IS, true), "POLARIZATION", "`column`");
    assertClean(
        WindowFile.readPolarized(file, new Request("1", List.of(), null, false, null), true)
            .b()
            .upTo(4));
  }

  @Test
  void doubtfulBeamsAreRefused() {
    assertRefused(() -> read("0 1\n1 0.99\n2 0.97\n3 0.94\n"), "beam.txt", "l = 3", "lmax = 4");
    assertRefused(() -> read("0.97\n0.94\n0.9\n0.85\n0.8\n"), "no column of whole multipoles");
    assertRefused(() -> read("l b_l^2\n2 0.94\n3 0.88\n4 0.81\n"), "squared");
    assertRefused(() -> read("2 0.97 0.99\n3 0.94 0.98\n4 0.9 0.97\n"), "column", "2, 3");
    assertRefused(() -> read("0 1\n1 1\n2 0.97\n3 94\n4 0.9\n"), "l = 3");
  }

  @Test
  void aSquareMayBeStatedByAShortNameOrByTheExtension() {
    double[] square = Arrays.stream(BEAM).map(b -> b * b).toArray();
    for (byte[] file :
        List.of(
            table("# l b2", 0, l -> square[l]).getBytes(UTF_8),
            table("# l power_window", 0, l -> square[l]).getBytes(UTF_8),
            table("# power_window", 0, l -> square[l]).getBytes(UTF_8),
            new FitsFixture().column("T", "", square).card("EXTNAME", "BEAM_SQUARED").bytes())) {
      assertRefused(() -> read(file, Request.AS_IS, 4), "`squared: true`");
      assertClean(read(file, new Request(null, List.of(), null, false, true), 4));
    }
  }

  @Test
  void aCapitalWIsADoubtUntilItIsSettled() {
    ByteSource file = source(table("# l W_l", 0, l -> BEAM[l]).getBytes(UTF_8));
    assertThat(
        WindowFile.read(file, Request.AS_IS).warnings(), hasItem(containsString("`squared")));
    assertThat(
        WindowFile.read(file, new Request(null, List.of(), null, false, false)).warnings(),
        empty());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aTableThatStartsLateNeedsItsMultipoles(int first) {
    double[] ls = IntStream.rangeClosed(first, 9).asDoubleStream().toArray();
    double[] beam = Arrays.stream(ls).map(l -> Math.exp(-1e-3 * l * (l + 1))).toArray();
    assertRefused(
        () -> read(new FitsFixture().column("T", "", beam).bytes(), Request.AS_IS, 4),
        "began at l = " + first);
    double[] rescaled = Arrays.stream(beam).map(b -> b / beam[0]).toArray();
    assertThat(
        WindowFile.read(source(new FitsFixture().column("T", "", rescaled).bytes()), Request.AS_IS)
            .warnings(),
        hasItem(containsString("began at l = " + first)));
    byte[] mended = new FitsFixture().column("l", "", ls).column("T", "", beam).bytes();
    assertEquals(Math.exp(-0.02), read(mended, Request.AS_IS, 4)[4], 1e-12);
  }
}
