package org.skylike.pipeline.load;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Refusals.assertRefused;
import static org.skylike.pipeline.load.RunFolder.assertMatrix;
import static org.skylike.pipeline.load.RunFolder.noise;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skylike.core.data.Observation;
import org.skylike.core.io.FitsFixture;
import org.skylike.core.io.NumpyFixture;
import org.skylike.core.sphere.Healpix;

class NoiseMatrixTest {
  private static final Healpix GRID = new Healpix(2);
  private static final int PIXELS = GRID.pixelCount();
  private static final int SIZE = 2 * PIXELS;
  private static final String KEYS =
      "noise.matrix={file: n, ordering: ring, unit: uK, polarization_convention: cosmo}";

  /** Over Q and then U, in RING order. */
  private static final double[][] NOISE =
      matrix((i, j) -> (1 + i / 50.0) * (1 + j / 50.0) * Math.pow(0.97, Math.abs(i - j)) / 100);

  private RunFolder run;

  private interface Entries {
    double at(int row, int column);
  }

  private static double[][] matrix(Entries entries) {
    return IntStream.range(0, SIZE)
        .mapToObj(i -> IntStream.range(0, SIZE).mapToDouble(j -> entries.at(i, j)).toArray())
        .toArray(double[][]::new);
  }

  @BeforeEach
  void writeCleanRun(@TempDir Path folder) throws IOException {
    run =
        new RunFolder(folder, GRID)
            .withRun(
                """
        map: {file: sky.fits, stokes: QU}
        mask: {file: mask.fits}
        beam: {fwhm_arcmin: 3000}
        lmax: 8
        model: {type: template}
        """);
    run.write(
        "sky.fits", run.map("Q U", "uK", p -> Math.sin(p * p + 1) / 4, p -> Math.cos(p * p) / 4));
    run.write("mask.fits", run.map("T", "", p -> p % 4 == 1 ? 0 : 1));
  }

  private static void assertClean(Observation observation) {
    int[] rows = {6, PIXELS + 6, 31, PIXELS + 31};
    assertMatrix(
        MatrixUtils.createRealMatrix(NOISE).getSubMatrix(rows, rows).getData(),
        noise(observation, 6, 31));
  }

  @Test
  void aCovarianceIsMaskedAsItIs() throws IOException {
    run.write("n", NumpyFixture.of(NOISE, "<f8"));
    assertClean(run.observe(KEYS));
    assertRefused(() -> run.load(KEYS, "noise.matrix.ordering=null"), "ordering: ring");
    assertRefused(() -> run.load(KEYS, "noise.matrix.unit=null"), "no unit", "`noise.matrix`");
  }

  @Test
  void aNestedIauInverseLosesItsEmptyRowsAndIsInvertedBeforeItIsMasked() throws IOException {
    int[] seen = IntStream.range(0, SIZE).filter(row -> row % PIXELS != 10).toArray();
    RealMatrix inverse =
        MatrixUtils.inverse(MatrixUtils.createRealMatrix(NOISE).getSubMatrix(seen, seen));
    IntUnaryOperator place =
        row -> Arrays.binarySearch(seen, row / PIXELS * PIXELS + GRID.nestedToRing(row % PIXELS));
    double[][] stored =
        matrix(
            (i, j) ->
                place.applyAsInt(i) < 0 || place.applyAsInt(j) < 0
                    ? 0
                    : 1e6
                        * (i / PIXELS == j / PIXELS ? 1 : -1)
                        * inverse.getEntry(place.applyAsInt(i), place.applyAsInt(j)));
    run.write(
        "n",
        FitsFixture.file(
            new FitsFixture()
                .card("ORDERING", "NESTED")
                .card("BUNIT", "mK^-2")
                .card("POLCCONV", "IAU")
                .image(stored)));
    assertRefused(() -> run.load("noise.matrix=n"), "inverse: true");
    Observation observation = run.observe("noise.matrix={file: n, inverse: true}");
    assertEquals(2 * 35, observation.size());
    assertClean(observation);
  }

