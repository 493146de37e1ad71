package org.skylike.core.fit;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skylike.core.TestSky;
import org.skylike.core.linalg.Matrices;

class StencilTest {
  private static final RealMatrix FISHER = Matrices.of(new double[][] {{400, 150}, {150, 100}});

  /** An amplitude of 0 is the edge of the model. */
  @ParameterizedTest
  @ValueSource(doubles = {1, 0.001, 0})
  void differentiatesAPlaneExactlyWithoutLeavingTheModel(double amplitude) {
    FitProblem problem =
        TestSky.problem(TestSky.cut(2, 10), FitSettings.DEFAULT, TestSky.AMPLITUDE, TestSky.TILT);
    Domain domain = new Domain(problem.parameters());
    double[] centre = {amplitude, 0.5};
    Stencil stencil = new Stencil(domain, centre, domain.axes(FISHER, centre));
    assertThat(stencil.points().stream().allMatch(domain::contains), is(true));
    double[] values = stencil.points().stream().mapToDouble(p -> 3 * p[0] - 2 * p[1] + 5).toArray();
    assertArrayEquals(new double[] {3, -2}, stencil.gradient(values).toArray(), 1e-9);
  }
}
