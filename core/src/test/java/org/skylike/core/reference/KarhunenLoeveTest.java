package org.skylike.core.reference;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.skylike.core.BadInputException;
import org.skylike.core.NoisySky;
import org.skylike.core.SmallSky;
import org.skylike.core.TestSky;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.likelihood.LogLikelihood;

class KarhunenLoeveTest {
  private static final FitProblem SKY = SmallSky.problem(20, FitSettings.DEFAULT);
  private static final int ALL = SKY.observation().degreesOfFreedom();
  private static final Covariance SIGNAL = SKY.covariance(SmallSky.truth());
  private static final List<Covariance> BY_AMPLITUDE = List.of(new Covariance(SIGNAL.signal(), 0));
  private static final List<Covariance> BY_BOTH =
      SKY.covarianceSlopes(SKY.parameters().modelValues(SmallSky.truth()));

  @Test
  void allModesGiveTheExactLikelihoodAwayFromTheFiducialPoint() {
    LogLikelihood compressed = keeping(ALL).evaluate(SKY.covariance(new double[] {0.6, 0.4}));
    assertThat(compressed.chiSquared(), closeTo(exact(0.6, 0.4).chiSquared(), 1e-6));
    assertThat(compressed.logDeterminant(), closeTo(exact(0.6, 0.4).logDeterminant(), 1e-6));
  }

  /** M is linear in the amplitude, so ∂² ln|M| = −2F. */
  @Test
  void allModesGiveTheErrorThatTheDenseDeterminantImplies() {
    double step = 0.01;
    double curvature =
        (exact(1 + step, 0).logDeterminant()
                - 2 * exact(1, 0).logDeterminant()
                + exact(1 - step, 0).logDeterminant())
            / (step * step);
    double error = keeping(ALL).errors(SIGNAL, BY_AMPLITUDE)[0];
    assertThat(error, closeTo(Math.sqrt(-2 / curvature), 1e-3 * error));
  }

  @Test
  void errorsWidenAsModesAreDropped() {

    double[] narrower = {0, 0};
    for (int modes : new int[] {ALL, 200, 50, 10}) {
      double[] errors = keeping(modes).errors(SIGNAL, BY_BOTH);
      assertThat(errors[0], greaterThan(narrower[0]));
      assertThat(errors[1], greaterThan(narrower[1]));
      narrower = errors;
    }
  }

  /** A mode of pure signal measures the amplitude to √2. */
  @Test
  void theModesKeptAreThoseOfHighestSignal() {
    double error = keeping(10).errors(SIGNAL, BY_AMPLITUDE)[0];
    assertThat(error, greaterThan(Math.sqrt(2.0 / 10)));
    assertThat(error, lessThan(1.1 * Math.sqrt(2.0 / 10)));
  }

  @Test
  void aRunWithoutFreeParametersHasNoErrors() {
    FitProblem fixed = TestSky.problem(SKY.observation(), FitSettings.DEFAULT);
    List<Covariance> slopes = fixed.covarianceSlopes(fixed.parameters().modelValues(new double[0]));
    assertThat(keeping(1).errors(SIGNAL, slopes).length, is(0));
  }

  @Test
  void polarisationIsRefusedByName() {
    Observation polarized = NoisySky.of(2, 1, "QU").observation();
    BadInputException refusal =
        assertThrows(BadInputException.class, () -> new KarhunenLoeve(polarized, SIGNAL, 1));
    assertThat(refusal.getMessage(), containsString("polarisation"));
  }

  @Test
  void oneModeCannotMeasureTwoParameters() {
    double[] errors = keeping(1).errors(SIGNAL, BY_BOTH);
    assertThat(errors[0], is(Double.POSITIVE_INFINITY));
  }

  private static KarhunenLoeve keeping(int modes) {
    return new KarhunenLoeve(SKY.observation(), SIGNAL, modes);
  }

  private static LogLikelihood exact(double amplitude, double tilt) {
    return TestSky.exact(SKY.observation(), SKY.covariance(new double[] {amplitude, tilt}));
  }
}