  @Test
  void gapsThatMissThoseOfTheMapPointToTheOrdering() throws IOException {
    IntToDoubleFunction cap = p -> p < 12 ? Double.NaN : Math.sin(p * p + 1) / 4;
    run.write("sky.fits", run.map("Q U", "uK", cap, cap));
    run.write(
        "n",
        NumpyFixture.of(
            matrix((i, j) -> i == j && GRID.nestedToRing(i % PIXELS) >= 12 ? 0.01 : 0), "<f8"));
    assertThat(
        run.load(KEYS).warnings(), hasItem(containsString("`noise.matrix.ordering` is not RING")));
    assertThat(
        run.load(KEYS, "noise.matrix.ordering=nested").warnings(),
        not(hasItem(containsString("ordering"))));
  }

  @Test
  void temperatureTakesAMatrixToo() throws IOException {
    run.write("sky.fits", run.map("T", "uK", p -> 20 * Math.sin(p * p + 1)));
    run.write(
        "n",
        NumpyFixture.of(
            MatrixUtils.createRealMatrix(NOISE)
                .getSubMatrix(0, PIXELS - 1, 0, PIXELS - 1)
                .getData(),
            "<f8"));
    assertEquals(NOISE[6][31], noise(run.observe(KEYS, "map.stokes=I"), 6, 31)[0][1], 1e-12);
    run.write("sky.fits", run.map("Q U", "uK", p -> 1, p -> 1));
    assertRefused(() -> run.load(KEYS), "size is 48 by 48", "QU at Nside 2 needs 96", "map.stokes");
  }

  @Test
  void aMatrixOfTheWrongSizeOrShapeIsRefused() throws IOException {
    for (int[] shape : new int[][] {{72, 72}, {SIZE + 1, SIZE + 1}}) {
      run.write("n", NumpyFixture.of(new double[shape[0]][shape[1]], "<f8"));
      assertRefused(() -> run.load(KEYS), shape[0] + " by " + shape[1], "needs 96");
    }
    run.write("n", NumpyFixture.of(new double[SIZE][PIXELS], "<f8"));
    assertRefused(() -> run.load(KEYS), "[96, 48]", "must be square");
  }

  @Test
  void whatIsNoCovarianceNamesAPixel() throws IOException {
    run.write(
        "n",
        NumpyFixture.of(
            matrix((i, j) -> i == j ? 1 : i + j == 2 * PIXELS + 14 && Math.abs(i - j) == 2 ? 2 : 0),
            "<f8"));
    assertRefused(() -> run.load(KEYS), "not positive definite", "U of RING pixel 8");
    assertRefused(
        () -> run.load(KEYS, "noise.matrix.inverse=true"),
        "not positive definite",
        "U of RING pixel 8");
    run.write("n", NumpyFixture.of(matrix((i, j) -> j > i ? 0 : NOISE[i][j]), "<f8"));
    assertRefused(() -> run.load(KEYS), "not symmetric", "Q of RING pixel 0");
    run.write(
        "n", NumpyFixture.of(matrix((i, j) -> i == 2 && j == 3 ? Double.NaN : NOISE[i][j]), "<f8"));
    assertRefused(() -> run.load(KEYS), "Q of RING pixel 3", "NaN");
  }

  @Test
  void anInverseWithATemplateProjectedOutGivesWayToMarginalize() throws IOException {
    String inverse = "noise.matrix.inverse=true";
    run.write("n", NumpyFixture.of(matrix((i, j) -> 100 * ((i == j ? 1 : 0) - 1.0 / SIZE)), "<f8"));
    assertRefused(() -> run.load(KEYS, inverse), "singular", "`marginalize`");
    run.write("n", NumpyFixture.of(matrix((i, j) -> i == j ? 100 : 0), "<f8"));
    run.write("offset.fits", run.map("Q U", "uK", p -> 1, p -> 1));
    Observation observation = run.observe(KEYS, inverse, "marginalize=[{file: offset.fits}]");
    assertMatrix(new double[][] {{0.01, 0}, {0, 0.01}}, noise(observation, 6));
    assertEquals(1, observation.templates().count());
  }

  @Test
  void addedNoiseMakesASingularCovarianceRegular() throws IOException {
    run.write("n", NumpyFixture.of(matrix((i, j) -> 0.0625), "<f8"));
    assertRefused(() -> run.load(KEYS), "not positive definite", "noise.add_rms");
    assertMatrix(
        new double[][] {{0.0725, 0.0625}, {0.0625, 0.0725}},
        noise(run.observe(KEYS, "noise.add_rms=0.1"), 6));
  }
}
