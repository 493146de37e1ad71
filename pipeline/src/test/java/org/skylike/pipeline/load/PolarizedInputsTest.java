package org.skylike.pipeline.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Refusals.assertRefused;
import static org.skylike.pipeline.load.RunFolder.assertMatrix;
import static org.skylike.pipeline.load.RunFolder.noise;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skylike.core.data.Observation;
import org.skylike.core.io.FitsFixture;
import org.skylike.core.layout.Segment;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.sphere.Healpix;

class PolarizedInputsTest {
  private static final Healpix GRID = new Healpix(4);
  private static final int PIXELS = GRID.pixelCount();
  private static final double[] DRAWS = new Random(1).doubles(3L * PIXELS, -1, 1).toArray();
  private static final IntToDoubleFunction I = drawn(0, 50);
  private static final IntToDoubleFunction Q = drawn(1, 1);
  private static final IntToDoubleFunction U = drawn(2, 1);
  private static final IntToDoubleFunction MINUS_U = drawn(2, -1);
  private static final double[][] BLOCK = {{4, 0.3, -0.2}, {0.3, 0.5, 0.1}, {-0.2, 0.1, 0.4}};

  private RunFolder run;

  private static IntToDoubleFunction drawn(int column, double scale) {
    return pixel -> scale * DRAWS[column * PIXELS + pixel];
  }

  @BeforeEach
  void writeCleanRun(@TempDir Path folder) throws IOException {
    run =
        new RunFolder(folder, GRID)
            .withRun(
                """
        map: {file: sky.fits, stokes: IQU}
        noise: {rms: {I: 2, P: 0.5}}
        beam: {fwhm_arcmin: 1500}
        lmax: 16
        model: {type: template}
        params: {amplitude: {start: 1}}
        """);
    run.write("sky.fits", run.map("I_STOKES Q_STOKES U_STOKES", "uK", I, Q, U));
  }

  private double[] stacked(IntToDoubleFunction... maps) {
    return Stream.of(maps).map(run::values).flatMapToDouble(Arrays::stream).toArray();
  }

  private List<Integer> sizes(String... overrides) {
    return run.observe(overrides).layout().segments().stream().map(Segment::size).toList();
  }

  private FitsFixture blocks(double[][] block, String unit) {
    return run.map(
        "II IQ IU QQ QU UU",
        unit,
        p -> block[0][0],
        p -> block[0][1],
        p -> block[0][2],
        p -> block[1][1],
        p -> block[1][2],
        p -> block[2][2]);
  }

  private static double[][] inverse(double[][] matrix, double factor) {
    return MatrixUtils.inverse(MatrixUtils.createRealMatrix(matrix))
        .scalarMultiply(factor)
        .getData();
  }

  @Test
  void stokesChoosesTheValuesAndOnlyIHasAMonopoleAndDipole() {
    assertArrayEquals(stacked(I, Q, U), run.observe().values());
    assertEquals(4, run.observe().templates().count());
    Observation polarized = run.observe("map.stokes=qu");
    assertArrayEquals(stacked(Q, U), polarized.values());
    assertEquals(0, polarized.templates().count());
    assertArrayEquals(stacked(I), run.observe("map.stokes=null").values());
    assertRefused(() -> run.load("map.stokes=Q"), "I, QU or IQU");
  }

  @Test
  void unnamedColumnsAreListed() throws IOException {
    run.write("sky.fits", run.map("A B C", "uK", U, I, Q));
    assertRefused(run::load, "`columns`");
    assertArrayEquals(stacked(I, Q, U), run.observe("map.columns=[B, 3, A]").values());
    assertRefused(() -> run.load("map.columns=[B, C]"), "lists 2", "[I, Q, U]");
    assertRefused(() -> run.load("map.column=B"), "`columns`");
  }

