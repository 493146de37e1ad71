package org.skylike.core.covariance;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skylike.core.NoisySky;
import org.skylike.core.TestSky;
import org.skylike.core.Textbook;
import org.skylike.core.TextbookPolarization;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Sites;
import org.skylike.core.layout.Stokes;
import org.skylike.core.likelihood.LanczosLikelihood;
import org.skylike.core.likelihood.LogLikelihood;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.signal.Knots;
import org.skylike.core.signal.Modes;
import org.skylike.core.signal.Rows;
import org.skylike.core.signal.SpectrumBatch;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.signal.Windows;
import org.skylike.core.solve.GradientSolver;
import org.skylike.core.solve.Tolerance;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;
import org.skylike.core.subset.LocalDeterminant;
import org.skylike.core.subset.Predictors;
import org.skylike.core.subset.SubsetGroup;
import org.skylike.core.subset.SubsetGroups;

/** Every form of M against its definition, with all kinds of noise and a random S. */
class SeveralFieldsTest {
  private static final Lanes LANES = Lanes.best();

  @ParameterizedTest
  @ValueSource(strings = {"I", "QU", "IQU", "IQU QU I"})
  void theOperatorAndTheEntriesAreTheDefinition(String channels) {
    NoisySky sky = NoisySky.of(4, 0.3, channels.split(" ", -1));
    Observation observation = sky.observation();
    SpectrumMatrix signal = sky.randomSignal(1);
    RealMatrix expected = sky.covariance(Covariance.of(signal));
    double[] x = new Random(2).doubles(observation.size(), -1, 1).toArray();

    CovarianceOperator operator = new CovarianceOperator(observation, LANES);
    double[] batch = operator.synthesis().newMaps();
    double[] out = operator.synthesis().newMaps();
    Lanes.scatter(x, batch, LANES.width(), 1);
    SpectrumBatch signals = SpectrumBatch.of(signal, LANES.width());
    double form = operator.begin(batch, signals, out)[1];
    Modes sum = new Modes(observation.layout().fields(), observation.lmax(), LANES);
    operator.finish(signals, out, sum, new double[LANES.width()]);
    double[] ofDiagonal = MathArrays.ebeMultiply(operator.diagonal(), x);
    assertArrayEquals(
        expected.operate(x),
        MathArrays.ebeAdd(Lanes.gather(out, LANES.width(), 1), ofDiagonal),
        1e-10);
    assertThat(
        form + Vectors.dot(x, ofDiagonal), closeTo(Vectors.dot(x, expected.operate(x)), 1e-8));

    Sites sites = Sites.of(observation.layout());
    PixelCovariance.Filler filler =
        new PixelCovariance(observation.noise(), sites, signal, Knots.exact(observation.lmax()))
            .filler(sites.size());
    filler.locate(IntStream.range(0, sites.size()).toArray());
    int components = sites.components();
    Rows rows =
        new Rows(
            new double[components * components * sites.size()], 0, components * sites.size(), 1);
    for (int site = 0; site < sites.size(); site++) {
      filler.fill(site, rows);
      for (int c = 0; c < components; c++) {
        int own = filler.value(site * components + c);
        for (int column = 0; own != Sites.ABSENT && column < (site + 1) * components; column++) {
          if (filler.value(column) != Sites.ABSENT) {
            assertEquals(
                expected.getEntry(own, filler.value(column)),
                rows.array()[rows.place(c, column)],
                1e-8);
          }
        }
      }
    }
  }

  /** Near the antipode and at high ℓ, where a table has the least room for error. */
  @Test
  void theEntriesHoldBetweenThePolesOfAFineGrid() {
    Healpix grid = new Healpix(256);
    PixelSet poles = PixelSet.where(grid, p -> p < 12 || p >= grid.pixelCount() - 12);
    DataLayout layout =
        new DataLayout(List.of(Map.of(Stokes.I, poles, Stokes.Q, poles, Stokes.U, poles)));
    Random random = new Random(3);
    SpectrumMatrix signal =
        new Windows(Collections.nCopies(3, random.doubles(601, 0.5, 1).toArray()))
            .apply((a, b) -> random.doubles(601, a == b ? 2 : -1, a == b ? 3 : 1).toArray());
    RealMatrix expected = TextbookPolarization.covariance(layout, signal);
    Sites sites = Sites.of(layout);
    PixelCovariance.Filler filler =
        new PixelCovariance(NoiseModel.independent(new double[72]), sites, signal, Knots.exact(600))
            .filler(24);
    filler.locate(IntStream.range(0, 24).toArray());
    Rows rows = new Rows(new double[3 * 72], 0, 72, 1);
    filler.fill(23, rows);
    for (int at = 0; at < 3 * 72; at++) {
      assertEquals(
          expected.getEntry(filler.value(69 + at / 72), filler.value(at % 72)),
          rows.array()[at],
          1e-9 * expected.getEntry(0, 0));
    }
  }

