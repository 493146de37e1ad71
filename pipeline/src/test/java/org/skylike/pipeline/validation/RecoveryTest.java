package org.skylike.pipeline.validation;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.empty;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.posterior.Marginal;

class RecoveryTest {
  private static final int SKIES = 400;
  private static final double TRUTH = 5;
  private static final double ERROR = 0.2;

  @Test
  void idealFitsGiveIdealValuesWithTextbookErrors() {
    List<Statistic> statistics = recovery(0, 1).statistics();
    double[] ideals = {0, 1, 0.6827, 0.95};
    double[] errors = {0.05, 0.0354, 0.0233, 0.0109};
    for (int i = 0; i < ideals.length; i++) {
      assertThat(statistics.get(i).ideal(), closeTo(ideals[i], 1e-4));
      assertThat(statistics.get(i).value(), closeTo(ideals[i], 1.0 / SKIES));
      assertThat(statistics.get(i).error(), closeTo(errors[i], 1e-4));
    }
    assertThat(failed(recovery(0, 1)), empty());
  }

  @Test
  void aShiftShowsAsBias() {
    assertThat(recovery(0.2, 1).bias().value(), closeTo(0.2, 1e-9));
    assertThat(failed(recovery(0.2, 1)), contains("bias"));
  }

  @Test
  void errorsThatAreTooSmallShowInSpreadAndCoverage() {
    assertThat(failed(recovery(0, 1.25)), contains("spread", "coverage_68", "coverage_95"));
  }

  /** A limit is reported unless the maximum is 2σ off the bound, which leaves 97.7%. */
  @Test
  void aTruthOnItsBoundMayOverCoverAndHasNoBias() {
    Recovery recovery = recovery(0, 1, TRUTH);
    assertThat(recovery.bias().value(), closeTo(1 / Math.sqrt(2 * Math.PI), 0.01));
    assertThat(recovery.coverage68().value(), closeTo(0.977, 0.003));
    assertThat(recovery.medianLimit(), closeTo(TRUTH + 1.96 * ERROR, 0.05 * ERROR));
    assertThat(failed(recovery), empty());
    assertThat(failed(recovery(0, 2, TRUTH)), contains("coverage_95"));
  }

  @Test
  void idealFitsPassAtAnyDistanceFromABound() {
    for (double errors = 0.25; errors < 5; errors += 0.25) {
      assertThat("at " + errors, failed(recovery(0, 1, TRUTH - errors * ERROR)), empty());
    }
  }

  private static Recovery recovery(double mean, double width) {
    return recovery(mean, width, 0);
  }

  /** Fits on the quantiles of a normal distribution, whose mean and width are in errors. */
  private static Recovery recovery(double mean, double width, double bound) {
    NormalDistribution normal = new NormalDistribution(null, TRUTH + mean * ERROR, width * ERROR);
    double[] peaks = new double[SKIES];
    Arrays.setAll(peaks, i -> normal.inverseCumulativeProbability((i + 0.5) / SKIES));
    double[] errors = new double[SKIES];
    Arrays.fill(errors, ERROR);
    return new Recovery(
        new FreeParameter("x", TRUTH, bound, Double.POSITIVE_INFINITY),
        TRUTH,
        Arrays.stream(peaks).map(peak -> Math.max(bound, peak)).toArray(),
        errors,
        Arrays.stream(peaks).mapToObj(peak -> marginal(peak, bound)).toList());
  }

  /** That of a Gaussian cut at a lower bound. */
  private static Marginal marginal(double peak, double bound) {
    NormalDistribution normal = new NormalDistribution(null, peak, ERROR);
    double cut = normal.cumulativeProbability(bound);
    double[] sorted = new double[1000];
    Arrays.setAll(
        sorted,
        i ->
            normal.inverseCumulativeProbability(
                cut + (1 - cut) * Math.max(0.5, Math.min(998.5, i)) / 999));
    double rise = Math.pow(Math.max(0, peak - bound) / ERROR, 2);
    return Marginal.of(sorted, new Marginal.Bound(bound, false, rise, false));
  }

  private static List<String> failed(Recovery recovery) {
    return recovery.statistics().stream().filter(s -> !s.holds()).map(Statistic::name).toList();
  }
}
