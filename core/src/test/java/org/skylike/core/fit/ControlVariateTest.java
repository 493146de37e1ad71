package org.skylike.core.fit;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ControlVariateTest {
  private static final int TRIALS = 20_000;

  /**
   * A sample is 5 + x + left·y, and its companion −gain·x, so the best multiple is 1/gain. Here x
   * is skewed, as a few modes are, which would bias a multiple that was fitted to all the samples.
   */
  @ParameterizedTest
  @CsvSource({"7, 1, 0.1", "7, 3, 0.3", "31, 0.5, 0.6", "31, 10, 0.1"})
  void keepsTheMeanAndStatesItsScatter(int count, double gain, double left) {
    Random random = new Random(1);
    SummaryStatistics means = new SummaryStatistics();
    SummaryStatistics stated = new SummaryStatistics();
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] samples = new double[count];
      double[] companions = new double[count];
      for (int k = 0; k < count; k++) {
        double x = -Math.log(random.nextDouble()) - 1;
        samples[k] = 5 + x + left * (random.nextGaussian() + 0.2 * (x * x - 1));
        companions[k] = -gain * x;
      }
      double[] controlled = ControlVariate.applied(samples, companions);
      means.addValue(StatUtils.mean(controlled));
      stated.addValue(StatUtils.variance(controlled) * ControlVariate.widening(count) / count);
    }
    double scatter = means.getStandardDeviation();
    assertThat(means.getMean(), closeTo(5, 3 * scatter / Math.sqrt(TRIALS)));
    assertThat(
        Math.sqrt(stated.getMean()),
        both(greaterThan(0.97 * scatter)).and(lessThan(1.25 * scatter)));
    assertThat(scatter, lessThan(2 * left / Math.sqrt(count)));
  }

  @Test
  void aCompanionThatNeverVariesChangesNothing() {
    double[] samples = {1, 2, 3, 4, 5, 6, 8};
    assertArrayEquals(samples, ControlVariate.applied(samples, new double[samples.length]));
    assertThat(ControlVariate.chance(new double[samples.length], 0), is(1.0));
  }

  @Test
  void anOffsetOverItsWidenedErrorHasUnitVariance() {
    Random random = new Random(2);
    SummaryStatistics pulls = new SummaryStatistics();
    for (int trial = 0; trial < TRIALS; trial++) {
      double[] samples = DoubleStream.generate(random::nextGaussian).limit(7).toArray();
      double variance = StatUtils.variance(samples) * ControlVariate.widening(7) / 7;
      pulls.addValue(StatUtils.mean(samples) / Math.sqrt(variance));
    }
    assertThat(pulls.getVariance(), closeTo(1, 0.05));
  }

  /** With one degree of freedom, Student's distribution is Cauchy's. */
  @Test
  void theChanceOfAMeanIsStudents() {
    assertThat(
        ControlVariate.chance(new double[] {2, 6}, 0),
        closeTo(1 - 2 * Math.atan(2) / Math.PI, 1e-9));
  }
}
