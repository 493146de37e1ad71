package org.skylike.core.solve;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.BadInputException;
import org.skylike.core.TestSky;
import org.skylike.core.data.Observation;
import org.skylike.core.io.Memory;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.subset.SubsetGroups;

@Tag("several-widths")
class MemoryPlanTest {
  private static final Observation SKY = TestSky.cut(64, 10);
  private static final SubsetGroups GROUPS = SubsetGroups.standard(SKY.layout());
  private static final Lanes WIDEST = Lanes.vector(8);

  /** There are (lmax + 1)(lmax + 2) coefficients in each lane, and an array holds under 2³¹. */
  @ParameterizedTest
  @CsvSource({"16382, 8", "16383, 4", "23168, 4", "23169, 2"})
  void aBatchNarrowsBeforeItOutgrowsAnArray(int lmax, int width) {
    Observation deep =
        Observation.temperature(
            SKY.layout().pixels(),
            SKY.values(),
            SKY.noise().independent(),
            new double[lmax + 1],
            SKY.templates());
    assertThat(MemoryPlan.of(deep, GROUPS, WIDEST, 1L << 50, 1).lanes().width(), is(width));
  }

  @Test
  void aLeanerFactorIsTakenWhereItCostsLessTimeThanFewerLanes() {
    Observation deep = TestSky.cut(32, 4);
    SubsetGroups richest =
        SubsetGroups.forDepth(deep, List.of(TestSky.covariance(deep, 1).reduced()));
    SubsetGroups leaner = richest.leaner().orElseThrow();
    assertThat("a leaner factor that costs little", leaner.slowdown(), lessThan(1.4));
    MemoryPlan ample = MemoryPlan.of(deep, richest, WIDEST, 1L << 40, 1);
    assertThat(ample.groups(), is(richest));
    assertThat(ample.slowdown(), is(1.0));
    long justTooSmall = (long) ((ample.bytes() - 1000) / Memory.usableShare());
    MemoryPlan tight = MemoryPlan.of(deep, richest, WIDEST, justTooSmall, 1);
    assertThat(tight.lanes(), is(WIDEST));
    assertThat(tight.groups().bytes(), is(leaner.bytes()));
    assertThat(tight.slowdown(), is(leaner.slowdown()));
    assertThat(tight.ampleBytes(), is(ample.bytes()));
  }

  @Test
  void concurrencyAndThenWidthShrinkWithTheHeapUntilTheRunIsRefused() {
    List<String> plans = new ArrayList<>();
    BadInputException refusal =
        assertThrows(
            BadInputException.class,
            () -> {
              for (long heap = 1L << 30; heap > 0; heap -= 1 << 19) {
                MemoryPlan plan = MemoryPlan.of(SKY, GROUPS, WIDEST, heap, 3);
                assertThat(plan.bytes(), lessThan(heap));
                plans.add(plan.concurrency() + "x" + plan.lanes().width());
              }
            });
    assertThat(
        plans.stream().distinct().toList(), contains("3x8", "2x8", "1x8", "1x4", "1x2", "1x1"));
    String advised = refusal.getMessage().replaceAll(".*-Xmx(\\d+)m.*", "$1");
    assertThat(
        MemoryPlan.of(SKY, GROUPS, WIDEST, Long.parseLong(advised) << 20, 3).concurrency(),
        greaterThan(0));
  }
}
