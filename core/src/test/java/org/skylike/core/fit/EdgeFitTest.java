package org.skylike.core.fit;

import static java.util.Objects.requireNonNull;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.skylike.core.model.Spectrum.BB;
import static org.skylike.core.model.Spectrum.EB;
import static org.skylike.core.model.Spectrum.EE;
import static org.skylike.core.model.Spectrum.TE;
import static org.skylike.core.model.Spectrum.TT;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.MultivariateFunction;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.NoisySky;
import org.skylike.core.TestSky;
import org.skylike.core.Textbook;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.model.BandpowersModel;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.Spectrum;
import org.skylike.core.posterior.Marginal;
import org.skylike.core.posterior.Posterior;
import org.skylike.core.rounds.Round;
import org.skylike.core.signal.SignalModel;
import org.skylike.core.subset.SubsetKind;

/**
 * Bandpowers whose maximum lies on the edge of the possible skies. The reference maximises the
 * dense likelihood in coordinates in which that edge is a plain bound.
 */
class EdgeFitTest {
  private static final int NSIDE = 3;
  private static final int LMAX = 5 * NSIDE / 2;
  private static final String ON_EDGE = "on the edge of the spectra";

  /** D_ℓ is 1 in all power spectra, so EB_n may reach √(EE_n BB_n), and TE² is 0.64. */
  private static final CmbSpectra TEMPLATE =
      CmbSpectra.of(Map.of(TT, flat(1), EE, flat(1), BB, flat(1), TE, flat(0.8)));

  @ParameterizedTest
  @CsvSource({"ALL, 1, 1, false", "ALL, 1, 2, true", "ALL, 0, 1, true", "LOCAL, 0, 2, true"})
  void aSkyWithoutBModesGetsItsMaximumAndALimit(
      SubsetKind subset, double ee, int seed, boolean onEdge) {
    NoisySky sky = NoisySky.of(NSIDE, 0.1, "QU");
    CmbSpectra template = TEMPLATE.only(Spectrum.POLARIZATION);
    CmbSpectra truth = CmbSpectra.of(Map.of(EE, flat(ee)));
    FitProblem problem = problem(sky, truth, seed, template, subset, 1, EE, BB, EB);

    Round.Outcome outcome = TestSky.fit(problem);

    Estimate estimate = requireNonNull(outcome.progress().estimate());
    MultivariateFunction dense = dense(problem, sky);
    // EB = ab and BB = b² + c cover the possible skies, with EE = a² and c ≥ 0.
    double least =
        least(
            x -> dense.value(new double[] {x[0] * x[0], x[1] * x[1] + x[2], x[0] * x[1]}),
            new double[] {0, -0.5, 0},
            new double[] {3, 1.5, 0.5});
    double onBound =
        new BrentOptimizer(1e-6, 1e-6)
            .optimize(
                new MaxEval(200),
                new UnivariateObjectiveFunction(x -> dense.value(new double[] {x, 0, 0})),
                GoalType.MINIMIZE,
                new SearchInterval(0, 9))
            .getValue();
    Posterior posterior = requireNonNull(outcome.posterior());
    Marginal marginal = requireNonNull(posterior.marginals().get("BB_1"));
    assertThat(
        dense.value(estimate.point()) - least, closeTo(0, subset == SubsetKind.ALL ? 0.002 : 0.03));
    assertEquals(onEdge, warnings(problem, estimate).stream().anyMatch(w -> w.contains(ON_EDGE)));
    assertTrue(marginal.isLimit());
    assertThat(requireNonNull(marginal.bound()).deltaChiSquared(), closeTo(onBound - least, 0.2));
    assertThat(
        posterior.warnings(), hasItem(containsString("range of EB_1 shrinks to nothing as BB_1")));
  }

  @Test
  void aFixedTeIsAFloorUnderEe() {
    NoisySky sky = NoisySky.of(NSIDE, 0.1, "IQU");
    CmbSpectra truth = TEMPLATE.with(EE, flat(0.1)).with(TT, flat(0.15)).with(TE, flat(0.12));
    FitProblem problem = problem(sky, truth, 1, TEMPLATE, SubsetKind.ALL, 1, EE);

    Estimate estimate = requireNonNull(TestSky.fit(problem).progress().estimate());

    MultivariateFunction dense = dense(problem, sky);
    assertEquals(0.64, estimate.point()[0], 1e-12);
    assertThat(dense.value(estimate.point()), lessThan(dense.value(new double[] {0.641})));
    assertThat(warnings(problem, estimate), hasItem(containsString("EE_1 ended on its lower")));
  }

