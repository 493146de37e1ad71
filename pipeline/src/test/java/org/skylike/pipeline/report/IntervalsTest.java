package org.skylike.pipeline.report;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.endsWith;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.skylike.core.posterior.MadeUpPeak.NO_BOUND;
import static org.skylike.core.posterior.MadeUpPeak.covariance;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.model.LcdmModel;
import org.skylike.core.model.ModelParameter;
import org.skylike.core.model.SpectrumModel;
import org.skylike.schemas.FitState;

/** Tolerances are four sampling errors of 10,000 draws. */
class IntervalsTest {
  /** Of exp(−10 a). */
  private static final double LIMIT = Math.log(20) / 10;

  /** An amplitude, with a derived parameter that falls as it rises. */
  private static final class Dimming implements SpectrumModel {
    @Override
    public List<ModelParameter> parameters() {
      return List.of(new ModelParameter("a", 0, 0, NO_BOUND, true));
    }

    @Override
    public double[] spectrum(double[] values) {
      return MadeUpFit.flat(1000 * values[0]);
    }

    @Override
    public Map<String, Double> derived(double[] values) {
      return new TreeMap<>(Map.of("fixed", 7.0, "left", Math.exp(-values[0])));
    }
  }

  @TempDir private Path folder;

  @Test
  void aLimitPassesToADerivedParameterThatFollowsIt() throws IOException {
    List<FreeParameter> free = List.of(new FreeParameter("a", 0, 0, NO_BOUND));
    JsonNode result =
        resultOf(new MadeUpFit(new Dimming(), free, covariance(0, 0.1)).with(p -> 20 * p[0]));
    assertThat(result.at("/parameters/a/median").asDouble(), closeTo(Math.log(2) / 10, 0.004));
    assertThat(result.at("/parameters/a/limit/side").asText(), is("upper"));
    assertThat(result.at("/parameters/a/limit/value").asDouble(), closeTo(LIMIT, 0.018));
    assertThat(result.at("/parameters/a/bound/delta_chi2").asDouble(1), is(0.0));
    assertThat(result.at("/derived/left/limit/side").asText(), is("lower"));
    assertThat(result.at("/derived/left/limit/value").asDouble(), closeTo(Math.exp(-LIMIT), 0.014));
    assertThat(result.at("/derived/fixed/median").isNull(), is(true));
    assertThat(result.at("/posterior/error").asDouble(), is(0.05));
    assertThat(ranges(), contains("a 0.0 N", "left N 1.0"));
  }

  @Test
  void theEndOfAModelsRangeIsNoLimit() throws IOException {
    JsonNode result = resultOf(hubble(76));
    JsonNode h0 = result.at("/parameters/H0");
    assertThat(h0.path("limit").isNull(), is(true));
    assertThat(h0.at("/interval_95/1").asDouble(), lessThan(76.0));
    assertThat(h0.at("/bound/of_model").asBoolean(), is(true));
    assertThat(result.at("/derived/Omega_m/limit").isNull(), is(true));
    assertThat(result.at("/posterior/kind").asText(), is("gaussian"));
    assertThat(result.at("/posterior/error").isNull(), is(true));
    assertThat(ranges().subList(0, 2), contains("H0 N N", "Omega_m N N"));
  }

  @Test
  void aBoundThatTheUserSetIsOne() throws IOException {
    JsonNode h0 = resultOf(hubble(75.5)).at("/parameters/H0");
    assertThat(h0.at("/limit/side").asText(), is("lower"));
    assertThat(h0.at("/bound/delta_chi2").asDouble(), closeTo(0.25, 1e-6));
    assertThat(ranges().get(0), is("H0 N 75.5"));
  }

  @Test
  void theReleaseTableHasTheLimitAndBlanksForAnEarlierRelease() {
    FitState state = MadeUpFit.ofNothing().state();
    FitState earlier = FitState.newBuilder(state).setPosterior(null).build();
    List<String> lines = ReleaseTable.csv(List.of(state, earlier)).lines().toList();
    assertThat(
        lines.get(0),
        endsWith(
            "message,values,posterior,posterior_error,a_median,a_lower_68,a_upper_68,a_lower_95,"
                + "a_upper_95,a_limit,a_delta_chi2"));
    List<String> cells = List.of(lines.get(1).split(",", -1));
    assertThat(cells.subList(10, 12), contains("calibrated", "0.05"));
    assertThat(Double.parseDouble(cells.get(16)), closeTo(LIMIT, 0.018));
    assertThat(cells.subList(17, 19), contains("upper", "0.0"));
    assertThat(lines.get(2), endsWith(",608" + ",".repeat(9)));
  }

  private static MadeUpFit hubble(double max) {
    List<FreeParameter> free = List.of(new FreeParameter("H0", 75, 60, max));
    return new MadeUpFit(new LcdmModel(MadeUpFit.LMAX), free, covariance(0, 1));
  }

  private JsonNode resultOf(MadeUpFit made) throws IOException {
    return new ObjectMapper().readTree(made.write(folder).resolve("result.json").toFile());
  }

  private List<String> ranges() throws IOException {
    return Files.readAllLines(folder.resolve("chain.ranges"));
  }
}
