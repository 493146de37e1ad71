package org.skylike.runners.cli;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.TestSky;
import org.skylike.core.data.Observation;
import org.skylike.core.io.MapWriter;
import org.skylike.core.io.Ordering;
import org.skylike.pipeline.files.AvroFiles;
import org.skylike.pipeline.files.Folder;
import org.skylike.schemas.Run;

class FitCommandsTest {
  private static final Observation SKY = TestSky.cut(8, 10);

  @TempDir Path folder;

  @Test
  void theDemoFindsItsTruthAndWritesEveryFile() throws IOException {
    Path output = folder.resolve("demo");
    Outcome demo = Outcome.of("demo", "--output", output.toString());
    assertThat(demo.err(), demo.status(), is(0));
    assertThat(demo.err(), not(containsString("warning")));
    assertThat(demo.out(), containsString("truth"));
    JsonNode result = result(output);
    DemoSky.TRUTH.forEach(
        (name, truth) -> {
          JsonNode parameter = result.path("parameters").path(name);
          assertThat(
              parameter.path("value").asDouble(),
              closeTo(truth, 3 * parameter.path("sigma").asDouble()));
        });
    assertThat(result.at("/solver/kernels").asText(), startsWith("vector-"));
    assertThat(
        result.at("/alpha/realizations").size(),
        is(result.at("/monte_carlo/realizations").asInt()));
    assertThat(result.at("/monte_carlo/control_variate").asBoolean(), is(true));
    for (JsonNode parameter : result.path("parameters")) {
      assertThat(
          parameter.path("mc_error").asDouble() / parameter.path("sigma").asDouble(),
          both(greaterThan(0.0)).and(lessThan(0.1)));
    }
    assertThat(
        Files.readAllLines(output.resolve("surface.csv")).get(0), is("amplitude,tilt,delta"));
    assertThat(Files.exists(output.resolve("solves-01.avro")), is(true));
    assertThat(Files.exists(output.resolve("_SUCCESS")), is(true));
  }

  @Test
  void theUnitOfTheMapDoesNotChangeTheFit() throws IOException {
    JsonNode micro = fit(runFile(SKY, "uK", 1), "--set", "method.subset=great-circles");
    for (Map.Entry<String, Double> unit : Map.of("mK", 1e-3, "K", 1e-6).entrySet()) {
      Path run = runFile(SKY, unit.getKey(), unit.getValue());
      assertSameFit(micro, fit(run, "--set", "method.subset=great-circles"), 1e-7);
    }
  }

  /** The map is large enough for every stage to be cut into several chunks. */
  @Test
  void theNumberOfThreadsDoesNotChangeABit() throws IOException, InterruptedException {
    Path run = runFile(TestSky.cut(64, 10), "uK", 1);
    String vector = "--add-modules=jdk.incubator.vector";
    Path one = folder.resolve("one");
    Path three = folder.resolve("three");
    fitInNewJvm(run, one, vector, "-XX:ActiveProcessorCount=1");
    fitInNewJvm(run, three, vector, "-XX:ActiveProcessorCount=3");
    assertThat(result(three), is(result(one)));
  }

  @Test
  void withoutTheVectorModuleTheFitIsTheSameWithOneWarning()
      throws IOException, InterruptedException {
    Path run = runFile(SKY, "uK", 1);
    Path output = folder.resolve("scalar");
    String log = fitInNewJvm(run, output);
    assertThat(log.lines().filter(line -> line.contains("jdk.incubator.vector")).count(), is(1L));
    assertThat(result(output).at("/solver/kernels").asText(), is("scalar"));
    assertSameFit(fit(run), result(output), 1e-7);
  }

  @ParameterizedTest
  @CsvSource({"--set=method.max_iterations=1, max_iterations", "--maxRounds=1, --maxRounds"})
  void aFitThatDoesNotConvergeSaysWhatToTry(String option, String advice) throws IOException {
    Path output = folder.resolve("out");
    Outcome fit =
        Outcome.of("fit", runFile(SKY, "uK", 1).toString(), "-o", output.toString(), option);
    assertThat(fit.status(), is(3));
    assertThat(fit.err(), containsString(advice));
    assertThat(result(output).path("converged").asBoolean(true), is(false));
    assertThat(result(output).has("parameters"), is(false));
    assertThat(Files.exists(output.resolve("_SUCCESS")), is(false));
  }

  @ParameterizedTest
  @CsvSource({"--set=params.amplitude=1, free", "--runer=DirectRunner, runer", "extra, extra"})
  void badInputIsRefusedBeforeAnythingIsWritten(String option, String named) throws IOException {
    Path output = folder.resolve("out");
    String run = runFile(SKY, "uK", 1).toString();
    Outcome fit = Outcome.of("fit", run, "-o", output.toString(), "--set=params.tilt=0", option);
    assertThat(fit.status(), is(2));
    assertThat(fit.err(), containsString(named));
    assertThat(Files.exists(output), is(false));
  }

