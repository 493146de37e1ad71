package org.skylike.core.likelihood;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.skylike.core.NotConvergedException;
import org.skylike.core.SmallSky;
import org.skylike.core.TestSky;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.solve.Bracket;
import org.skylike.core.subset.SubsetKind;

class LanczosLikelihoodTest {
  private static final FitProblem DEEP = SmallSky.problem(1, FitSettings.DEFAULT);

  /** A preconditioner for another spectrum leaves a trace of hundreds for the probes to find. */
  @Test
  void statedErrorsMatchTheScatterAboutTheDenseValue() {
    List<Bracket> probes = probes(Lanes.best(), new double[] {3, 0.5}, 1600);
    double exact = exact(SmallSky.truth());
    SummaryStatistics pulls = new SummaryStatistics();
    for (int first = 0; first < probes.size(); first += 32) {
      ProbedDeterminant estimate = new ProbedDeterminant(probes.subList(first, first + 32));
      pulls.addValue((estimate.value() - exact) / estimate.error());
    }
    assertThat(pulls.getMean(), closeTo(0, 3 / Math.sqrt(50)));
    assertThat(pulls.getStandardDeviation(), closeTo(1, 3 / Math.sqrt(100)));
  }

  @Test
  void differencesAreMorePreciseThanValues() {
    FitContext context = new FitContext(DEEP, Lanes.best());
    double[] nearby = {1.05, 0.02};
    ProbedDeterminant here = probed(context, SmallSky.truth());
    ProbedDeterminant there = probed(context, nearby);
    double error = there.errorOfDifference(here);
    assertThat(here.value(), closeTo(exact(SmallSky.truth()), 4 * here.error()));
    assertThat(
        there.value() - here.value(), closeTo(exact(nearby) - exact(SmallSky.truth()), 4 * error));
    assertThat(error, lessThan(here.error() / 10));
  }

  @Test
  void aProbeDoesNotDependOnItsBatch() {
    assertThat(
        probes(Lanes.scalar(3), SmallSky.truth(), 8),
        equalTo(probes(Lanes.scalar(4), SmallSky.truth(), 8)));
  }

  @Test
  void boundsThatDoNotCloseAreAFailure() {
    FitProblem hurried = SmallSky.problem(1, new FitSettings(SubsetKind.LOCAL, 50, 1, 1));
    FitContext context = new FitContext(hurried, Lanes.best());
    assertThrows(
        NotConvergedException.class,
        () -> context.lanczosLikelihood().with(0, DEEP.covariance(SmallSky.truth())));
  }

  @Test
  void chiSquaredRisesToTheDenseValue() {
    double[] history =
        TestSky.gradients(DEEP.observation(), Lanes.best(), 5, 200)
            .chiSquaredByIteration(DEEP.covariance(SmallSky.truth()));
    double exact =
        TestSky.exact(DEEP.observation(), DEEP.covariance(SmallSky.truth())).chiSquared();
    assertThat(history[history.length - 1], closeTo(exact, 1e-4));
  }

  private static List<Bracket> probes(Lanes lanes, double[] anchor, int count) {
    return TestSky.gradients(DEEP.observation(), lanes, 5, 200)
        .probe(DEEP.covariance(SmallSky.truth()), DEEP.covariance(anchor), count);
  }

  private static ProbedDeterminant probed(FitContext context, double[] point) {
    return context.lanczosLikelihood().evaluate(DEEP.covariance(point)).probes();
  }

  private static double exact(double[] point) {
    return TestSky.exact(DEEP.observation(), DEEP.covariance(point)).logDeterminant();
  }
}
