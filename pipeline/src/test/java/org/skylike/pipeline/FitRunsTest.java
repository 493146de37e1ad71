package org.skylike.pipeline;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.nullValue;
import static org.hamcrest.Matchers.startsWith;
import static org.skylike.core.TestSky.AMPLITUDE;
import static org.skylike.core.TestSky.TILT;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.skylike.core.BadInputException;
import org.skylike.core.TestSky;
import org.skylike.core.Textbook;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.subset.SubsetKind;
import org.skylike.schemas.Failure;
import org.skylike.schemas.FailureKind;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Run;
import org.skylike.schemas.Surface;
import org.skylike.transforms.Records;

/** Whole fits against dense likelihoods, all in one job, with the DirectRunner's checks on. */
class FitRunsTest {
  private static final Observation SKY = TestSky.cut(8, 10);
  private static final FitSettings MANY = new FitSettings(SubsetKind.LOCAL, 400, 1, 100);
  private static final FitSettings FEW =
      new FitSettings(SubsetKind.LOCAL, 23, 1, 100).maximumOnly(1);
  private static final Map<String, FitState> STATES = new ConcurrentHashMap<>();

  enum Case {
    PLAIN(MANY, SKY, AMPLITUDE, TILT),
    GREAT_CIRCLES(new FitSettings(SubsetKind.GREAT_CIRCLES, 100, 1, 100), SKY, AMPLITUDE),
    RANDOM(new FitSettings(SubsetKind.RANDOM, 100, 1, 100).maximumOnly(1), SKY, AMPLITUDE, TILT),
    PRIOR(FEW, SKY, new FreeParameter("amplitude", 1, 0, 10, 1.5, 0.05), TILT),
    NEAR_START(FEW, SKY, AMPLITUDE, TILT),
    HIGH_START(FEW, SKY, from(AMPLITUDE, 1000), from(TILT, 2)),
    LOW_START(FEW, SKY, from(AMPLITUDE, 1e-3), from(TILT, -2)),
    ZERO_START(FEW, SKY, from(AMPLITUDE, 0), TILT),
    BOUND(FEW, SKY, new FreeParameter("amplitude", 0.1, 0, 0.6), TILT),
    NOISE_ONLY(FEW, TestSky.cut(8, 3000), AMPLITUDE),
    NO_SIGNAL(FEW, SKY.withValues(new double[SKY.size()]), AMPLITUDE, TILT),
    WRONG_NOISE(FEW, SKY.withValues(TestSky.cut(8, 20).values()), AMPLITUDE),
    FEW_ITERATIONS(new FitSettings(SubsetKind.LOCAL, 7, 1, 1), SKY, AMPLITUDE),
    UNREADABLE(FEW, SKY, AMPLITUDE);

    @SuppressWarnings("ImmutableEnumChecker")
    final FitProblem problem;

    Case(FitSettings settings, Observation sky, FreeParameter... free) {
      problem = TestSky.problem(sky, settings, free);
    }

    FitState state() {
      return STATES.get(name());
    }

    double[] maximum() {
      assertThat(state().getFailure(), nullValue());
      return Records.array(state().getMaximum().getPoint());
    }

    double sigma(int index) {
      return state().getMaximum().getSigma().get(index);
    }
  }

