package org.skylike.core.posterior;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.skylike.core.TestSky;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.model.BandpowersModel;
import org.skylike.core.model.BuiltInSpectra;
import org.skylike.core.rounds.Round;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;
import org.skylike.core.subset.SubsetKind;

/** Whole fits whose posteriors are far from Gaussian, against sums over the true likelihood. */
class PosteriorTest {
  private static final NormalDistribution NORMAL = new NormalDistribution();

  /** In σ: the tenth that a good posterior may be off, and the scatter of its samples. */
  private static final double QUANTILE_ERROR = 0.15;

  @ParameterizedTest
  @CsvSource({"LOCAL, 1", "LOCAL, 2", "ALL, 4", "RANDOM, 5"})
  void noiseAloneGivesTheDenseLimit(SubsetKind subset, long seed) {
    Observation blank = TestSky.cut(4, 10);
    Observation sky =
        blank.withValues(Realizations.draw(blank, TestSky.covariance(blank, 0), seed, 0));
    FitProblem problem =
        TestSky.problem(sky, settings(subset), new FreeParameter("amplitude", 1, 0, 2));

    Posterior posterior = TestSky.fit(problem).posterior();

    assertThat(posterior.marginals().get("amplitude").isLimit(), is(true));
    assertMatches(problem, posterior, DensePosterior.of(problem, 50));
  }

  @Test
  void aLimitCoversATiltThatHasNoEffectAtTheMaximum() {
    Observation blank = TestSky.cut(2, 10);
    FitProblem problem =
        TestSky.problem(
            blank.withValues(new double[blank.size()]),
            settings(SubsetKind.ALL),
            new FreeParameter("amplitude", 1, 0, 1),
            TestSky.TILT);

    Round.Outcome outcome = TestSky.fit(problem);

    assertThat(outcome.progress().estimate().sigma()[1], is(Double.POSITIVE_INFINITY));
    double limit = outcome.posterior().marginals().get("amplitude").interval95().upper();
    assertShare(
        "amplitude", DensePosterior.of(problem, 50).shareUnder(0).applyAsDouble(limit), 0.95);
  }

  @Test
  void tooFewRealizationsMakeAPoorPosterior() {
    FitSettings few = new FitSettings(SubsetKind.LOCAL, 3, 1, 1000).intervalsOnly(1);
    Posterior posterior =
        TestSky.fit(TestSky.problem(TestSky.cut(8, 10), few, TestSky.AMPLITUDE)).posterior();
    assertThat(posterior.accuracy().isGood(), is(false));
    assertThat(posterior.warnings(), hasItem(containsString("Raise method.realizations")));
  }

  @ParameterizedTest
  @EnumSource(names = {"LOCAL", "ALL"})
  void bandsOfFewModesKeepTheirTails(SubsetKind subset) {
    Observation sky = TestSky.cut(2, 5);
    ParameterSpace bands =
        new ParameterSpace(
            new BandpowersModel(BuiltInSpectra.planck2018(sky.lmax()), new int[] {2, 3, 4, 6}),
            IntStream.rangeClosed(1, 3)
                .mapToObj(band -> new FreeParameter("band_" + band, 1, 0, 30))
                .toList(),
            Map.of());
    FitProblem problem = new FitProblem(sky, bands, settings(subset), List.of());
    assertMatches(problem, TestSky.fit(problem).posterior(), DensePosterior.of(problem, 20));
  }

  @Test
  void thirtyPixelsWithAFreeTilt() {
    FitProblem problem =
        TestSky.problem(
            TestSky.cut(2, 10),
            settings(SubsetKind.LOCAL),
            new FreeParameter("amplitude", 1, 0, 50),
            TestSky.TILT);
    assertMatches(problem, TestSky.fit(problem).posterior(), DensePosterior.of(problem, 60));
  }

