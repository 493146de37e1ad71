package org.skylike.core.posterior;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.lessThanOrEqualTo;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.NoisySky;
import org.skylike.core.TestSky;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.Estimate;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.FitWarnings;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.model.BuiltInSpectra;
import org.skylike.core.model.Spectrum;
import org.skylike.core.model.TemplateModel;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.noise.OneOverFNoise;
import org.skylike.core.rounds.Round;
import org.skylike.core.subset.SubsetKind;

class ScaleTestTest {
  /** It is steeper than the signal: no test could tell noise of the same shape from more signal. */
  @Test
  void undeclaredNoiseThatBiasesTheAmplitudeIsFlagged() {
    Observation cut = TestSky.cut(32, 30);
    double[] variance = new double[cut.size()];
    Arrays.fill(variance, 900);
    Observation white =
        new Observation(
            cut.layout(),
            cut.values(),
            NoiseModel.independent(variance),
            cut.windows(),
            cut.templates());
    OneOverFNoise.Knee knee = new OneOverFNoise.Knee(17.5, -4);
    NoiseModel noise =
        white
            .noise()
            .plus(
                new OneOverFNoise(
                    white.layout(), variance, List.of(Optional.of(knee)), white.lmax()));
    Observation declared =
        new Observation(white.layout(), white.values(), noise, white.windows(), white.templates());
    double[] map = Realizations.draw(declared, TestSky.covariance(white, 1), 1, 0);

    Round.Outcome wrong = maximum(white.withValues(map), 50, 1);
    Round.Outcome right = maximum(declared.withValues(map), 50, 1);

    Estimate truth = right.progress().estimate();
    double bias = (wrong.progress().estimate().point()[0] - truth.point()[0]) / truth.sigma()[0];
    assertThat(bias, closeTo(2, 0.25));
    double chiSquared = wrong.progress().survey().peak().chiSquared();
    assertThat(FitWarnings.ofChiSquared(chiSquared, white.degreesOfFreedom()), is(empty()));
    assertThat(
        wrong.warnings(),
        contains(allOf(containsString("TT power at l = 2 to"), containsString("too high"))));
    assertThat(right.warnings(), is(empty()));
  }

  /**
   * With few realizations the errors lean on the count of modes, which a cut makes too cautious.
   */
  @ParameterizedTest
  @CsvSource({"I, 8, 7, 30, 200, 0.5", "IQU, 4, 7, 0.3, 100, 0.5", "IQU, 4, 50, 3, 50, 0.8"})
  void correctSkiesAreRarelyFlagged(
      String stokes, int nside, int realizations, double rms, int skies, double leastVariance) {
    Observation blank =
        stokes.equals("I")
            ? TestSky.cut(nside, rms)
            : NoisySky.of(nside, rms, stokes).observation();
    Covariance truth = problem(blank, realizations, 0).covariance(new double[] {1});
    List<Round.Outcome> fits =
        IntStream.range(0, skies)
            .mapToObj(
                sky ->
                    maximum(
                        blank.withValues(Realizations.draw(blank, truth, -1, sky)),
                        realizations,
                        sky))
            .toList();

    long flagged = fits.stream().filter(fit -> !fit.warnings().isEmpty()).count();
    long most =
        new BinomialDistribution(skies, ScaleTest.FALSE_ALARMS).inverseCumulativeProbability(0.999);
    double variance =
        fits.stream()
            .flatMap(fit -> fit.bands().stream())
            .mapToDouble(band -> band.pull() * band.pull())
            .average()
            .orElseThrow();
    assertThat(flagged, lessThanOrEqualTo(most));
    assertThat(variance, allOf(greaterThan(leastVariance), lessThan(1.1)));
  }

  private static Round.Outcome maximum(Observation sky, int realizations, long seed) {
    return TestSky.fitUntil(
        problem(sky, realizations, seed), progress -> progress.estimate() != null);
  }

  private static FitProblem problem(Observation sky, int realizations, long seed) {
    TemplateModel model =
        new TemplateModel(
            BuiltInSpectra.planck2018(sky.lmax(), Spectrum.measuredBy(true, true)), null, 10);
    return new FitProblem(
        sky,
        new ParameterSpace(model, List.of(TestSky.AMPLITUDE), Map.of()),
        new FitSettings(SubsetKind.LOCAL, realizations, seed, 1000).maximumOnly(seed),
        List.of());
  }
}