  @BeforeAll
  static void fitAll() {
    List<Run> runs =
        Arrays.stream(Case.values())
            .map(c -> Run.newBuilder().setId(c.name()).setSpecification("test " + c).build())
            .toList();
    Pipeline pipeline = Pipeline.create();
    pipeline
        .apply(Create.of(runs).withCoder(Records.coder(Run.class)))
        .apply(FitRuns.from(FitRunsTest::load))
        .apply(ParDo.of(new KeepFn()));
    pipeline.run().waitUntilFinish();
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "GREAT_CIRCLES", "RANDOM", "PRIOR"})
  void findsTheMaximumOfTheDenseLikelihood(Case fit) {
    double[] maximum = fit.maximum();
    double[] slope = new double[maximum.length];
    Arrays.setAll(slope, i -> exactSlope(fit, i));
    for (int i = 0; i < maximum.length; i++) {
      double[] covariance = Records.array(fit.state().getMaximum().getCovariance().get(i));
      double newtonStep = MathArrays.linearCombination(covariance, slope) / 2;
      double monteCarlo = fit.state().getMaximum().getMonteCarloError().get(i);
      assertThat(newtonStep, closeTo(0, 3 * monteCarlo + 0.02 * fit.sigma(i)));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"PLAIN", "PRIOR"})
  void errorsAreThoseOfTheDenseFisherMatrix(Case fit) {
    double[] maximum = fit.maximum();
    double[] signal = fit.problem.sky(maximum).get(0, 0);
    double[] byTilt = new double[signal.length];
    Arrays.setAll(byTilt, l -> l < 2 ? 0 : signal[l] * Math.log(l / 10.0));
    RealMatrix inverse = Textbook.projectedInverse(SKY, fit.problem.covariance(maximum));
    List<RealMatrix> terms =
        Stream.of(MathArrays.scale(1 / maximum[0], signal), byTilt)
            .map(slope -> inverse.multiply(Textbook.signalCovariance(SKY.layout().pixels(), slope)))
            .toList();
    RealMatrix fisher = MatrixUtils.createRealMatrix(2, 2);
    for (int i = 0; i < 2; i++) {
      for (int j = 0; j < 2; j++) {
        fisher.setEntry(i, j, terms.get(i).multiply(terms.get(j)).getTrace() / 2);
      }
      fisher.addToEntry(i, i, Math.pow(fit.problem.parameters().free().get(i).priorSigma(), -2));
    }
    double uncertainty = fit.state().getMaximum().getSigmaRelativeError();
    assertThat(uncertainty, lessThan(0.03));
    for (int i = 0; i < 2; i++) {
      double sigma = Math.sqrt(Textbook.inverse(fisher).getEntry(i, i));
      assertThat(fit.sigma(i), closeTo(sigma, 3 * uncertainty * sigma));
    }
  }

  @Test
  void theSurfaceFollowsTheDenseLikelihoodInsideItsContours() {
    Surface surface = Case.PLAIN.state().getSurface();
    double peak = TestSky.exactDeviance(Case.PLAIN.problem, Case.PLAIN.maximum());
    int compared = 0;
    for (int i = 0; i < surface.getNodes().size(); i += 2) {
      if (surface.getDelta().get(i) < 6.2) {
        double[] node = Records.array(surface.getNodes().get(i));
        double exact = TestSky.exactDeviance(Case.PLAIN.problem, node) - peak;
        // At 2.5σ, three Monte Carlo errors of the slope are 3 · 2 · 2.5 / √400.
        assertThat(surface.getDelta().get(i), closeTo(exact, 0.75));
        compared++;
      }
    }
    assertThat(compared, greaterThan(20));
    assertThat(Case.PLAIN.state().getWarnings(), empty());
  }

  @ParameterizedTest
  @EnumSource(names = {"HIGH_START", "LOW_START", "ZERO_START"})
  void theStartDoesNotMatter(Case fit) {
    for (int i = 0; i < 2; i++) {
      assertThat(fit.maximum()[i], closeTo(Case.NEAR_START.maximum()[i], 0.04 * fit.sigma(i)));
    }
  }

  @Test
  void aParameterOnItsBoundIsNamedAndTheOthersStillFit() {
    assertThat(Case.BOUND.maximum()[0], is(0.6));
    assertThat(
        Case.BOUND.state().getWarnings(), hasItem(startsWith("amplitude ended on its upper")));
    assertThat(exactSlope(Case.BOUND, 1) * Case.BOUND.sigma(1) / 2, closeTo(0, 3 / Math.sqrt(23)));
  }

  @Test
  void noiseAloneGivesALimit() {
    assertThat(Case.NOISE_ONLY.state().getWarnings(), not(hasItem(containsString("constrain"))));
    assertThat(
        Case.NOISE_ONLY.state().getWarnings(), hasItem(startsWith("amplitude ended on its lower")));
  }

  @Test
  void anUnconstrainedParameterIsNamed() {
    assertThat(Case.NO_SIGNAL.maximum()[0], is(0.0));
    assertThat(Case.NO_SIGNAL.sigma(1), is(Double.POSITIVE_INFINITY));
    assertThat(Case.NO_SIGNAL.state().getWarnings(), hasItem(containsString("constrain tilt")));
  }

  @Test
  void aPoorChiSquaredGetsAWarning() {
    assertThat(Case.WRONG_NOISE.state().getWarnings(), hasItem(containsString("power above lmax")));
  }

  @Test
  void aRunThatFailsSaysWhyAndHasNoMaximum() {
    assertThat(Case.FEW_ITERATIONS.state().getFailure().getKind(), is(FailureKind.NOT_CONVERGED));
    assertThat(Case.FEW_ITERATIONS.state().getMaximum(), nullValue());
    assertThat(
        Case.UNREADABLE.state().getFailure(), is(new Failure(FailureKind.BAD_INPUT, "no map")));
  }

  private static FitProblem load(Run run) {
    if (Case.valueOf(run.getId()) == Case.UNREADABLE) {
      throw new BadInputException("no map");
    }
    return Case.valueOf(run.getId()).problem;
  }

  private static double exactSlope(Case fit, int index) {
    double[] ahead = fit.maximum();
    double[] behind = fit.maximum();
    ahead[index] += 1e-4;
    behind[index] -= 1e-4;
    return (TestSky.exactDeviance(fit.problem, ahead) - TestSky.exactDeviance(fit.problem, behind))
        / 2e-4;
  }

  private static FreeParameter from(FreeParameter parameter, double start) {
    return new FreeParameter(parameter.name(), start, parameter.min(), parameter.max());
  }

  static final class KeepFn extends DoFn<FitState, Void> {
    private static final long serialVersionUID = 1;

    @ProcessElement
    public void process(@Element FitState state) {
      STATES.put(state.getRun().getId(), state);
    }
  }
}
