package org.skylike.core.fit;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.skylike.core.TestSky;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.model.TemplateModel;
import org.skylike.core.rounds.FitProgress;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.subset.SubsetKind;

/** Where a control variate helps least. */
class FewRealizationsTest {
  private static final Simulations USUAL = Simulations.toReach(0.1);

  /** Two multipoles of ν modes each, whose signal is a small share s of their variance. */
  @Test
  void aTiltLeavesItsTangent() {
    double modes = 2e8;
    double share = 1e-4;
    Observation sky = TestSky.cut(2, 1);
    double[] spectrum = new double[sky.lmax() + 1];
    Arrays.setAll(spectrum, l -> l == 2 || l == 4 ? 1 : 0);
    ParameterSpace space =
        new ParameterSpace(
            new TemplateModel(spectrum, Math.sqrt(8)), List.of(TestSky.TILT), Map.of());
    FitProblem problem = new FitProblem(sky, space, FitSettings.DEFAULT, List.of());
    Covariance centre = problem.covariance(new double[1]);
    double[] counts = new double[spectrum.length];
    Arrays.fill(counts, modes);
    double[] pull = new double[centre.coordinates().length];
    Arrays.setAll(pull, l -> modes);
    pull[2] *= share / centre.signal().get(0, 0)[2];
    pull[4] *= share / centre.signal().get(0, 0)[4];
    pull[pull.length - 1] *= 100;
    Bend bend = new Bend(problem, new ModeLikelihood(centre, pull, pull, counts), new double[1]);

    // A tilt of 2 halves one and doubles the other, and so raises their mean by a quarter.
    assertThat(bend.at(List.of(new double[] {2})), closeTo(Math.sqrt(modes) * share / 4, 1e-3));
    assertThat(bend.at(List.of(new double[] {0})), is(0.0));
  }

  @Test
  void aFlatLikelihoodGetsMoreThanAPlainMeanWouldNeed() {
    FitProblem problem = TestSky.problem(TestSky.cut(2, 10), settings(USUAL, 1), TestSky.AMPLITUDE);
    RealizationCount count = new RealizationCount(new FitContext(problem, Lanes.best()));
    assertThat(count.needed(103, 0.09), is(103));
    assertThat(count.needed(7, 0.9), is(103));
    assertThat((double) count.needed(103, 0.12), greaterThan(103 * 1.2 * 1.2));
  }

  /** The measured curvature is negative along some mixture of the bands, which have no bound. */
  @Test
  void bandsThatAPatchCannotTellApartStillHaveAMaximum() {
    Observation patch = TestSky.masked(new Healpix(8), 10, pixel -> pixel < 150);
    FitProblem problem = TestSky.inBands(patch, settings(Simulations.exactly(7), 3), 3);
    FitProgress fit = TestSky.fitUntil(problem, now -> now.estimate() != null).progress();
    assertThat(
        TestSky.exactDeviance(problem, fit.estimate().point()),
        lessThan(TestSky.exactDeviance(problem, problem.parameters().start())));
  }

  private static FitSettings settings(Simulations asked, long seed) {
    return new FitSettings(SubsetKind.LOCAL, asked, seed, 1000).maximumOnly(seed);
  }
}
