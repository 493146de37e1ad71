package org.skylike.pipeline.report;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.skylike.core.posterior.MadeUpPeak.NO_BOUND;
import static org.skylike.core.posterior.MadeUpPeak.covariance;
import static org.skylike.core.posterior.MadeUpPeak.unbounded;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.model.LcdmModel;
import org.skylike.core.posterior.BestFit;
import org.skylike.pipeline.run.RunFile;
import org.skylike.schemas.Failure;
import org.skylike.schemas.FailureKind;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Surface;
import org.skylike.transforms.FitStates;

class ResultFilesTest {
  private static final FreeParameter OMEGA_B = new FreeParameter("omega_b", 0.022, 0.0195, 0.0255);
  private static final FreeParameter H0 = new FreeParameter("H0", 70, 60, 76);

  @TempDir private Path folder;

  /** Ω_b = ω_b / h², so its relative variance is that of ω_b − 2 H₀. */
  @Test
  void derivedParametersHavePropagatedErrorsAndJoinTheChain() throws IOException {
    lcdm(covariance(0.5, 0.00022, 0.7), OMEGA_B, H0).write(folder);
    double value = 0.022 / 0.49;
    double sigma = value * 0.01 * Math.sqrt(1 + 4 - 4 * 0.5);
    JsonNode derived = result().path("derived").path("Omega_b");
    assertThat(derived.path("value").asDouble(), closeTo(value, 1e-12));
    assertThat(derived.path("sigma").asDouble(), closeTo(sigma, 1e-6 * sigma));
    assertThat(derived.path("mc_error").asDouble(), closeTo(sigma / 5, 1e-6 * sigma));

    assertThat(
        lines("chain.paramnames").stream().map(line -> line.split("\t", -1)[0]).toList(),
        contains("omega_b", "H0", "Omega_m*", "Omega_b*", "Omega_Lambda*"));
    assertThat(lines("chain.ranges"), hasItem("H0 N N"));
    assertThat(lines("chain.ranges"), hasItem("Omega_m N N"));
    assertThat(lines("chain.txt").get(1), is("# Samples of the Gaussian approximation."));
    List<double[]> rows = numbers("chain.txt");
    assertThat(rows.size(), is(result().path("chain").path("samples").asInt()));
    for (double[] row : rows) {
      double x = (row[2] - 0.022) / 0.00022;
      double y = (row[3] - 70) / 0.7;
      assertThat(row[0], is(1.0));
      assertThat(row[1], closeTo((x * x - x * y + y * y) / 1.5, 1e-3));
      assertThat(row[5], closeTo(row[2] * 1e4 / (row[3] * row[3]), 1e-3 * sigma));
    }
    double variance = StatUtils.variance(rows.stream().mapToDouble(row -> row[5]).toArray());
    assertThat(Math.sqrt(variance), closeTo(sigma, 0.03 * sigma));
    assertThat(lines("chain.covmat").get(0), is("# omega_b H0"));
    assertThat(numbers("chain.covmat").get(1)[0], closeTo(0.5 * 0.00022 * 0.7, 1e-18));
  }

  @Test
  void aPriorTakesNoPartInTheMonteCarloError() {
    BestFit fit = MadeUpFit.of(covariance(0, 0.6), new FreeParameter("a", 1, 0, 2, 1, 1)).fit;
    double fisher = 1 / 0.36 - 1;
    assertThat(
        2 * Math.sqrt(fit.scatterOfMean(25)[0][0]),
        closeTo(2 * 0.36 * Math.sqrt(fisher / 25), 1e-12));
  }

  @Test
  void whatDependsOnAnUnconstrainedParameterHasNoErrorAndNoColumn() throws IOException {
    FreeParameter cold = new FreeParameter("omega_cdm", 0.14, 0.1, 0.14);
    lcdm(new double[][] {{NO_BOUND, 0}, {0, 1}}, cold, H0).write(folder);
    assertThat(result().path("derived").path("Omega_m").path("sigma").isNull(), is(true));
    assertThat(lines("chain.txt").get(0), is("# weight minuslogpost H0 Omega_b"));
    assertThat(lines("chain.covmat"), contains("# H0", "1.0"));
  }

