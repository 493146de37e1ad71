package org.skylike.transforms;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.metrics.MetricNameFilter;
import org.apache.beam.sdk.metrics.MetricResult;
import org.apache.beam.sdk.metrics.MetricsFilter;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.PCollection;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.skylike.core.TestSky;
import org.skylike.core.Textbook;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.subset.DenseSubsetDeterminant;
import org.skylike.core.subset.LocalDeterminant;
import org.skylike.core.subset.SubsetGroups;
import org.skylike.core.subset.SubsetKind;
import org.skylike.schemas.Calibration;
import org.skylike.schemas.Determinant;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Plan;
import org.skylike.schemas.RoundKind;
import org.skylike.schemas.RoundResult;
import org.skylike.schemas.Run;

/** One calibrating round through the four transforms, for each geometry, in a single job. */
class OneRoundTest {
  private static final Observation SKY = TestSky.cut(8, 10);
  static final List<SubsetKind> SUBSETS =
      List.of(SubsetKind.LOCAL, SubsetKind.GREAT_CIRCLES, SubsetKind.RANDOM);
  private static final int REALIZATIONS = 400;
  private static final int ON_GRID = 103;
  private static final ProblemLoader LOADER = OneRoundTest::load;
  private static final Map<String, RoundResult> RESULTS = new ConcurrentHashMap<>();

  private static PipelineResult job;

  @BeforeAll
  static void runRound() {
    Pipeline pipeline = Pipeline.create();
    List<FitState> plans = SUBSETS.stream().map(OneRoundTest::calibrating).toList();
    PCollection<FitState> states =
        pipeline.apply(Create.of(plans).withCoder(Records.coder(FitState.class)));
    states
        .apply(
            CalibrateLikelihood.using(
                LOADER,
                states
                    .apply(GenerateRealizations.using(LOADER))
                    .apply(SolveChiSquaredGrid.using(LOADER)),
                states.apply(ComputeDeterminants.using(LOADER))))
        .apply(ParDo.of(new KeepFn()));
    job = pipeline.run();
    job.waitUntilFinish();
  }

  @ParameterizedTest
  @FieldSource("SUBSETS")
  void simulatedAlphaIsTheExactRatioOfSlopes(SubsetKind subset) {
    Calibration calibration = RESULTS.get(subset.name()).getState().getCalibration();
    double ratio =
        slope(a -> TestSky.exact(SKY, TestSky.covariance(SKY, a)).logDeterminant())
            / slope(a -> subsetLogDeterminant(subset, TestSky.covariance(SKY, a)));
    assertThat(calibration.getAlphas(), hasSize(REALIZATIONS));
    assertThat(calibration.getAlphaError(), lessThan(0.01 * ratio));
    assertThat(calibration.getAlpha(), closeTo(ratio, 3 * calibration.getAlphaError()));
  }

  @Test
  void eachPointGetsOneDeterminantHoweverManyMapsThereAre() {
    int runs = SUBSETS.size();
    // The centre and one point beside it.
    assertThat(count(FitMetrics.DETERMINANTS), is(2L * runs));
    assertThat(count(FitMetrics.SOLVES), is((1L + REALIZATIONS + 1 + ON_GRID) * runs));
    for (RoundResult result : RESULTS.values()) {
      assertThat(
          result.getDeterminants().stream().map(Determinant::getAt).distinct().count(), is(2L));
    }
  }

  private static FitProblem load(Run run) {
    FitSettings settings = new FitSettings(SubsetKind.valueOf(run.getId()), REALIZATIONS, 1, 100);
    return TestSky.problem(SKY, settings, TestSky.AMPLITUDE);
  }

  private static FitState calibrating(SubsetKind subset) {
    Run run = Run.newBuilder().setId(subset.name()).setSpecification(subset.key()).build();
    List<Double> centre = List.of(1.0);
    return FitState.newBuilder(FitStates.start(run, LOADER))
        .setPlan(
            new Plan(
                RoundKind.CALIBRATE, centre, centre, List.of(List.of(0.1)), REALIZATIONS, ON_GRID))
        .build();
  }

  private static double subsetLogDeterminant(SubsetKind subset, Covariance point) {
    if (subset == SubsetKind.LOCAL) {
      return new LocalDeterminant(SKY, SubsetGroups.standard(SKY.layout()), Lanes.best())
          .logDeterminants(List.of(point))[0];
    }
    int[] values =
        subset == SubsetKind.RANDOM
            ? DenseSubsetDeterminant.random(SKY, 1).values()
            : DenseSubsetDeterminant.greatCircles(SKY).values();
    return Textbook.logDeterminant(Textbook.covariance(SKY, point).getSubMatrix(values, values));
  }

  private static double slope(DoubleUnaryOperator ofAmplitude) {
    return (ofAmplitude.applyAsDouble(1.001) - ofAmplitude.applyAsDouble(0.999)) / 0.002;
  }

  private static long count(FitMetrics metric) {
    MetricsFilter filter =
        MetricsFilter.builder()
            .addNameFilter(MetricNameFilter.named(FitMetrics.NAMESPACE, metric.metricName()))
            .build();
    long sum = 0;
    for (MetricResult<Long> counter : job.metrics().queryMetrics(filter).getCounters()) {
      sum += counter.getCommitted();
    }
    return sum;
  }

  static final class KeepFn extends DoFn<RoundResult, Void> {
    private static final long serialVersionUID = 1;

    @ProcessElement
    public void process(@Element RoundResult result) {
      RESULTS.put(result.getState().getRun().getId(), result);
    }
  }
}
