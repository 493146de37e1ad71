package org.skylike.core.subset;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skylike.core.TestSky;
import org.skylike.core.Textbook;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Stokes;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.signal.Windows;
import org.skylike.core.solve.GradientSolver;
import org.skylike.core.solve.MemoryPlan;
import org.skylike.core.solve.SolveRequest;
import org.skylike.core.solve.Tolerance;
import org.skylike.core.sphere.Footprint;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

class LocalFactorTest {
  /** From one digit to three. */
  @ParameterizedTest
  @ValueSource(doubles = {50, 3, 0.03})
  void everyKernelGivesTheSameProduct(double noise) {
    Observation sky = TestSky.cut(8, noise);
    LocalFactor factor = new LocalFactor(groups(sky), sky, signal(sky), Lanes.best());
    int width = Lanes.best().width();
    double[] x = new Random(1).doubles((long) width * sky.size(), -1, 1).toArray();
    double[] expected = new double[x.length];
    double[] norms = new double[width];
    RowKernels.Scratch scratch = RowKernels.Scratch.forColumns(Predictors.DEEPEST.subsetSize());
    factor.rows().forEach(rows -> new ScalarRowKernels().apply(rows, x, expected, norms, scratch));
    for (Lanes lanes : List.of(Lanes.best(), Lanes.scalar(width))) {
      double[] out = new double[x.length];
      assertArrayEquals(norms, factor.multiply(x, out, lanes), 1e-12 * norms[0]);
      assertArrayEquals(expected, out, 1e-12 / (noise * noise));
    }
  }