  @Test
  void anIauCopyOfEveryFileGivesTheSameProblem() throws IOException {
    run.write("dust.fits", run.map("I Q U", "", p -> p % 3, p -> p % 5, p -> p % 7));
    run.write("n.fits", blocks(BLOCK, "uK^2"));
    String[] keys = {"noise={covariance_map: n.fits}", "marginalize=[{file: dust.fits}]"};
    Observation cosmo = run.observe(keys);
    run.write("sky.fits", run.map("I Q U", "uK", I, Q, MINUS_U).card("POLCCONV", "IAU"));
    run.write(
        "dust.fits",
        run.map("I Q U", "", p -> p % 3, p -> p % 5, p -> -(p % 7)).card("POLCCONV", "iau"));
    run.write(
        "n.fits",
        blocks(new double[][] {{4, 0.3, 0.2}, {0, 0.5, -0.1}, {0, 0, 0.4}}, "uK^2")
            .card("POLCCONV", "IAU"));
    Observation iau = run.observe(keys);
    assertArrayEquals(cosmo.values(), iau.values());
    assertArrayEquals(cosmo.templates().column(0), iau.templates().column(0), 1e-15);
    assertMatrix(BLOCK, noise(cosmo, 7));
    assertMatrix(BLOCK, noise(iau, 7));
  }

  @Test
  void aMissingConventionWarnsAndAnUnknownOneIsRefused() throws IOException {
    run.write("sky.fits", run.map("I Q U", "uK", I, Q, MINUS_U).without("POLCCONV"));
    assertThat(run.load().warnings(), hasItem(containsString("no POLCCONV")));
    assertThat(
        run.load("map.polarization_convention=iau").warnings(),
        not(hasItem(containsString("no POLCCONV"))));
    run.write("sky.fits", run.map("I Q U", "uK", I, Q, MINUS_U).card("POLCCONV", "WMAP"));
    assertRefused(run::load, "sky.fits", "POLCCONV", "WMAP", "polarization_convention");
    assertArrayEquals(stacked(I, Q, U), run.observe("map.polarization_convention=IAU").values());
    assertEquals(PIXELS, run.observe("map.stokes=I").size());
  }

  @Test
  void eachStokesParameterHasItsOwnPixels() throws IOException {
    run.write(
        "tqu.fits",
        run.map(
            "TEMPERATURE Q_POLARISATION U_POLARISATION",
            "",
            p -> p < 10 ? 0 : 1,
            p -> p < 20 ? 0 : 1,
            p -> p < 30 ? 0 : 1));
    run.write("p.fits", run.map("T", "", p -> p > 100 ? 0 : 1));
    assertEquals(List.of(182, 172, 162), sizes("mask=tqu.fits"));
    assertEquals(List.of(172, 162), sizes("mask=tqu.fits", "map.stokes=QU"));
    assertEquals(List.of(172, 172, 172), sizes("mask={file: tqu.fits, column: 2}"));
    assertEquals(List.of(182, 101, 101), sizes("mask=tqu.fits", "polarization_mask=p.fits"));
    assertEquals(
        List.of(192, 162, 182), sizes("polarization_mask={file: tqu.fits, columns: [3, 1]}"));
    run.write("tqu.fits", run.map("I Q U", "", p -> 1, p -> 0, p -> 0));
    assertRefused(() -> run.load("mask=tqu.fits"), "no pixel in column 2 (Q)", "`column`");
    assertEquals(List.of(192, 192, 192), sizes("mask={file: tqu.fits, column: I}"));
  }