  @Test
  void twoBandsSlideAlongTheEdgeThatAFixedTeSetsToTtAndEe() {
    NoisySky sky = NoisySky.of(NSIDE, 0.1, "IQU");
    CmbSpectra truth = TEMPLATE.with(TT, flat(0.5)).with(EE, flat(0.2)).with(TE, flat(0.31));
    FitProblem problem = problem(sky, truth, 1, TEMPLATE, SubsetKind.ALL, 2, TT, EE);

    Estimate estimate = requireNonNull(TestSky.fit(problem).progress().estimate());

    MultivariateFunction dense = dense(problem, sky);
    double least =
        least(
            x -> dense.value(new double[] {x[0], x[1], 0.64 / x[0] + x[2], 0.64 / x[1] + x[3]}),
            new double[] {0.1, 0.1, 0, 0},
            new double[] {5, 5, 1, 1});
    assertThat(dense.value(estimate.point()) - least, closeTo(0, 0.002));
    assertThat(warnings(problem, estimate), hasItem(containsString(ON_EDGE)));
  }

  private static List<String> warnings(FitProblem problem, Estimate estimate) {
    return FitWarnings.of(problem, estimate, problem.observation().degreesOfFreedom(), List.of());
  }

  private static FitProblem problem(
      NoisySky sky,
      CmbSpectra truth,
      int seed,
      CmbSpectra template,
      SubsetKind subset,
      int bands,
      Spectrum... spectra) {
    int[] edges = bands == 1 ? new int[] {2, LMAX + 1} : new int[] {2, 5, LMAX + 1};
    BandpowersModel model = new BandpowersModel(template, edges, List.of(spectra));
    List<FreeParameter> free =
        model.parameters().stream()
            .map(p -> new FreeParameter(p.name(), p.standard(), p.min(), p.max()))
            .toList();
    Observation blank = sky.observation();
    Covariance drawn =
        new Covariance(
            blank
                .windows()
                .apply(
                    (a, b) ->
                        truth.get(
                            SignalModel.spectrumOf(
                                blank.layout().segment(a), blank.layout().segment(b)))),
            1);
    return new FitProblem(
        blank.withValues(Realizations.draw(blank, drawn, seed, 0)),
        new ParameterSpace(model, free, Map.of()),
        new FitSettings(subset, 400, 1, 1000),
        List.of());
  }

  /** −2 ln L, in which a huge variance marginalises the templates. */
  private static MultivariateFunction dense(FitProblem problem, NoisySky sky) {
    RealMatrix templates = Textbook.templates(problem.observation());
    RealMatrix loose = templates.multiply(templates.transpose()).scalarMultiply(1e5);
    RealVector map = Textbook.withoutTemplates(problem.observation());
    double[] start = problem.parameters().start();
    RealMatrix atStart = sky.covariance(problem.covariance(start));
    // M is linear in the bandpowers.
    List<RealMatrix> slopes = new ArrayList<>();
    for (int i = 0; i < start.length; i++) {
      double[] moved = start.clone();
      moved[i] += 0.5;
      slopes.add(sky.covariance(problem.covariance(moved)).subtract(atStart).scalarMultiply(2));
    }
    return point -> {
      RealMatrix matrix = atStart.add(loose);
      for (int i = 0; i < point.length; i++) {
        matrix = matrix.add(slopes.get(i).scalarMultiply(point[i] - start[i]));
      }
      CholeskyDecomposition cholesky = new CholeskyDecomposition(matrix, 1, 0);
      return map.dotProduct(cholesky.getSolver().solve(map))
          + IntStream.range(0, map.getDimension())
              .mapToDouble(i -> 2 * Math.log(cholesky.getLT().getEntry(i, i)))
              .sum();
    };
  }

  private static double least(MultivariateFunction function, double[] lower, double[] upper) {
    double[] start = new double[lower.length];
    Arrays.setAll(start, i -> lower[i] + 0.3 * (upper[i] - lower[i]));
    return new BOBYQAOptimizer(2 * start.length + 1, 0.1, 1e-5)
        .optimize(
            new MaxEval(2000),
            new ObjectiveFunction(function),
            GoalType.MINIMIZE,
            new InitialGuess(start),
            new SimpleBounds(lower, upper))
        .getValue();
  }

  private static double[] flat(double power) {
    return IntStream.rangeClosed(0, LMAX)
        .mapToDouble(l -> l < 2 ? 0 : power * 2 * Math.PI / (l * (l + 1)))
        .toArray();
  }
}
