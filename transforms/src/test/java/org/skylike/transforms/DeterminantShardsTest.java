package org.skylike.transforms;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.skylike.core.TestSky;
import org.skylike.core.Textbook;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.sphere.Healpix;
import org.skylike.schemas.Determinant;
import org.skylike.schemas.DeterminantGrid;
import org.skylike.schemas.DeterminantShard;
import org.skylike.schemas.DeterminantShare;
import org.skylike.schemas.Run;

class DeterminantShardsTest {
  private static final int REALIZATIONS = 31;
  private static final Run RUN = Run.newBuilder().setId("run").setSpecification("").build();

  /** With so few pixels every subset holds all the earlier ones, and so is exact. */
  private static final Observation SKY = TestSky.masked(new Healpix(2), 5, pixel -> pixel % 7 != 0);

  private static FitProblem load(Run run) {
    return TestSky.problem(SKY, FitSettings.DEFAULT, TestSky.AMPLITUDE);
  }

  @Test
  void sharesInAnyOrderGiveTheDenseDeterminantAndEachRealizationsDeviance() {
    RunContexts contexts = RunContexts.of(DeterminantShardsTest::load);
    List<List<Double>> points = List.of(List.of(1.0), List.of(2.0));
    List<DeterminantShare> shares = new ArrayList<>();
    for (int point = 0; point < points.size(); point++) {
      for (int shard = 0; shard < 2; shard++) {
        List<Integer> maps =
            IntStream.range(2 * shard, shard == 0 ? 2 : REALIZATIONS).boxed().toList();
        shares.add(
            DeterminantShards.compute(
                new DeterminantShard(
                    RUN,
                    1,
                    shard,
                    point,
                    points.subList(point, point + 1),
                    null,
                    List.of(1.5),
                    maps),
                contexts));
      }
    }
    DeterminantGrid inOrder = DeterminantShards.add(shares);
    Collections.reverse(shares);
    assertThat(DeterminantShards.add(shares), is(inOrder));

    FitProblem problem = load(RUN);
    for (Determinant found : inOrder.getDeterminants()) {
      Covariance point = problem.covariance(Records.array(found.getAt()));
      assertThat(
          found.getLogDeterminant(), closeTo(Textbook.projectedLogDeterminant(SKY, point), 1e-5));
      RealMatrix dense = Textbook.covariance(SKY, point);
      assertThat(found.getDeviances(), hasSize(REALIZATIONS));
      for (int map = 0; map < REALIZATIONS; map++) {
        RealVector drawn =
            new ArrayRealVector(
                Realizations.draw(SKY, problem.covariance(new double[] {1.5}), 1, map));
        double chiSquared = new LUDecomposition(dense).getSolver().solve(drawn).dotProduct(drawn);
        assertThat(
            found.getDeviances().get(map),
            closeTo(chiSquared + Textbook.logDeterminant(dense), 1e-4));
      }
    }
  }
}