  @Test
  void loglikePrintsALineForEachPointAndItsMethodsAgree() throws IOException {
    String run = runFile(SKY, "uK", 1).toString();
    List<String> exact =
        Outcome.of("loglike", run, "--at=amplitude=1", "--at=amplitude=30,tilt=1", "--method=exact")
            .out()
            .lines()
            .toList();
    List<String> subset =
        Outcome.of("loglike", run, "--at=amplitude=1", "--at=amplitude=30,tilt=1")
            .out()
            .lines()
            .toList();
    assertThat(subset, hasSize(2));
    for (int i = 0; i < 2; i++) {
      JsonNode dense = new ObjectMapper().readTree(exact.get(i));
      JsonNode solved = new ObjectMapper().readTree(subset.get(i));
      assertThat(solved.path("at"), is(dense.path("at")));
      assertThat(solved.path("chi2").asDouble(), closeTo(dense.path("chi2").asDouble(), 0.01));
      assertThat(solved.path("logdet_error").isNull(), is(true));
    }
  }

  @Test
  void aFitThatReadItsInputsOtherwiseIsFlaggedIfFinishedAndRefusedIfNot() throws IOException {
    Path output = folder.resolve("out");
    Files.writeString(
        folder.resolve("beam.txt"),
        IntStream.rangeClosed(0, 40)
            .mapToObj(l -> l + " " + Math.exp(-2e-3 * l * (l + 1)) + "\n")
            .collect(Collectors.joining("", "l b_l\n", "")));
    String[] fit = {
      "fit",
      runFile(SKY, "uK", 1).toString(),
      "-o",
      output.toString(),
      "--set=beam={file: " + folder.resolve("beam.txt") + "}"
    };
    assertThat(Outcome.of(fit).status(), is(0));

    Files.delete(output.resolve("run.avro"));
    Outcome lost = Outcome.of(fit);
    assertThat(lost.err(), lost.status(), is(0));
    assertThat(lost.err(), containsString("has lost run.avro"));
    Files.delete(output.resolve("_SUCCESS"));
    assertThat(Outcome.of(fit).status(), is(0));
    assertThat(Outcome.of(fit).err(), not(containsString("has lost")));

    Folder files = new Folder(output.toString());
    Run stored = AvroFiles.read(files, "run.avro", Run.class);
    stored.setNotes(List.of("beam: beam.txt, column 2, up to l = 41"));
    AvroFiles.write(files, "run.avro", List.of(stored));
    Outcome finished = Outcome.of(fit);
    assertThat(finished.status(), is(0));
    assertThat(finished.err(), containsString("DO NOT USE"));
    Files.delete(output.resolve("_SUCCESS"));
    Outcome unfinished = Outcome.of(fit);
    assertThat(unfinished.status(), is(2));
    assertThat(unfinished.err(), containsString("another reading"));
  }

  @Test
  void anInterruptedUserIsToldToWaitOnlyForACluster() {
    assertThat(Farewell.advice(true), containsString("or cancel it; only then run"));
    assertThat(Farewell.advice(false), startsWith("Run the same command again"));
  }

  private Path runFile(Observation sky, String unit, double perMicrokelvin) throws IOException {
    try (OutputStream out = Files.newOutputStream(folder.resolve(unit + ".fits"))) {
      new MapWriter("test", "MAP", "T", unit, Ordering.RING, Optional.empty(), List.of())
          .write(out, sky.layout().pixels(), MathArrays.scale(perMicrokelvin, sky.values()));
    }
    String text =
        """
        map: {file: %s.fits}
        noise: {rms: 14.1}
        beam: {fwhm_arcmin: %d}
        pixel_window: false
        lmax: %d
        model: {type: template, pivot: 10}
        params: {amplitude: {start: 1.2}, tilt: {start: 0.1}}
        method: {realizations: 15}
        surface: {amplitude: [0.9, 1.1, 3], tilt: [-0.1, 0.1, 2]}
        """;
    return Files.writeString(
        folder.resolve(unit + ".yaml"), text.formatted(unit, 13220 / sky.lmax(), sky.lmax()));
  }

  private JsonNode fit(Path run, String... options) throws IOException {
    Path output = Files.createTempDirectory(folder, "fit");
    Stream<String> command = Stream.of("fit", run.toString(), "--output", output.toString());
    Outcome fit = Outcome.of(Stream.concat(command, Stream.of(options)).toArray(String[]::new));
    assertThat(fit.err(), fit.status(), is(0));
    return result(output);
  }

  private static String fitInNewJvm(Path run, Path output, String... flags)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    // The build's JIT settings, which shorten a start.
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> flag.startsWith("-XX:"))
        .forEach(command::add);
    command.addAll(List.of(flags));
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
    command.addAll(List.of("fit", run.toString(), "--output", output.toString()));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String log = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(log, process.waitFor(), is(0));
    return log;
  }

  private static JsonNode result(Path output) throws IOException {
    return new ObjectMapper().readTree(output.resolve("result.json").toFile());
  }

  private static void assertSameFit(JsonNode expected, JsonNode actual, double tolerance) {
    for (String key :
        List.of(
            "/parameters/amplitude/value",
            "/parameters/tilt/value",
            "/parameters/tilt/sigma",
            "/alpha/value")) {
      assertThat(actual.at(key).isNumber(), is(true));
      assertThat(key, actual.at(key).asDouble(), closeTo(expected.at(key).asDouble(), tolerance));
    }
  }
}
