package org.skylike.endtoend;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;
import static org.skylike.endtoend.Skylike.RUN;
import static org.skylike.endtoend.Skylike.fixture;
import static org.skylike.endtoend.Skylike.numbers;
import static org.skylike.endtoend.Skylike.run;
import static org.skylike.endtoend.Skylike.snapshot;
import static org.skylike.endtoend.Skylike.uninterrupted;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReleaseTest {
  @TempDir Path work;

  @Test
  void badMapsFailTheReleaseAloneAndASecondRunDoesOnlyWhatIsLeft() throws Exception {
    fixture("inputs", work);
    Path out = work.resolve("out");
    Path taken = Files.move(fixture("interrupted", out), out.resolve("taken"));
    Map<Path, String> othersWork = snapshot(taken);
    Path manifest =
        manifest(
            """
            good: {map.file: inputs/sky.fits}
            missing: {map: {file: late.fits}, noise.rms: 12}
            typo: {noise.rsm: 3}
            taken: {method.seed: 5}
            """);

    Skylike.Outcome first = run("release", manifest, "-o", out).expect(2);

    String amplitude = uninterrupted().at("/parameters/amplitude/value").asText();
    assertThat(
        first.out().lines().toList(),
        contains(
            startsWith(
                "map,status,pixels,chi2,dof,amplitude,amplitude_sigma,amplitude_mc_error,message,"),
            allOf(startsWith("good,converged,"), containsString("," + amplitude + ",")),
            allOf(startsWith("missing,bad_input,,,,,,,"), containsString("late.fits")),
            allOf(startsWith("typo,bad_input,"), containsString("noise.rsm")),
            allOf(startsWith("taken,bad_input,"), containsString("different run"))));
    assertThat(Files.readString(out.resolve("summary.csv")), is(first.out()));
    assertThat(Files.readAllLines(out.resolve("_FAILED")).size(), is(3));
    assertThat(Files.exists(out.resolve("_SUCCESS")), is(false));
    assertThat(snapshot(taken), is(othersWork));
    assertThat(numbers(out.resolve("good/result.json")), is(uninterrupted()));

    Map<Path, String> good = snapshot(out.resolve("good"));
    Files.copy(work.resolve("inputs/sky.fits"), work.resolve("late.fits"));
    manifest("good:\nmissing: {map: late.fits, noise.rms: 12}");
    run("release", manifest, "-o", out).expect(0);
    assertThat(snapshot(out.resolve("good")), is(good));
    assertThat(numbers(out.resolve("missing/result.json")), is(not(uninterrupted())));
    assertThat(Files.exists(out.resolve("_FAILED")), is(false));

    Map<Path, String> finished = snapshot(out);
    assertThat(run("release", manifest, "-o", out).expect(0).err(), containsString("Nothing was"));
    run("release", manifest, "-o", out, "--set", "method.seed=2").expect(2);
    run("release", manifest("good:"), "-o", out).expect(2);
    run("fit", RUN, "-o", out).expect(2);
    assertThat(snapshot(out), is(finished));

    Files.delete(out.resolve("good/wiener.fits"));
    assertThat(
        run("release", manifest("good:\nmissing: {map: late.fits, noise.rms: 12}"), "-o", out)
            .expect(0)
            .err(),
        containsString("good finished, but has lost wiener.fits"));
    Files.delete(out.resolve("summary.csv"));
    assertThat(run("release", manifest, "-o", out).expect(2).err(), containsString("summary.csv"));
    Files.delete(out.resolve("_SUCCESS"));
    Files.delete(out.resolve("good/_SUCCESS"));
    run("release", manifest, "-o", out).expect(0);
    assertThat(snapshot(out).keySet(), is(finished.keySet()));
  }

  @Test
  void aPolarizedReleaseGivesBothConventionsOfOneSkyOneResult() throws Exception {
    Path runFile =
        Files.writeString(
            Files.createDirectory(work.resolve("inputs")).resolve("run.yaml"),
            """
            map: {file: cosmo.fits, stokes: QU, nside: 4}
            noise: {rms: 0.02}
            beam: {fwhm_arcmin: 1800}
            lmax: 11
            model: {type: template}
            params: {amplitude: {start: 1}}
            """);
    String iau = "map.polarization_convention=iau";
    run("simulate", runFile, "-o", work.resolve("cosmo.fits")).expect(0);
    run("simulate", runFile, "-o", work.resolve("iau.fits"), "--set", iau).expect(0);
    Path out = work.resolve("out");

    run("release", manifest("a: {map.file: cosmo.fits}\nb: {map.file: iau.fits}"), "-o", out)
        .expect(0);

    JsonNode result = numbers(out.resolve("a/result.json"));
    assertThat(
        numbers(out.resolve("b/result.json")).get("parameters"), is(result.get("parameters")));
    assertThat(
        result.at("/parameters/amplitude/value").asDouble(),
        closeTo(1, 4 * result.at("/parameters/amplitude/sigma").asDouble()));
    assertThat(
        Files.readString(out.resolve("a/wiener.fits"), ISO_8859_1), containsString("B_MODE"));
  }

  @Test
  void aReleaseOfOnlyBadMapsStillHasItsTable() throws Exception {
    fixture("inputs", work);
    assertThat(
        run("release", manifest("a: 3"), "-o", work.resolve("out"), "--maxRounds=1")
            .expect(2)
            .out(),
        containsString("a,bad_input"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{a: {}, a: {}} | given twice",
        "{a: {}, A: {}} | already taken",
        "{../a: {}} | cannot name a folder",
        "{} | lists no map",
        "[a, b] | must hold keys"
      })
  void aBadManifestIsRefusedBeforeAnyWork(String maps, String reason) throws Exception {
    Path out = work.resolve("out");
    assertThat(run("release", manifest(maps), "-o", out).expect(2).err(), containsString(reason));
    assertThat(Files.exists(out), is(false));
  }

  private Path manifest(String maps) throws IOException {
    return Files.writeString(
        work.resolve("manifest.yaml"), "run: inputs/run.yaml\nmaps:\n" + maps.indent(2));
  }
}
