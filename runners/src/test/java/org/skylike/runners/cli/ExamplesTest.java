package org.skylike.runners.cli;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.skylike.pipeline.load.LoadedRun;
import org.skylike.pipeline.run.RunFile;

class ExamplesTest {
  private static final Path EXAMPLES = Path.of("..", "examples");
  private static final Path TUTORIAL = EXAMPLES.resolve("sachs-wolfe.yaml");

  @TempDir private Path folder;

  static List<Path> examples() throws IOException {
    try (Stream<Path> files = Files.list(EXAMPLES)) {
      return files.filter(file -> file.toString().endsWith(".yaml")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void eachAcceptsItsOwnSimulationWithoutAWarning(Path example) {
    String map = folder.resolve("sky.fits").toString();
    succeed("simulate", example.toString(), "--output", map);
    LoadedRun run = LoadedRun.load(RunFile.read(example.toString(), List.of("map.file=" + map)));
    assertThat(run.warnings(), is(List.of()));
  }

  @Test
  void theTutorialGoesFromAMapToContoursAroundTheTruth() throws IOException {
    assertInTutorial(TUTORIAL);
    String map = folder.resolve("sky.fits").toString();
    Path results = folder.resolve("results");
    succeed("simulate", TUTORIAL.toString(), "--at", "Q=18,n=1", "--output", map);
    String summary =
        succeed("fit", TUTORIAL.toString(), "--set", "map.file=" + map, "-o", results.toString());

    assertThat(summary, containsString("report   " + results + "/report.html"));
    assertThat(summary, containsString("chain    samples of the calibrated likelihood"));
    JsonNode result = new ObjectMapper().readTree(results.resolve("result.json").toFile());
    Map.of("Q", 18.0, "n", 1.0)
        .forEach(
            (name, truth) -> {
              JsonNode found = result.path("parameters").path(name);
              assertThat(
                  found.path("value").asDouble(),
                  closeTo(truth, 3 * found.path("sigma").asDouble()));
            });
    String reference = Files.readString(Path.of("..", "docs", "outputs.md"));
    result.fieldNames().forEachRemaining(key -> assertThat(reference, containsString("`" + key)));
    try (Stream<Path> files = Files.list(results)) {
      files
          .map(file -> file.getFileName().toString().replaceAll("\\d\\d", "NN"))
          .forEach(name -> assertThat(reference, containsString("`" + name + "`")));
    }
  }

  @Test
  void theSkyWithoutTensorsGivesALimitOnR() throws IOException {
    String example = EXAMPLES.resolve("b-modes.yaml").toString();
    assertInTutorial(Path.of(example));
    String map = folder.resolve("qu.fits").toString();
    Path results = folder.resolve("results");
    succeed("simulate", example, "--at", "r=0", "--output", map);
    String summary = succeed("fit", example, "--set", "map.file=" + map, "-o", results.toString());

    assertThat(summary, matchesPattern("(?s).*\nr +\\S+ +< \\S+ +< \\S+ +delta chi2 .*"));
    assertThat(summary, containsString("\naccuracy good"));
    JsonNode r =
        new ObjectMapper().readTree(results.resolve("result.json").toFile()).at("/parameters/r");
    double above = r.at("/limit/value").asDouble() - r.path("value").asDouble();
    // A Gaussian's limit is 1.64σ above its peak, and few modes give a longer tail.
    assertThat(above / r.path("sigma").asDouble(), both(greaterThan(1.64)).and(lessThan(4.0)));
  }

  private static void assertInTutorial(Path example) throws IOException {
    assertThat(
        Files.readString(Path.of("..", "docs", "tutorial.md")),
        containsString(Files.readString(example).replaceAll("(?m)^#.*\\R", "")));
  }

  private static String succeed(String... args) {
    Outcome outcome = Outcome.of(args);
    assertThat(outcome.err(), outcome.status(), is(0));
    assertThat(outcome.err(), not(containsString("warning:")));
    return outcome.out();
  }
}
