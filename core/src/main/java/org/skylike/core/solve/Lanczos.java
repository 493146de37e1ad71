package org.skylike.core.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.skylike.core.random.RandomStreams;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.subset.LocalFactor;
import org.skylike.core.subset.TriangularFactor;

/**
 * What the scalars of conjugate gradients tell besides χ². With P = GᵀG, and Π the projector that
 * removes G T,
 *
 * <pre>ln|M| + ln|TᵀM⁻¹T| = −2 ln|G| + ln|TᵀP T| + tr ln(Π G M Gᵀ Π)</pre>
 *
 * holds for any G, here the rounded one. Conjugate gradients on the map G⁻¹v are Lanczos steps on
 * that last matrix from Π v, and over vectors v of random signs, vᵀ ln(…) v averages to the trace.
 *
 * @param signal S_ℓ in µK²
 */
record Lanczos(
    BatchSolver solver,
    ProjectedPreconditioner<LocalFactor> preconditioner,
    SpectrumMatrix signal,
    int maxIterations) {
  /** About how far apart a probe's bounds end. */
  private static final double WIDTH = 0.01;

  /**
   * The log-determinant according to each of some probes. A probe depends on the seed and its
   * number alone, so all points and models of one mask share them.
   *
   * @throws org.skylike.core.NotConvergedException if the bounds of a probe do not close
   */
  List<Bracket> logDeterminants(long seed, int probes) {
    TriangularFactor factor = new TriangularFactor(preconditioner.plain());
    double offset = preconditioner.templateLogDeterminant() - 2 * factor.logDeterminant();
    int width = solver.lanes().width();
    List<Bracket> brackets = new ArrayList<>();
    while (brackets.size() < probes) {
      int count = Math.min(width, probes - brackets.size());
      Quadrature[] lanes = lanes(WIDTH);
      solver.run(
          batch -> {
            fillWithSigns(batch, seed, brackets.size(), count);
            factor.solveInPlace(batch, width);
          },
          signal,
          preconditioner,
          lanes);
      Arrays.stream(lanes, 0, count).forEach(lane -> brackets.add(lane.bracket(offset)));
    }
    return brackets;
  }

  /** χ² of a map after each iteration, far past the point at which a fit would stop. */
  double[] chiSquaredByIteration(double[] map) {
    Quadrature[] lanes = lanes(WIDTH * WIDTH * WIDTH);
    solver.run(
        batch -> Arrays.setAll(batch, at -> at % lanes.length == 0 ? map[at / lanes.length] : 0),
        signal,
        preconditioner,
        lanes);
    return lanes[0].inverseFormByStep();
  }

  private Quadrature[] lanes(double width) {
    Quadrature[] lanes = new Quadrature[solver.lanes().width()];
    Arrays.setAll(lanes, lane -> new Quadrature(width, maxIterations));
    return lanes;
  }

  private void fillWithSigns(double[] batch, long seed, int first, int count) {
    Arrays.fill(batch, 0);
    for (int lane = 0; lane < count; lane++) {
      UniformRandomProvider signs = RandomStreams.of(seed, "probe", first + lane);
      for (int at = lane; at < batch.length; at += solver.lanes().width()) {
        batch[at] = signs.nextLong() < 0 ? -1 : 1;
      }
    }
  }
}
