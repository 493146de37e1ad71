package org.skylike.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.skylike.endtoend.Skylike.FIXTURES;
import static org.skylike.endtoend.Skylike.RUN;
import static org.skylike.endtoend.Skylike.fixture;
import static org.skylike.endtoend.Skylike.numbers;
import static org.skylike.endtoend.Skylike.run;
import static org.skylike.endtoend.Skylike.snapshot;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The fixtures were written by version 0.1.0, in another place. Never write them again. */
class FormatVersion1Test {
  private static final String READ_EVERY_FILE =
      """
      import pathlib, sys
      from avro.datafile import DataFileReader
      from avro.io import DatumReader
      for path in sorted(pathlib.Path(sys.argv[1]).glob("*.avro")):
          with DataFileReader(path.open("rb"), DatumReader()) as reader:
              assert reader.get_meta("skylike.format_version") == b"1"
              records = list(reader)
          assert records
          if path.name == "state-final.avro":
              print(repr(records[0]["maximum"]["point"][0]))
      """;

  @TempDir Path work;

  @Test
  void theFinishedRunIsRecognisedAndLeftAlone() throws Exception {
    Path out = fixture("finished", work);
    Map<Path, String> before = snapshot(out);
    Skylike.Outcome again = run("fit", RUN, "-o", out).expect(0);
    assertThat(again.out(), containsString("amplitude"));
    assertThat(again.err(), containsString("has lost report.html, chain.txt."));
    assertThat(again.err(), containsString("measured no posterior"));
    assertThat(snapshot(out), is(before));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aRunThatStoppedPastItsMaximumGetsAPosterior(int rounds) throws Exception {
    Path out = fixture("finished", work);
    for (String name : List.of("_SUCCESS", "state-final.avro", "result.json")) {
      Files.delete(out.resolve(name));
    }
    Files.deleteIfExists(out.resolve("state-0" + (rounds + 1) + ".avro"));
    run("fit", RUN, "-o", out).expect(0);
    JsonNode stored = numbers(FIXTURES.resolve("finished/result.json")).at("/parameters/amplitude");
    JsonNode amplitude = numbers(out.resolve("result.json")).at("/parameters/amplitude");
    double value = stored.path("value").asDouble();
    assertThat(
        amplitude.path("value").asDouble(), closeTo(value, stored.path("mc_error").asDouble() / 2));
    assertThat(
        amplitude.path("median").asDouble(), closeTo(value, stored.path("sigma").asDouble()));
  }

  @Test
  void theInterruptedRunResumesAndPythonReadsItsRecords() throws Exception {
    Path out = fixture("interrupted", work);
    assertThat(
        run("fit", RUN, "-o", out).expect(0).err(), containsString("resuming after round 1"));
    JsonNode stored = numbers(FIXTURES.resolve("finished/result.json")).at("/parameters/amplitude");
    double value = numbers(out.resolve("result.json")).at("/parameters/amplitude/value").asDouble();
    // Another build's search may stop elsewhere, well inside the Monte Carlo error.
    assertThat(
        value, closeTo(stored.path("value").asDouble(), stored.path("mc_error").asDouble() / 2));

    boolean required = System.getenv("SKYLIKE_REQUIRE_TOOLS") != null;
    assumeTrue(required || Files.isDirectory(Path.of("/usr/lib/python3/dist-packages/avro")));
    Process python =
        new ProcessBuilder("/usr/bin/python3", "-c", READ_EVERY_FILE, out.toString())
            .redirectErrorStream(true)
            .start();
    String printed = new String(python.getInputStream().readAllBytes(), UTF_8);
    assertThat(printed, python.waitFor(), is(0));
    assertThat(Double.parseDouble(printed), is(value));
  }
}
