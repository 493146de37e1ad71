package org.skylike.core.fit;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.DenseFit;
import org.skylike.core.TestSky;
import org.skylike.core.Textbook;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.rounds.FitProgress;
import org.skylike.core.subset.SubsetKind;

/** Fits that choose their own number of realizations, against the dense maximum. */
class PrecisionTest {
  private static final int SEEDS = 100;

  @ParameterizedTest
  @CsvSource({"20, 7", "1, 0"})
  void theOffsetHasTheMeanZeroAndTheStatedScatter(double noise, int count) {
    Observation sky = TestSky.cut(8, noise);
    Simulations asked = count == 0 ? Simulations.toReach(0.1) : Simulations.exactly(count);
    Estimate exact = maximum(sky, SubsetKind.ALL, asked, 1).estimate();
    DenseFit.assertMatches(
        problem(sky, SubsetKind.ALL, asked, 1), point -> Textbook.covariance(sky, point), exact);
    List<Estimate> fits =
        LongStream.rangeClosed(1, SEEDS)
            .mapToObj(seed -> maximum(sky, SubsetKind.LOCAL, asked, seed).estimate())
            .toList();
    for (int i = 0; i < exact.point().length; i++) {
      SummaryStatistics pulls = new SummaryStatistics();
      for (Estimate fit : fits) {
        pulls.addValue((fit.point()[i] - exact.point()[i]) / fit.monteCarloError()[i]);
      }
      assertThat(pulls.getMean(), closeTo(0, 3 / Math.sqrt(SEEDS)));
      assertThat(pulls.getStandardDeviation(), closeTo(1, 3 / Math.sqrt(2 * SEEDS)));
    }
    double worst = fits.stream().mapToDouble(Estimate::precision).max().orElseThrow();
    assertThat(worst, lessThan(count == 0 ? asked.precision() : 1 / Math.sqrt(count)));
  }

  @Test
  void aShallowMapWithManyModesTakesOneBatch() {
    FitProgress fit = maximum(TestSky.cut(32, 8), SubsetKind.LOCAL, Simulations.toReach(0.1), 1);
    assertThat(fit.determinant().alphas().length, is(7));
    assertThat(fit.estimate().precision(), lessThan(0.1));
  }

  @Test
  void realizationsAddedLaterCountAsIfTheyHadBeenThereFromTheStart() {
    Observation sky = TestSky.cut(16, 0.05);
    Simulations asked = Simulations.toReach(0.15);
    List<RoundPlan> plans = new ArrayList<>();
    FitProgress stepwise =
        TestSky.fitUntil(
                problem(sky, SubsetKind.LOCAL, asked, 1),
                now -> plans.add(now.plan()) && now.estimate() != null)
            .progress();
    assertThat(plans.get(plans.size() - 2).solvedBefore(), greaterThan(0));

    Simulations asMany = Simulations.exactly(stepwise.determinant().alphas().length);
    Estimate atOnce = maximum(sky, SubsetKind.LOCAL, asMany, 1).estimate();
    assertThat(stepwise.estimate().precision(), lessThan(asked.precision()));
    for (int i = 0; i < atOnce.point().length; i++) {
      assertThat(
          stepwise.estimate().point()[i], closeTo(atOnce.point()[i], 0.02 * atOnce.sigma()[i]));
    }
  }

  @Test
  void aRoundThatAddsRealizationsDoesOnlyWhatIsMissing() {
    FitProblem problem = problem(TestSky.cut(4, 10), SubsetKind.LOCAL, Simulations.toReach(0.4), 1);
    FitContext context = new FitContext(problem, Lanes.best());
    RoundPlan first = TestSky.firstCalibration(problem);
    assertThat(passedMaps(context, first), is(IntStream.range(0, 15).boxed().toList()));

    RoundPlan second = first.extendedTo(15, 15);
    assertThat(
        RoundLayout.tasks(context, second).stream().mapToInt(SolveTask::solveCount).sum(), is(8));
    assertThat(RoundLayout.determinantTasks(context, second, true), empty());
    assertThat(
        passedMaps(context, second.extendedTo(31, 15)),
        is(IntStream.range(15, 31).boxed().toList()));
  }

  private static List<Integer> passedMaps(FitContext context, RoundPlan plan) {
    return RoundLayout.determinantTasks(context, plan, true).stream()
        .flatMap(task -> Arrays.stream(task.maps()).boxed())
        .toList();
  }

  @Test
  void subsetsWithoutAControlVariateTakeAsManyAsThePlainMeanNeeds() {
    FitProgress fit = maximum(TestSky.cut(8, 10), SubsetKind.RANDOM, Simulations.toReach(0.2), 1);
    assertThat(fit.determinant().alphas().length, is(31));
    assertThat(fit.estimate().precision(), closeTo(1 / Math.sqrt(31), 1e-9));
  }

  @Test
  void subsetsThatDoNotDescribeTheRealizationsAreLeftOut() {
    FitProblem problem = problem(TestSky.cut(4, 10), SubsetKind.LOCAL, Simulations.exactly(7), 1);
    FitContext context = new FitContext(problem, Lanes.best());
    RoundPlan plan = TestSky.firstCalibration(problem);
    // Each slope is 100 ± 1 for each σ, where its mean should be zero.
    List<double[]> deviances =
        IntStream.range(0, 7)
            .mapToObj(map -> new double[] {0, ResponseGrid.STEP * (99 + 2 * (map % 2)), 0})
            .toList();
    Measurement measured =
        new Measurement(
            context,
            plan,
            TestSky.solve(context, plan),
            problem.slopes(plan.centre()),
            new SubsetValues(new double[] {0, 1, 1}, deviances));
    assertThat(measured.precision(), closeTo(1 / Math.sqrt(7), 1e-9));
    assertThat(measured.warnings(), contains(containsString("control variate")));
  }

  private static FitProgress maximum(
      Observation sky, SubsetKind subset, Simulations asked, long seed) {
    return TestSky.fitUntil(problem(sky, subset, asked, seed), now -> now.estimate() != null)
        .progress();
  }

  private static FitProblem problem(
      Observation sky, SubsetKind subset, Simulations asked, long seed) {
    FitSettings settings = new FitSettings(subset, asked, seed, 1000).maximumOnly(seed);
    return TestSky.problem(sky, settings, TestSky.AMPLITUDE, TestSky.TILT);
  }
}