  /**
   * On the whole sky with even noise the modes are independent. The signal is a quadrupole alone,
   * whose five modes make the least Gaussian limit, and whose harmonics are polynomials.
   */
  @Test
  void aLargeMapOfNoiseGivesTheLimitOfTheClosedForm() {
    PixelSet pixels = PixelSet.fullSky(new Healpix(96));
    assertThat(pixels.size(), greaterThan(100_000));
    Random random = new Random(1);
    double[] map = new double[pixels.size()];
    Arrays.setAll(map, unused -> random.nextGaussian());
    double[] ones = new double[map.length];
    Arrays.fill(ones, 1);
    double noise = pixels.grid().pixelArea();
    FreeParameter ratio = new FreeParameter("band_1", 1, 0, 300);
    FitProblem problem =
        new FitProblem(
            Observation.temperature(pixels, map, ones, new double[] {1, 1, 1}, Templates.none()),
            new ParameterSpace(
                new BandpowersModel(new double[] {0, 0, noise}, new int[] {2, 3}),
                List.of(ratio),
                Map.of()),
            settings(SubsetKind.LOCAL),
            List.of());
    double power = quadrupolePower(pixels, map) / noise;
    DensePosterior closedForm =
        new DensePosterior(List.of(ratio), 1000, at -> power / (1 + at[0]) + 5 * Math.log1p(at[0]));

    Posterior posterior = TestSky.fit(problem).posterior();

    assertThat(posterior.marginals().get("band_1").isLimit(), is(true));
    assertMatches(problem, posterior, closedForm);
  }

  @Test
  void theEndOfAModelsRangeIsNoLimit() {
    Posterior posterior =
        MadeUpPeak.of(MadeUpPeak.covariance(0, 1), new FreeParameter("rate", 5.5, 5, 20))
            .posterior();
    Marginal rate = posterior.marginals().get("rate");
    assertThat(rate.isLimit(), is(false));
    assertThat(rate.bound().deltaChiSquared(), closeTo(0.25, 1e-9));
    assertThat(posterior.warnings(), hasItem(containsString("where the model's range ends")));
  }

  private static FitSettings settings(SubsetKind subset) {
    return new FitSettings(subset, 400, 1, 1000);
  }

  private static void assertMatches(FitProblem problem, Posterior posterior, DensePosterior truth) {
    assertThat(posterior.warnings(), is(empty()));
    List<String> names = problem.parameters().names();
    for (int i = 0; i < names.size(); i++) {
      Marginal marginal = posterior.marginals().get(names.get(i));
      DoubleUnaryOperator under = truth.shareUnder(i);
      assertShare(names.get(i), under.applyAsDouble(marginal.median()), 0.5);
      double lower = under.applyAsDouble(marginal.interval95().lower());
      double upper = under.applyAsDouble(marginal.interval95().upper());
      if (!marginal.isLimit()) {
        assertShare(names.get(i), lower, 0.025);
        assertShare(names.get(i), upper, 0.975);
      } else {
        assertShare(names.get(i), marginal.bound().upper() ? 1 - lower : upper, 0.95);
      }
    }
  }

  private static void assertShare(String name, double share, double expected) {
    assertThat(
        name + " at " + expected,
        NORMAL.inverseCumulativeProbability(share),
        closeTo(NORMAL.inverseCumulativeProbability(expected), QUANTILE_ERROR));
  }

  /** Σ|a₂ₘ|², from the traceless part of ∫ T n nᵀ. */
  private static double quadrupolePower(PixelSet pixels, double[] map) {
    double[] n = pixels.directions();
    double squares = 0;
    for (int a = 0; a < 3; a++) {
      for (int b = 0; b < 3; b++) {
        double moment = 0;
        for (int p = 0; p < map.length; p++) {
          moment += map[p] * (n[3 * p + a] * n[3 * p + b] - (a == b ? 1.0 / 3 : 0));
        }
        squares += Math.pow(moment * pixels.grid().pixelArea(), 2);
      }
    }
    return 15 / (8 * Math.PI) * squares;
  }
}