  /** Subsets that hold every earlier pixel are exact, so rounding is all that is left. */
  @ParameterizedTest
  @ValueSource(doubles = {50, 3, 0.03})
  void roundedRowsWhitenASmallMap(double noise) {
    Observation projected = TestSky.masked(new Healpix(2), noise, pixel -> pixel % 7 != 0);
    Observation sky = withoutTemplates(projected);
    LocalFactor factor = new LocalFactor(groups(sky), sky, signal(sky), Lanes.best());
    int size = sky.size();
    double[] inverse = new double[size * size];
    for (int i = 0; i < size; i++) {
      inverse[i * size + i] = 1;
    }
    new TriangularFactor(factor).solveInPlace(inverse, size);
    double[][] covariance = Textbook.covariance(sky, Covariance.of(signal(sky))).getData();
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        double product = 0;
        for (int k = 0; k < size; k++) {
          product += inverse[i * size + k] * inverse[j * size + k];
        }
        assertThat(product, closeTo(covariance[i][j], 0.02 * covariance[i][i]));
      }
    }
  }

  /** Far from the second mask, a subset's values are numbered as its sites are. */
  @Test
  void aChannelMayCoverMuchLessThanTheFirst() {
    Healpix grid = new Healpix(4);
    DataLayout layout =
        new DataLayout(
            List.of(
                Map.of(Stokes.I, PixelSet.fullSky(grid)),
                Map.of(Stokes.I, PixelSet.where(grid, pixel -> pixel < 4))));
    double[] variance = new double[layout.size()];
    Arrays.fill(variance, 400);
    double[] window = new double[11];
    Arrays.fill(window, 1);
    Observation sky =
        new Observation(
            layout,
            new Random(3).doubles(layout.size(), -50, 50).toArray(),
            NoiseModel.independent(variance),
            new Windows(List.of(window, window)),
            Templates.none());
    Covariance point = TestSky.covariance(sky, 1);

    LocalFactor factor = new LocalFactor(groups(sky), sky, signal(sky), Lanes.best());
    assertThat(factor.rows().stream().mapToInt(r -> r.block().members()).sum(), is(sky.size()));
    assertThat(
        -2 * new TriangularFactor(factor).logDeterminant(),
        closeTo(
            new LocalDeterminant(sky, groups(sky), Lanes.best()).logDeterminants(List.of(point))[0],
            1e-4));
    assertThat(
        chiSquared(sky, groups(sky), point),
        closeTo(TestSky.exact(sky, point).chiSquared(), Tolerance.CHI_SQUARED));
  }

  /** The digits were chosen for a signal that is 10,000 times fainter. */
  @Test
  void aFactorThatIsTooCoarseKeepsChiSquaredWithinTheTolerance() {
    Observation faint = TestSky.cut(8, 50);
    Covariance point = TestSky.covariance(faint, 1e4);
    Observation sky = faint.withValues(Realizations.draw(faint, point, 5, 0));
    assertThat(
        chiSquared(sky, groups(faint), point),
        closeTo(TestSky.exact(sky, point).chiSquared(), Tolerance.CHI_SQUARED));
  }

  @Test
  void onlyAMonopoleThatIsProjectedOutIsEnlarged() {
    Observation sky = TestSky.cut(4, 10);
    assertThat(Monopole.addedTo(signal(sky), sky).get(0, 0)[0], greaterThan(0.0));
    Templates dipole = Templates.none().withDipole(sky.layout());
    Observation kept =
        new Observation(sky.layout(), sky.values(), sky.noise(), sky.windows(), dipole);
    assertThat(Monopole.addedTo(signal(sky), kept), is(signal(sky)));
  }

  @Test
  void aNoisyMapTakesOneDigitAndADeepOneMore() {
    assertThat(groups(TestSky.cut(8, 50)).groups().get(0).size().digits(), is(1));
    assertThat(groups(TestSky.cut(8, 3)).groups().get(0).size().digits(), is(2));
    assertThat(groups(TestSky.cut(8, 0.03)).groups().get(0).size().digits(), is(3));
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 0.2})
  void leanerFactorsKeepChiSquaredWithinTheToleranceAndTheDeterminantToTheBit(double noise) {
    Observation sky = TestSky.cut(8, noise);
    List<Covariance> point = List.of(TestSky.covariance(sky, 1));
    double exact = TestSky.exact(sky, point.get(0)).chiSquared();
    List<SubsetGroups> ladder = ladder(groups(sky)).toList();
    assertThat(ladder.size(), greaterThan(1));
    double[] determinant =
        new LocalDeterminant(sky, SubsetGroups.standard(sky.layout()), Lanes.best())
            .logDeterminants(point);
    long bytes = Long.MAX_VALUE;
    for (SubsetGroups groups : ladder) {
      assertThat(chiSquared(sky, groups, point.get(0)), closeTo(exact, Tolerance.CHI_SQUARED));
      assertArrayEquals(
          determinant,
          new LocalDeterminant(sky, groups.forDeterminant(), Lanes.best()).logDeterminants(point));
      assertThat(groups.bytes(), lessThan(bytes));
      bytes = groups.bytes();
    }
    PixelSet pixels = sky.layout().pixels();
    Footprint mask =
        Footprint.wholeSky(pixels.grid())
            .where(p -> pixels.countBelow(p + 1) > pixels.countBelow(p));
    FactorEstimate fromMask = FactorEstimate.of(List.of(FactorEstimate.Spin.of(List.of(mask))));
    assertThat(fromMask.least(), lessThanOrEqualTo(bytes));
    assertThat(bytes, lessThanOrEqualTo(fromMask.most()));
  }

  @ParameterizedTest
  @CsvSource({"whole, 50", "scattered, 50", "stripes, 50", "stripes, 1"})
  void theEstimateOfMemoryHoldsForAnyMask(String mask, double noise) {
    Healpix grid = new Healpix(32);
    Random random = new Random(2);
    IntPredicate kept =
        switch (mask) {
          case "scattered" -> pixel -> random.nextDouble() < 0.1;
          case "stripes" -> pixel -> grid.ringOf(pixel) % 7 == 0;
          default -> pixel -> true;
        };
    Observation sky = TestSky.masked(grid, noise, kept);
    SubsetGroups groups = groups(sky);
    // Three arrays with headers of 16 bytes and two records of 24.
    long held =
        new LocalFactor(groups, sky, signal(sky), Lanes.best())
            .rows().stream()
                .mapToLong(
                    r ->
                        96
                            + r.digits().length
                            + 4L * (r.floats().length + r.block().places().length))
                .sum();
    assertThat((double) groups.bytes() / held, allOf(greaterThanOrEqualTo(1.0), lessThan(1.15)));
  }

  private static double chiSquared(Observation sky, SubsetGroups groups, Covariance point) {
    return new GradientSolver(sky, groups, MemoryPlan.of(sky, groups, Lanes.best()), 1, 2000)
        .solve(SolveRequest.ofData(List.of(point), point))
        .get(0)
        .get(0)
        .chiSquared();
  }

  private static Stream<SubsetGroups> ladder(SubsetGroups first) {
    return Stream.concat(
        Stream.of(first), first.leaner().stream().flatMap(LocalFactorTest::ladder));
  }

  private static Observation withoutTemplates(Observation sky) {
    return new Observation(
        sky.layout(), sky.values(), sky.noise(), sky.windows(), Templates.none());
  }

  private static SpectrumMatrix signal(Observation sky) {
    return TestSky.covariance(sky, 1).reduced();
  }

  private static SubsetGroups groups(Observation sky) {
    return SubsetGroups.forDepth(sky, List.of(signal(sky)));
  }
}
