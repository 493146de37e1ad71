package org.skylike.core.posterior;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;
import static org.skylike.core.posterior.MadeUpPeak.NO_BOUND;
import static org.skylike.core.posterior.MadeUpPeak.covariance;
import static org.skylike.core.posterior.MadeUpPeak.unbounded;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.junit.jupiter.api.Test;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.SurfaceAxis;
import org.skylike.core.posterior.Posterior.Sample;
import org.skylike.core.random.RandomStreams;

class PosteriorTest {
  private static final int COUNT = 20_000;

  @Test
  void gaussianHasTheFisherCovarianceAtAnyScale() {
    List<Sample> samples =
        draw(
            MadeUpPeak.of(
                covariance(-0.9, 1e-11, 3, 1e6),
                unbounded("a", 2e-9),
                unbounded("b", 5),
                unbounded("c", 0)),
            "gaussian");
    assertMean(samples, p -> p[0], 2e-9);
    assertMean(samples, p -> Math.pow(p[1] - 5, 2), 9);
    assertMean(samples, p -> (p[0] - 2e-9) * p[2], 0.81 * 1e-11 * 1e6);
    assertThat(samples.stream().mapToDouble(Sample::delta).sum() / COUNT, closeTo(3, 0.07));
  }

  /** Each pair is a correlated Gaussian in one quadrant, which together hold 0.1% of the whole. */
  @Test
  void gaussianInACornerOfItsBounds() {
    double rho = -0.6;
    FreeParameter[] free = new FreeParameter[8];
    double[][] covariance = new double[free.length][free.length];
    for (int i = 0; i < free.length; i++) {
      free[i] = new FreeParameter("p" + i, 0, 0, NO_BOUND);
      covariance[i][i] = 1;
      covariance[i][i ^ 1] = rho;
    }
    MadeUpPeak made = MadeUpPeak.of(covariance, free);
    assertThat(choose(made).posterior().isIndependent(), is(false));
    List<Sample> samples = draw(made, "gaussian");
    double quadrant = 0.25 + Math.asin(rho) / (2 * Math.PI);
    for (int i = 0; i < free.length; i++) {
      int index = i;
      assertMean(samples, p -> p[index], (1 + rho) / (2 * Math.sqrt(2 * Math.PI) * quadrant));
      assertThat(statistics(samples, p -> p[index]).getMin(), greaterThanOrEqualTo(0.0));
    }
  }

  @Test
  void gaussianFarWiderThanItsBoundsFillsThem() {
    List<Sample> samples =
        draw(
            MadeUpPeak.of(
                covariance(0.9, 500, 500),
                new FreeParameter("a", 0.2, 0, 1),
                new FreeParameter("b", 1, 0, 1)),
            "gaussian");
    assertMean(samples, p -> p[0], 0.5);
    assertMean(samples, p -> p[1] * p[1], 1.0 / 3);
  }

  @Test
  void boundsThatCutTheGaussianAreNoted() {
    assertThat(
        choose(MadeUpPeak.of(covariance(0, 1), new FreeParameter("a", 0, 0, 9))).note(),
        matchesPattern("The bounds cut away about (48|49|50|51|52)% .*"));
    assertThat(
        choose(MadeUpPeak.of(covariance(0, 1), new FreeParameter("a", 3, 0, 9))).note(), is(""));
  }

  /** The amplitude of ν modes follows an inverse gamma distribution, whose tail leaves the grid. */
  @Test
  void surfaceKeepsASkewedTail() {
    double modes = 60;
    MadeUpPeak made = amplitude(modes, 3, 31);
    List<Sample> samples = draw(made, "calibrated");
    assertMean(samples, p -> p[0], modes / (modes - 4));
    double edge = 1 + 3 * Math.sqrt(2 / modes);
    double beyond = Gamma.regularizedGammaP(modes / 2 - 1, modes / 2 / edge);
    assertMean(samples, p -> p[0] > edge ? 1 : 0, beyond);
    assertThat(
        choose(made).note(),
        containsString(Math.round(100 * beyond) + "% of the probability lies"));
  }

  @Test
  void surfaceIsNotSpoiltByASteepEdge() {
    double modes = 16;
    assertMean(draw(amplitude(modes, 14, 41), "calibrated"), p -> p[0], modes / (modes - 4));
  }