  @Test
  void levelsAreGivenForIAndP() throws IOException {
    double[][] expected = {{4, 0, 0}, {0, 0.25, 0}, {0, 0, 0.25}};
    run.write("hits.fits", run.map("HITS", "", p -> 100));
    run.write("rms.fits", run.map("A B", "mK", p -> 2e-3, p -> 5e-4));
    // healpy.nside2resol(4, arcmin=True)
    double side = 879.4845214252559;
    for (String noise :
        List.of(
            "rms: {I: 2, P: 0.5}",
            "hits_map: hits.fits, sigma0: {I: 20, P: 5}",
            "rms_map: {file: rms.fits, columns: [A, B, B]}",
            "uk_arcmin: {I: %s, P: %s}".formatted(2 * side, side / 2),
            "rms: {I: 2, P: 0.3}, add_rms: {P: 0.4}")) {
      assertMatrix(expected, noise(run.observe("noise={" + noise + "}"), 7));
    }
    assertEquals(0.25, run.observe("map.stokes=QU", "noise.rms=0.5").noise().whiteVariance()[0]);
    for (String plain :
        List.of("rms: 2", "uk_arcmin: 2", "add_rms: 2", "hits_map: hits.fits, sigma0: 2")) {
      assertRefused(() -> run.load("noise={" + plain + "}"), "IQU", "{I: 2.0, P: ...}");
    }
    assertRefused(() -> run.load("noise.rms={I: 2}"), "`noise.rms.P` is missing");
    assertRefused(() -> run.load("noise.rms.P=0"), "above zero in Q");
    run.write("rms.fits", run.map("RMS", "uK", p -> 2));
    assertRefused(() -> run.load("noise={rms_map: rms.fits}"), "alike", "`columns`", "hits_map");
  }

  @Test
  void addedNoiseDiffersBetweenQAndUAndLeavesIAsItWas() {
    Observation noisy = run.observe("noise.add_rms={I: 3, P: 3}");
    double[] added = MathArrays.ebeSubtract(noisy.values(), stacked(I, Q, U));
    List<double[]> parts =
        noisy.layout().segments().stream().map(segment -> segment.slice(added)).toList();
    assertThat(
        new PearsonsCorrelation().correlation(parts.get(1), parts.get(2)),
        closeTo(0, 4 / Math.sqrt(PIXELS)));
    assertArrayEquals(
        run.observe("map.stokes=I", "noise.add_rms=3").values(),
        Arrays.copyOf(noisy.values(), PIXELS));
  }

  @Test
  void anInverseBlockIsInvertedWholeBeforeAnyOfItIsDropped() throws IOException {
    run.write("n.fits", blocks(inverse(BLOCK, 1e6), "1/mK^2"));
    assertRefused(() -> run.load("noise={covariance_map: n.fits}"), "n.fits", "inverse: true");
    String key = "noise={covariance_map: {file: n.fits, inverse: true}}";
    assertMatrix(BLOCK, noise(run.observe(key), 7));
    assertMatrix(
        new double[][] {{0.5, 0.1}, {0.1, 0.4}}, noise(run.observe(key, "map.stokes=QU"), 7));
    assertMatrix(new double[][] {{4}}, noise(run.observe(key, "map.stokes=I"), 7));
    run.write("p.fits", run.map("T", "", p -> p == 0 ? 0 : 1));
    assertEquals(4, run.observe(key, "polarization_mask=p.fits").noise().whiteVariance()[0], 1e-12);
    run.write("n.fits", blocks(BLOCK, "uK^2"));
    assertRefused(() -> run.load(key), "inverse: false");
  }

  @Test
  void elementsWithOtherNamesAreListed() throws IOException {
    run.write("n.fits", run.map("QQ X UU", "uK^2", p -> 0.5, p -> 0.1, p -> 0.4));
    assertThat(
        run.load("map.stokes=QU", "noise={covariance_map: n.fits}").warnings(),
        hasItem(containsString("Set `columns`")));
    assertMatrix(
        new double[][] {{0.5, 0.1}, {0.1, 0.4}},
        noise(
            run.observe(
                "map.stokes=QU", "noise={covariance_map: {file: n.fits, columns: [1, X, 3]}}"),
            7));
    assertMatrix(
        new double[][] {{0.5, 0}, {0, 0.4}},
        noise(run.observe("map.stokes=QU", "noise={variance_map: n.fits}"), 7));
    assertRefused(
        () -> run.load("noise={covariance_map: {file: n.fits, columns: [1, X, 3]}}"),
        "II, IQ, IU, QQ, QU and UU");
  }

  @Test
  void weightsThatCountHitsTakeSigma0() throws IOException {
    run.write("n.fits", run.map("N_OBS QQ QU UU", "counts", p -> 4, p -> 2, p -> 1, p -> 2));
    assertMatrix(
        new double[][] {{6, -3}, {-3, 6}},
        noise(
            run.observe(
                "map.stokes=QU",
                "noise={covariance_map: {file: n.fits, inverse: true}, sigma0: 3}"),
            7));
  }

