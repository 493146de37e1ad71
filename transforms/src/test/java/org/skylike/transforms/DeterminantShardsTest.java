package org.skylike.transforms;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.skylike.core.TestSky;
import org.skylike.core.Textbook;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.subset.DeterminantPart;
import org.skylike.core.subset.LocalDeterminant;
import org.skylike.core.subset.SubsetGroups;
import org.skylike.schemas.DeterminantGrid;
import org.skylike.schemas.DeterminantShard;
import org.skylike.schemas.DeterminantShare;
import org.skylike.schemas.Run;

class DeterminantShardsTest {
  private static final int SHARDS = 5;
  private static final Run RUN = Run.newBuilder().setId("run").setSpecification("").build();

  /** With so few pixels every subset holds all the earlier ones, and so is exact. */
  @Test
  void sharesInAnyOrderAddUpToTheDenseDeterminant() {
    Observation sky = TestSky.masked(new Healpix(2), 5, pixel -> pixel % 7 != 0);
    LocalDeterminant determinant =
        new LocalDeterminant(sky, SubsetGroups.standard(sky.layout()), Lanes.best(), SHARDS);
    List<Covariance> points =
        List.of(TestSky.covariance(sky, 1), new Covariance(TestSky.covariance(sky, 2).signal(), 3));
    List<DeterminantShare> shares = new ArrayList<>();
    for (int shard = 0; shard < SHARDS; shard++) {
      for (int point = 0; point < points.size(); point++) {
        DeterminantPart part = determinant.parts(points.subList(point, point + 1), shard).get(0);
        shares.add(
            DeterminantShare.newBuilder()
                .setShard(new DeterminantShard(RUN, 1, shard, point, List.of(List.of(1.0 * point))))
                .setLogVariances(List.of(part.logVariances()))
                .setTemplateProducts(List.of(Records.list(part.templateProducts())))
                .build());
      }
    }
    DeterminantGrid inOrder = DeterminantShards.add(shares);
    Collections.shuffle(shares, new Random(1));

    assertThat(DeterminantShards.add(shares), is(inOrder));
    assertThat(
        shares.stream().filter(s -> s.getLogVariances().get(0) != 0).count(), greaterThan(6L));
    for (int point = 0; point < points.size(); point++) {
      assertThat(
          inOrder.getDeterminants().get(point).getLogDeterminant(),
          closeTo(Textbook.projectedLogDeterminant(sky, points.get(point)), 1e-5));
    }
  }
}