  /** b follows a parabola in a to within 0.02, and the surface lists b first. */
  @Test
  void surfaceResolvesANarrowCurvedRidge() {
    ToDoubleFunction<double[]> off = p -> p[1] - p[0] - 0.01 * p[0] * p[0];
    MadeUpPeak made =
        MadeUpPeak.of(new double[][] {{1, 1}, {1, 1.0004}}, unbounded("a", 0), unbounded("b", 0))
            .withSurface(
                n -> n[1] * n[1] + Math.pow(off.applyAsDouble(new double[] {n[1], n[0]}) / 0.02, 2),
                new SurfaceAxis("b", -4, 4.5, 13),
                new SurfaceAxis("a", -4, 4, 15));
    List<Sample> samples = draw(made, "calibrated");
    assertMean(samples, p -> p[0] * p[0], 1);
    assertMean(samples, off, 0);
    assertMean(samples, p -> Math.pow(off.applyAsDouble(p), 2), 0.0004);
  }

  @Test
  void surfaceStopsAtABoundThatHoldsTheMaximum() {
    MadeUpPeak made =
        MadeUpPeak.of(covariance(0.6, 1, 1), unbounded("a", 0), new FreeParameter("b", 0, 0, 50))
            .withSurface(
                n -> n[1] * n[1] + Math.pow((n[0] - 0.6 * n[1]) / 0.8, 2),
                new SurfaceAxis("a", -3, 3, 15),
                new SurfaceAxis("b", 0, 3, 15));
    List<Sample> samples = draw(made, "calibrated");
    assertMean(samples, p -> p[1], Math.sqrt(2 / Math.PI));
    assertMean(samples, p -> p[0], 0.6 * Math.sqrt(2 / Math.PI));
    assertMean(samples, p -> p[0] * p[0], 1);
    assertThat(statistics(samples, p -> p[1]).getMin(), greaterThanOrEqualTo(0.0));
  }

  @Test
  void unusableSurfacesGiveWayToTheGaussianAndSayWhy() {
    assertFallsBack(amplitude(60, 3, 3), "too coarse");
    assertFallsBack(amplitude(60, 20, 6), "too coarse");
    assertFallsBack(amplitude(60, 0.5, 21), "covers too little");
    assertFallsBack(
        MadeUpPeak.of(covariance(0, 1), unbounded("a", 0))
            .withSurface(n -> n[0] * n[0], new SurfaceAxis("a", 1, 5, 21)),
        "covers too little");
  }

  /** An amplitude with a surface that reaches some σ to each side, though not under 0.01. */
  private static MadeUpPeak amplitude(double modes, double sigmas, int count) {
    double sigma = Math.sqrt(2 / modes);
    return MadeUpPeak.of(covariance(0, sigma), new FreeParameter("a", 1, 0.01, NO_BOUND))
        .withSurface(
            n -> modes * (1 / n[0] + Math.log(n[0]) - 1),
            new SurfaceAxis("a", Math.max(0.01, 1 - sigmas * sigma), 1 + sigmas * sigma, count));
  }

  private static void assertFallsBack(MadeUpPeak made, String reason) {
    assertThat(choose(made).kind(), is("gaussian"));
    assertThat(choose(made).note(), containsString(reason));
  }

  private static Posterior.Choice choose(MadeUpPeak made) {
    return Posterior.choose(made.fit(), made.surface());
  }

  private static List<Sample> draw(MadeUpPeak made, String kind) {
    Posterior.Choice choice = choose(made);
    assertThat(choice.note(), choice.kind(), is(kind));
    return choice.posterior().draw(COUNT, RandomStreams.of(1, "test"));
  }

  /** To four standard errors. */
  private static void assertMean(List<Sample> samples, ToDoubleFunction<double[]> f, double mean) {
    SummaryStatistics found = statistics(samples, f);
    assertThat(found.getMean(), closeTo(mean, 4 * Math.sqrt(found.getVariance() / COUNT)));
  }

  private static SummaryStatistics statistics(List<Sample> samples, ToDoubleFunction<double[]> f) {
    SummaryStatistics statistics = new SummaryStatistics();
    samples.forEach(sample -> statistics.addValue(f.applyAsDouble(sample.point())));
    return statistics;
  }
}
