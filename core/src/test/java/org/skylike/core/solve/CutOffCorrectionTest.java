package org.skylike.core.solve;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.lessThan;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skylike.core.ChannelSky;
import org.skylike.core.TestSky;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Preconditioner;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Stokes;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.sphere.PixelSet;
import org.skylike.core.subset.ChannelSum;
import org.skylike.core.subset.SubsetGroups;

class CutOffCorrectionTest {
  @ParameterizedTest
  @ValueSource(strings = {"I", "IQU"})
  void itIsSymmetricAndPositiveAndGivesItsOwnNorm(String stokes) {
    Observation sky = ChannelSky.blank(4, stokes, 3, 0.05);
    Lanes lanes = Lanes.scalar(2);
    Preconditioner correction =
        CutOffCorrection.addedTo((x, out, same) -> new double[2], sums(sky), lanes);
    double[] x = new Random(1).doubles(2L * sky.size(), -1, 1).toArray();
    double[] out = new double[x.length];
    double[] norms = correction.multiply(x, out, lanes);
    double[][] products = new double[2][2];
    for (int pair = 0; pair < 4; pair++) {
      products[pair / 2][pair % 2] =
          Vectors.dot(Lanes.gather(x, 2, pair / 2), Lanes.gather(out, 2, pair % 2));
    }
    assertThat(norms[0], greaterThan(0.0));
    assertThat(products[0][0], closeTo(norms[0], 1e-9 * norms[0]));
    assertThat(products[0][1], closeTo(products[1][0], 1e-9 * norms[0]));
  }

  @Test
  void onlyTheSkyThatIsStrongAtTheCutOffGetsOne() {
    assertThat(sums(ChannelSky.blank(4, "QU", 5, 0.05)), hasSize(1));
    assertThat(sums(ChannelSky.blank(4, "IQU", 5, 0.05)), hasSize(2));
    assertThat(sums(ChannelSky.blank(4, "QU", 5, 5)), empty());
    assertThat(sums(ChannelSky.blank(4, "QU", 1, 0.05)), empty());
  }

  @Test
  void itSavesIterationsOnDeepChannels() {
    Observation sky = ChannelSky.blank(8, "QU", 4, 0.1);
    Covariance point = cmb(sky);
    BatchSolver solver = new BatchSolver(sky, Lanes.best());
    Preconditioners all = new Preconditioners(sky, groups(sky), 1);
    Solution with = solve(sky, solver, all.at(point, solver));
    Solution without = solve(sky, solver, all.factorAt(point, solver));
    assertThat(with.chiSquared(), closeTo(without.chiSquared(), 2 * Tolerance.CHI_SQUARED));
    assertThat(3 * with.iterations(), lessThan(2 * without.iterations()));
  }

  @Test
  void channelsWithMasksOfTheirOwnKeepTheDenseChiSquared() {
    Observation alike = ChannelSky.blank(4, "QU", 3, 0.05);
    List<Map<Stokes, PixelSet>> masks = new ArrayList<>();
    for (int period : new int[] {5, 7, 11}) {
      PixelSet own = PixelSet.where(alike.layout().grid(), p -> p < 100 && p % period != 0);
      masks.add(Map.of(Stokes.Q, own, Stokes.U, own));
    }
    DataLayout layout = new DataLayout(masks);
    double[] variance = IntStream.range(0, layout.size()).mapToDouble(v -> 0.01).toArray();
    Observation blank =
        new Observation(
            layout,
            new double[layout.size()],
            NoiseModel.independent(variance),
            alike.windows(),
            Templates.none());
    assertThat(sums(blank), hasSize(1));
    Observation sky = blank.withValues(Realizations.draw(blank, cmb(blank), 1, 0));
    BatchSolver solver = new BatchSolver(sky, Lanes.best());
    assertThat(
        solve(sky, solver, new Preconditioners(sky, groups(sky), 1).at(cmb(sky), solver))
            .chiSquared(),
        closeTo(TestSky.exact(sky, cmb(sky)).chiSquared(), 2 * Tolerance.CHI_SQUARED));
  }

  private static Solution solve(
      Observation sky, BatchSolver solver, ProjectedPreconditioner<?> preconditioner) {
    return solver
        .solve(
            new Realizations(sky, 1),
            new int[] {0},
            List.of(cmb(sky).reduced()),
            preconditioner,
            Tolerance.accurate(2000))
        .solutions()
        .get(0);
  }

  private static List<ChannelSum> sums(Observation sky) {
    return groups(sky).sharpSums(sky, cmb(sky).reduced());
  }

  private static SubsetGroups groups(Observation sky) {
    return SubsetGroups.forDepth(sky, List.of(cmb(sky).reduced()));
  }

  private static Covariance cmb(Observation sky) {
    double[] ghz = IntStream.range(0, sky.layout().channels()).mapToDouble(c -> 90 + c).toArray();
    ParameterSpace space =
        new ParameterSpace(ChannelSky.model(sky.lmax(), ghz), List.of(), Map.of());
    return Covariance.of(sky, space.model(), space.modelValues(space.start()));
  }
}
