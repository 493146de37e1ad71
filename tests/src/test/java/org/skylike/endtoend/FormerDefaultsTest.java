package org.skylike.endtoend;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.skylike.endtoend.Skylike.FIXTURES;
import static org.skylike.endtoend.Skylike.fixture;
import static org.skylike.endtoend.Skylike.numbers;
import static org.skylike.endtoend.Skylike.run;
import static org.skylike.endtoend.Skylike.snapshot;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skylike.pipeline.files.AvroFiles;
import org.skylike.pipeline.files.Folder;
import org.skylike.pipeline.store.OutputFolder;
import org.skylike.schemas.Run;

/** Version 0.1.0 wrote the fixture from a run file with no count, and filled in 50. */
class FormerDefaultsTest {
  private static final Path RUN = FIXTURES.resolve("inputs/default.yaml");
  private static final String FOLDER = "default-count";
  private static final String NOTE = "keeps its default of 50 realizations";

  @TempDir Path work;

  @Test
  void theFinishedFitOpensUnlessTheSettingsDiffer() throws IOException {
    Path out = fixture(FOLDER, work);
    Map<Path, String> before = snapshot(out);

    assertThat(run("fit", RUN, "-o", out).expect(0).err(), containsString(NOTE));
    assertThat(
        run("fit", RUN, "-o", out, "--set", "method.precision=0.05").expect(2).err(),
        containsString("`method.precision` was not set and is 0.05"));
    assertThat(
        run("fit", RUN, "-o", out, "--set", "method.seed=2").expect(2).err(),
        containsString("`method.seed` was 1 and is 2"));
    assertThat(snapshot(out), is(before));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2})
  void anUnfinishedFitEndsWithItsOwnCountAndOpensAgain(int rounds) throws IOException {
    Path out = stoppedAfter(rounds);

    assertThat(run("fit", RUN, "-o", out).expect(0).err(), containsString(NOTE));

    assertIsTheStoredFit(out);
    assertThat(run("fit", RUN, "-o", out).expect(0).err(), containsString("Nothing was computed"));
  }

  @Test
  void soDoesAMapOfARelease() throws IOException {
    Path map = stoppedAfter(1);
    Path manifest = work.resolve("manifest.yaml");
    Files.writeString(manifest, "run: %s\nmaps:\n  %s: {}\n".formatted(RUN, FOLDER));

    String err = run("release", manifest, "-o", work, "--maxRounds=4").expect(0).err();

    assertThat(err, containsString(NOTE));
    assertIsTheStoredFit(map);
    assertThat(
        run("release", manifest, "-o", work).expect(0).err(),
        containsString("Nothing was computed"));
  }

  @Test
  void soDoesTheDemo() throws IOException {
    // All that version 0.1.0 leaves of a demo that is stopped in its first round.
    Run demo = Run.newBuilder().setId("demo").setSpecification("skylike demo").build();
    AvroFiles.write(new Folder(work.toString()), OutputFolder.RUN, List.of(demo));

    run("demo", "-o", work).expect(0);

    assertThat(numbers(work.resolve("result.json")).at("/alpha/realizations").size(), is(50));
  }

  @Test
  void fiftyThatWereAskedOfThisVersionAreAnotherRun() throws IOException {
    Path out = work.resolve("new");
    run("fit", RUN, "-o", out, "--set", "method.realizations=50", "--maxRounds=1").expect(3);

    String err = run("fit", RUN, "-o", out).expect(2).err();

    assertThat(err, containsString("holds a different run"));
    assertThat(err, not(containsString(NOTE)));
  }

  private Path stoppedAfter(int rounds) throws IOException {
    Path out = fixture(FOLDER, work);
    for (String name : List.of("_SUCCESS", "state-final.avro", "result.json")) {
      Files.delete(out.resolve(name));
    }
    for (int round = rounds + 1; round <= 3; round++) {
      Files.delete(out.resolve("state-0" + round + ".avro"));
    }
    return out;
  }

  private static void assertIsTheStoredFit(Path out) throws IOException {
    JsonNode stored =
        numbers(FIXTURES.resolve(FOLDER + "/result.json")).at("/parameters/amplitude");
    JsonNode result = numbers(out.resolve("result.json"));
    assertThat(result.at("/alpha/realizations").size(), is(50));
    assertThat(
        result.at("/parameters/amplitude/value").asDouble(),
        closeTo(stored.path("value").asDouble(), 3 * stored.path("mc_error").asDouble()));
  }
}