  @ParameterizedTest
  @CsvSource({"QU, 0.3, 1", "IQU, 0.3, 2.5", "IQU, 0.003, 0.4", "IQU, 30, 1", "QU QU, 0.1, 1"})
  void everyLikelihoodFollowsItsDefinition(String channels, double rms, double noiseScale) {
    NoisySky sky = NoisySky.of(4, rms, channels.split(" ", -1));
    Covariance point = new Covariance(sky.randomSignal(4), noiseScale);
    Observation observation =
        sky.observation().withValues(Realizations.draw(sky.observation(), point, 5, 0));
    RealMatrix dense = sky.covariance(point);
    RealMatrix templates = Textbook.templates(observation);
    double[] map = observation.values();
    double chiSquared = Vectors.dot(map, Textbook.projectedInverse(dense, templates).operate(map));
    double logDeterminant = Textbook.projectedLogDeterminant(dense, templates);

    LogLikelihood exact = TestSky.exact(observation, point);
    assertThat(exact.chiSquared(), closeTo(chiSquared, 1e-3));
    assertThat(exact.logDeterminant(), closeTo(logDeterminant, 1e-3));
    GradientSolver gradients = TestSky.gradients(observation, LANES, 1, 1000);
    LogLikelihood probed = new LanczosLikelihood(gradients, gradients, 32).evaluate(point);
    assertThat(probed.chiSquared(), closeTo(chiSquared, Tolerance.CHI_SQUARED));
    assertThat(probed.logDeterminant(), closeTo(logDeterminant, 4 * probed.error()));
  }

  /** With so few pixels each subset holds all the earlier ones. */
  @Test
  void localSubsetsOfAllTheSegmentsTogetherAreExactOnATinyMap() {
    NoisySky sky = NoisySky.of(2, 0.3, "IQU", "QU");
    Observation observation = sky.observation();
    Covariance point = new Covariance(sky.randomSignal(6), 1.5);
    SubsetGroups together =
        new SubsetGroups(
            observation.layout(),
            List.of(new SubsetGroup(new int[] {0, 1, 2, 3, 4}, new Predictors(40, 4, 4))));
    double expected =
        Textbook.projectedLogDeterminant(sky.covariance(point), Textbook.templates(observation));
    for (Lanes lanes : List.of(LANES, Lanes.scalar(2))) {
      assertThat(
          new LocalDeterminant(observation, together, lanes).logDeterminants(List.of(point))[0],
          closeTo(expected, 1e-5));
    }
  }

  /** Three components in five fields make S singular. */
  @Test
  void realizationsHaveTheCovarianceOfTheModel() {
    NoisySky sky = NoisySky.of(1, 0.1, "IQU", "QU");
    SpectrumMatrix cmb = NoisySky.of(1, 0.1, "IQU").randomSignal(7);
    SpectrumMatrix signal =
        SpectrumMatrix.of(5, (a, b) -> cmb.get(a > 2 ? a - 2 : a, b > 2 ? b - 2 : b));
    Covariance point = new Covariance(signal, 0.7);
    RealMatrix expected = sky.covariance(point);
    int count = 3000;
    double[][] maps = new double[count][];
    Arrays.setAll(maps, index -> Realizations.draw(sky.observation(), point, 8, index));
    RealMatrix draws = MatrixUtils.createRealMatrix(maps);
    RealMatrix measured = draws.transpose().multiply(draws).scalarMultiply(1.0 / count);
    for (int i = 0; i < expected.getRowDimension(); i++) {
      for (int j = 0; j <= i; j++) {
        double variance =
            expected.getEntry(i, i) * expected.getEntry(j, j)
                + Math.pow(expected.getEntry(i, j), 2);
        assertEquals(
            expected.getEntry(i, j), measured.getEntry(i, j), 4.5 * Math.sqrt(variance / count));
      }
    }
  }
}
