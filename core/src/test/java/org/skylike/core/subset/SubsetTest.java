package org.skylike.core.subset;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.skylike.core.BadInputException;
import org.skylike.core.TestSky;
import org.skylike.core.Textbook;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Sites;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

class SubsetTest {
  private static final Healpix GRID = new Healpix(32);

  /** A cut with ragged edges, and a tenth of the rest missing at random. */
  private static PixelSet ragged(Healpix grid) {
    Random random = new Random(3);
    return PixelSet.where(
        grid,
        pixel ->
            Math.abs(grid.cosTheta(grid.ringOf(pixel))) > 0.2 + 0.1 * random.nextDouble()
                && random.nextDouble() > 0.1);
  }

  @Test
  void everyPixelIsAMemberOnceAndPredictsOnlyLaterLevelsOrItsOwn() {
    PixelSet pixels = ragged(GRID);
    int[] memberships = new int[pixels.size()];
    for (List<Block> level : subsetsOf(pixels).levels()) {
      for (Block block : level) {
        assertThat(block.members(), lessThanOrEqualTo(Block.ROWS));
        assertThat(
            (int) Arrays.stream(block.places()).distinct().count(), is(block.places().length));
        Arrays.stream(block.places()).skip(block.predictors()).forEach(p -> memberships[p]++);
      }
      for (Block block : level) {
        assertThat(Arrays.stream(block.places()).allMatch(p -> memberships[p] == 1), is(true));
      }
    }
    assertThat(Arrays.stream(memberships).boxed().toList(), everyItem(is(1)));
  }

  @Test
  void theTreeFindsTheNearestEarlierPixels() {
    PixelSet pixels = ragged(GRID);
    double[] xyz = pixels.directions();
    Random random = new Random(4);
    int[] turns = random.ints(pixels.size(), 0, 100).toArray();
    Sites sites = Sites.of(DataLayout.temperature(pixels));
    NeighbourTree tree = new NeighbourTree(new PixelLevels(pixels).upTo(5), sites, turns);
    for (int turn = 1; turn < 100; turn += 9) {
      double[] point = random.doubles(3, -1, 1).toArray();
      NearestSet nearest = new NearestSet(20);
      nearest.start(20, NearestSet.NONE, 100);
      tree.search(
          new float[] {(float) point[0], (float) point[1], (float) point[2]}, turn, nearest);
      assertThat(nearest.trim(), is(true));
      long[] keys = new long[20];
      nearest.copyTo(keys, 0);
      int limit = turn;
      int[] expected =
          IntStream.range(0, pixels.size())
              .filter(p -> turns[p] < limit)
              .boxed()
              .sorted(
                  Comparator.comparingDouble(
                      p -> MathArrays.distance(point, Arrays.copyOfRange(xyz, 3 * p, 3 * p + 3))))
              .limit(20)
              .mapToInt(Integer::intValue)
              .sorted()
              .toArray();
      assertArrayEquals(
          expected, Arrays.stream(keys).mapToInt(NearestSet::pixel).sorted().toArray());
    }
  }

  @Test
  void innerPredictorsAreThoseOfSmallerSubsetsFoundAlone() {
    Sites sites = Sites.of(DataLayout.temperature(ragged(GRID)));
    LocalSubsets both =
        new LocalSubsets(sites, Predictors.DEEPEST, Predictors.MODEST, site -> true);
    List<Block> small = new LocalSubsets(sites, Predictors.MODEST).blocks();
    List<Block> large = new LocalSubsets(sites, Predictors.DEEPEST).blocks();
    for (int b = 0; b < small.size(); b++) {
      assertArrayEquals(small.get(b).places(), both.inner().blocks().get(b).places());
      assertArrayEquals(
          Arrays.stream(large.get(b).places()).sorted().toArray(),
          Arrays.stream(both.blocks().get(b).places()).sorted().toArray());
    }
  }