  @Test
  void thereIsNoChainIfNothingIsConstrained() throws IOException {
    MadeUpFit.of(covariance(0, NO_BOUND), unbounded("a", 1)).write(folder);
    assertThat(result().path("chain").path("kind").asText(), is("none"));
    assertThat(
        List.of(folder.toFile().list()),
        containsInAnyOrder(
            "result.json",
            "state-final.avro",
            "surface.csv",
            "spectrum.csv",
            "wiener.fits",
            "report.html",
            "_SUCCESS"));
  }

  @Test
  void aFailedFitHasOnlyItsReasonAndItsReport() throws IOException {
    MadeUpFit made = MadeUpFit.of(covariance(0, 1), unbounded("a", 1));
    made.write(FitStates.failed(made.state(), new Failure(FailureKind.NOT_CONVERGED, "x")), folder);
    assertThat(List.of(folder.toFile().list()), containsInAnyOrder("result.json", "report.html"));
    assertThat(result().has("parameters"), is(false));
  }

  @Test
  void theSameFitGivesTheSameChain() throws IOException {
    MadeUpFit made = MadeUpFit.of(covariance(0, 1), new FreeParameter("a", 1, 1.0 / 3, 2));
    Path first = made.write(folder.resolve("first")).resolve("chain.txt");
    assertThat(Files.mismatch(first, made.write(folder).resolve("chain.txt")), is(-1L));
    assertThat(
        numbers("chain.txt").stream().map(row -> row[2] < 1.0 / 3 || row[2] > 2).toList(),
        not(hasItem(true)));
  }

  @Test
  void namesStayDistinctWordsForGetDist() throws IOException {
    MadeUpFit.of(covariance(0, 1, 1), unbounded("a*", 1), unbounded("a#", 1)).write(folder);
    assertThat(lines("chain.paramnames"), contains("a_\t\\mathrm{a\\_}", "a__\t\\mathrm{a\\_\\_}"));
  }

  @Test
  void theChainHasTheRunFilesNamesAndLabels() throws IOException {
    MadeUpFit made = lcdm(covariance(0.5, 0.00022, 0.7), OMEGA_B, H0);
    FitState state = made.state();
    state
        .getRun()
        .setSpecification(
            RunFile.fromJson(
                    "params: {ombh2: {ref: 0.022}, H0: {ref: 70, latex: '$H\\!_0$'}, omegam: {latex: \\mu}}")
                .toJson());
    made.write(state, folder);
    assertThat(
        lines("chain.paramnames").subList(0, 3),
        contains("ombh2\t\\Omega_\\mathrm{b} h^2", "H0\tH_0", "omegam*\t\\mu"));
    assertThat(lines("chain.covmat").get(0), is("# ombh2 H0"));
    assertThat(result().at("/parameters/omega_b/alias").asText(), is("ombh2"));
    assertThat(result().at("/derived/Omega_m/alias").asText(), is("omegam"));
    assertThat(result().at("/parameters/H0").has("alias"), is(false));
  }

  @Test
  void namesStayTextInCsv() {
    List<String> names = List.of("Ω_m", "=1+1", "-x", "@a", "\t=b", "1e3", "a,\"b\"\n", "delta");
    assertThat(
        SurfaceCsv.of(new Surface(names, List.of(), List.of(), false)),
        is(
            "Ω_m,\"'=1+1\",\"'-x\",\"'@a\",\"'\t=b\",\"'1e3\",\"a,\"\"b\"\"\n\",delta_parameter,"
                + "delta\n"));
  }

  private static MadeUpFit lcdm(double[][] covariance, FreeParameter... free) {
    return new MadeUpFit(new LcdmModel(MadeUpFit.LMAX), List.of(free), covariance);
  }

  private JsonNode result() throws IOException {
    return new ObjectMapper().readTree(folder.resolve("result.json").toFile());
  }

  private List<String> lines(String name) throws IOException {
    return Files.readAllLines(folder.resolve(name));
  }

  private List<double[]> numbers(String name) throws IOException {
    return lines(name).stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> Arrays.stream(line.split(" ", -1)).mapToDouble(Double::parseDouble).toArray())
        .toList();
  }
}
