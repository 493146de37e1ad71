package org.skylike.core.reference;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.skylike.core.NotConvergedException;
import org.skylike.core.SmallSky;
import org.skylike.core.TestSky;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.solve.Tolerance;

class LargestResidualSolverTest {
  @Test
  void fallsShortOfTheDenseValueByLessThanItsBound() {
    FitProblem noisy = SmallSky.problem(20, FitSettings.DEFAULT);
    LargestResidualSolver.Result result = solve(noisy, 1000);
    double exact =
        TestSky.exact(noisy.observation(), noisy.covariance(SmallSky.truth())).chiSquared();
    assertThat(result.error(), closeTo(0, Tolerance.CHI_SQUARED));
    assertThat(exact - result.chiSquared(), greaterThan(0.0));
    assertThat(exact - result.chiSquared(), lessThan(result.error()));
  }

  @Test
  void saysSoAtItsLimit() {
    assertThat(failure(20, 1), containsString("is reached"));
  }

  @Test
  void givesUpEarlyOnADeepMap() {
    assertThat(failure(0.01, 1000), containsString("too few at this rate"));
  }

  private static String failure(double noise, int sweeps) {
    FitProblem problem = SmallSky.problem(noise, FitSettings.DEFAULT);
    return String.valueOf(
        assertThrows(NotConvergedException.class, () -> solve(problem, sweeps)).getMessage());
  }

  private static LargestResidualSolver.Result solve(FitProblem problem, int sweeps) {
    Observation observation = problem.observation();
    return new LargestResidualSolver(
            observation, problem.sky(SmallSky.truth()), new SingleTransform(observation))
        .solve(observation.values(), Tolerance.accurate(sweeps));
  }
}