  @Test
  void aBlockThatIsNotPositiveNamesItsPixelAndOneOfZerosIsDropped() throws IOException {
    run.write(
        "n.fits",
        run.map(
            "QQ_COV QU_COV UU_COV",
            "uK^2",
            p -> p < 5 ? 0 : 1,
            p -> p == 77 ? 1.5 : 0,
            p -> p < 5 ? 0 : 1));
    assertRefused(
        () -> run.load("map.stokes=QU", "noise={covariance_map: n.fits}"),
        "n.fits",
        "not positive definite",
        "pixel 77",
        "QU = 1.5",
        "mask");
    run.write("mask.fits", run.map("T", "", p -> p == 77 ? 0 : 1));
    assertEquals(
        List.of(186, 186),
        sizes("map.stokes=QU", "noise={covariance_map: n.fits}", "mask=mask.fits"));
  }

  @Test
  void correlatedNoiseIsScaledByTheMapsOwnDepth() {
    double excess =
        IntStream.rangeClosed(2, 16).mapToDouble(l -> (2 * l + 1) * Math.pow(l / 10.0, -2)).sum()
            / PIXELS;
    double[][] noise =
        noise(
            run.observe("noise.correlated={knee: 10, slope: -2}", "noise.add_rms={I: 1, P: 1}"), 7);
    assertEquals(4 * (1 + excess) + 1, noise[0][0], 1e-7);
    assertEquals(0.25 * (1 + excess) + 1, noise[2][2], 1e-7);
    assertRefused(() -> run.load("noise.correlated={knee: 10, slope: 2}"), "negative");
    assertRefused(
        () -> run.load("noise={add_rms: {I: 1, P: 1}, correlated: {knee: 10, slope: -2}}"),
        "own white noise");
  }

  @Test
  void aNoiseSpectrumGoesToItsFieldsWithoutTheBeam() throws IOException {
    run.write(
        "nl.txt",
        IntStream.rangeClosed(2, 16)
            .mapToObj(l -> l + " 3 1 2\n")
            .collect(Collectors.joining("", "# l BB TT EE\n", ""))
            .getBytes(UTF_8));
    SpectrumMatrix power =
        run.observe("noise.spectrum={file: nl.txt, convention: cl, unit: uK}")
            .noise()
            .spectrum()
            .orElseThrow();
    assertArrayEquals(new double[] {1, 0, 0, 0, 2, 0, 0, 0, 3}, power.at(16));
  }

  @Test
  void eachFieldHasItsWindow() throws IOException {
    // healpy.gauss_beam(np.radians(25), 10, pol=True)[10, :3]
    assertArrayEquals(
        new double[] {0.15132161115014406, 0.16207750405241428, 0.16207750405241428},
        run.observe("pixel_window=false").windows().byField().stream()
            .mapToDouble(window -> window[10])
            .toArray(),
        1e-12);
    run.write(
        "b.txt",
        "l TEMPERATURE GRADIENT CURL\n0 1 0 0\n1 1 0 0\n2 0.99 0.98 0.97\n".getBytes(UTF_8));
    assertArrayEquals(
        new double[] {0.98, 0.97},
        run
            .observe("map.stokes=QU", "beam={file: b.txt}", "lmax=2", "pixel_window=false")
            .windows()
            .byField()
            .stream()
            .mapToDouble(window -> window[2])
            .toArray());
  }

  @Test
  void aNoiseScaleOnAddedNoiseWarns() {
    String added = "noise.add_rms={P: 0.1}";
    String warning = "noise_scale also multiplies";
    for (String scale : List.of("params.noise_scale=2", "params.noise_scale={start: 1}")) {
      assertThat(run.load(added, scale).warnings(), hasItem(containsString(warning)));
      assertThat(run.load(scale).warnings(), not(hasItem(containsString(warning))));
    }
    assertThat(run.load(added).warnings(), not(hasItem(containsString(warning))));
  }
}