  @Test
  void stripesThatShareAPixelRunInTheirOrder() {
    PixelSet pixels = ragged(new Healpix(64));
    SweepSchedule schedule = new SweepSchedule(subsetsOf(pixels));
    int[] lastStripe = new int[pixels.size()];
    int[] visits = new int[schedule.stripes().size()];
    schedule.run(
        () -> visits,
        (counts, stripe) -> {
          counts[stripe]++;
          for (Block block : schedule.stripes().get(stripe).blocks()) {
            for (int pixel : block.places()) {
              assertThat(lastStripe[pixel], lessThanOrEqualTo(stripe));
              lastStripe[pixel] = stripe;
            }
          }
        });
    assertThat(Arrays.stream(visits).boxed().toList(), everyItem(is(1)));
  }

  @Test
  void localSubsetsThatHoldEveryEarlierPixelAreExact() {
    Observation sky = TestSky.masked(new Healpix(2), 5, pixel -> pixel % 7 != 0);
    List<Covariance> signals = List.of(TestSky.covariance(sky, 1), TestSky.covariance(sky, 0.3));
    double[] local = local(sky).logDeterminants(signals);
    for (int i = 0; i < 2; i++) {
      assertThat(local[i], closeTo(Textbook.projectedLogDeterminant(sky, signals.get(i)), 1e-5));
    }
  }

  @Test
  void localSubsetsBoundTheDeterminantCloselyFromAbove() {
    Observation sky = TestSky.cut(16, 10);
    Covariance signal = TestSky.covariance(sky, 1);
    double excess =
        local(sky).logDeterminants(List.of(signal))[0]
            - TestSky.exact(sky, signal).logDeterminant();
    assertThat(excess, allOf(greaterThan(0.0), lessThan(0.01 * sky.size())));
  }

  @Test
  void aDeterminantDoesNotDependOnItsCompanions() {
    Observation sky = TestSky.cut(8, 10);
    List<Covariance> signals =
        IntStream.range(1, 12).mapToObj(i -> TestSky.covariance(sky, i / 4.0)).toList();
    LocalDeterminant local = local(sky);
    double[] all = local.logDeterminants(signals);
    for (int count : new int[] {1, 2, 3, 5}) {
      assertArrayEquals(
          Arrays.copyOfRange(all, 1, 1 + count),
          local.logDeterminants(signals.subList(1, 1 + count)));
    }
  }

  @Test
  void thePapersEstimateIsTheRatioOfSizesWhenTheDiagonalIsEven() {
    Observation uneven = TestSky.cut(16, 10);
    double[] noise = new double[uneven.size()];
    Arrays.fill(noise, 100);
    Observation sky =
        new Observation(
            uneven.layout(),
            uneven.values(),
            NoiseModel.independent(noise),
            uneven.windows(),
            Templates.none());
    DenseSubsetDeterminant random = DenseSubsetDeterminant.random(sky, 1);
    assertThat(
        random.diagonalScale(TestSky.covariance(sky, 1)),
        closeTo((double) sky.size() / random.values().length, 1e-9));
  }

  @Test
  void greatCirclesThatMissThePatchAreRefused() {
    double[] xyz = PixelSet.fullSky(GRID).directions();
    Observation patch =
        TestSky.masked(
            GRID, 10, p -> xyz[3 * p] > 0.4 && xyz[3 * p + 1] > 0.4 && xyz[3 * p + 2] > 0.4);
    BadInputException refusal =
        assertThrows(BadInputException.class, () -> DenseSubsetDeterminant.greatCircles(patch));
    assertThat(refusal.getMessage(), containsString("local"));
  }

  private static LocalDeterminant local(Observation sky) {
    return new LocalDeterminant(sky, SubsetGroups.standard(sky.layout()), Lanes.best());
  }

  private static LocalSubsets subsetsOf(PixelSet pixels) {
    return new LocalSubsets(Sites.of(DataLayout.temperature(pixels)), Predictors.STANDARD);
  }
}
