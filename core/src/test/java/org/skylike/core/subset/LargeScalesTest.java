package org.skylike.core.subset;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Stokes;
import org.skylike.core.likelihood.LanczosLikelihood;
import org.skylike.core.likelihood.LogLikelihood;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.signal.Windows;
import org.skylike.core.solve.GradientSolver;
import org.skylike.core.solve.MemoryPlan;
import org.skylike.core.solve.Solution;
import org.skylike.core.solve.SolveRequest;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

/** A bump at low ℓ that is faint in each pixel. */
class LargeScalesTest {
  private static final int LMAX = 24;
  private static final Healpix GRID = new Healpix(32);

  private static final SpectrumMatrix SIGNAL = signal();

  /** The cut parts the modes of each ℓ, which would otherwise cost one iteration together. */
  @Test
  void theBumpCostsFewerIterations() {
    Observation sky = sky(PixelSet.where(GRID, p -> Math.abs(GRID.cosTheta(GRID.ringOf(p))) > 0.3));
    int[] both = {0, 1};
    assertThat(LargeScales.of(sky, both, SIGNAL).isPresent(), is(true));
    assertThat(LargeScales.of(sky, both, SIGNAL.times(1e-3)).isPresent(), is(false));
    GradientSolver solver = solver(sky);
    Covariance bump = Covariance.of(SIGNAL);
    List<Solution> solutions =
        Stream.of(bump, Covariance.of(SIGNAL.times(1e-3)))
            .map(anchor -> solver.solve(SolveRequest.ofData(List.of(bump), anchor)).get(0).get(0))
            .toList();
    assertThat(solutions.get(0).chiSquared(), closeTo(solutions.get(1).chiSquared(), 0.01));
    assertThat(solutions.get(0).iterations(), lessThan(3 * solutions.get(1).iterations() / 4));
  }

  /** On the whole sky with even noise each mode adds ln(1 + S/N), to the grid's quadrature. */
  @Test
  void probesStillGiveTheDeterminant() {
    double expected = 0;
    double squares = 0;
    for (int l = 2; l <= LMAX; l++) {
      double ofMode = Math.log1p(SIGNAL.get(0, 0)[l] / GRID.pixelArea());
      expected += (2 * l + 1) * ofMode;
      squares += (2 * l + 1) * ofMode * ofMode;
    }
    GradientSolver solver = solver(sky(PixelSet.fullSky(GRID)));
    LogLikelihood probed = new LanczosLikelihood(solver, solver, 16).with(0, Covariance.of(SIGNAL));
    double withoutPreconditioner = Math.sqrt(2 * squares / 16);
    assertThat(probed.error(), lessThan(withoutPreconditioner / 2));
    assertThat(probed.logDeterminant(), closeTo(expected, 4 * probed.error() + 0.05));
  }

  private static GradientSolver solver(Observation sky) {
    SubsetGroups groups = SubsetGroups.forDepth(sky, List.of(SIGNAL));
    return new GradientSolver(sky, groups, MemoryPlan.of(sky, groups, Lanes.best()), 1, 200);
  }

  private static Observation sky(PixelSet pixels) {
    DataLayout layout = new DataLayout(List.of(Map.of(Stokes.Q, pixels, Stokes.U, pixels)));
    double[] ones = new double[layout.size()];
    Arrays.fill(ones, 1);
    double[] window = Arrays.copyOf(ones, 3 * LMAX);
    Observation blank =
        new Observation(
            layout,
            ones,
            NoiseModel.independent(ones),
            new Windows(List.of(window, window)),
            Templates.none());
    return blank.withValues(Realizations.draw(blank, Covariance.of(signal()), 1, 0));
  }

  private static SpectrumMatrix signal() {
    double[] bump = new double[3 * LMAX];
    Arrays.setAll(bump, l -> l < 2 || l > LMAX ? 0 : 800 * GRID.pixelArea() / (l * l * l));
    return SpectrumMatrix.diagonal(List.of(bump, new double[bump.length]));
  }
}
