package org.skylike.endtoend;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.skylike.endtoend.Skylike.numbers;
import static org.skylike.endtoend.Skylike.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A round that only adds realizations needs the solves and determinants of the one before. */
class AddedRealizationsTest {
  private static final String DEEP_SKY =
      """
      map: {file: sky.fits, nside: 32}
      mask: {galactic_cut_deg: 20}
      noise: {rms: 2}
      beam: {fwhm_arcmin: 200}
      lmax: 80
      model: {type: template, pivot: 40}
      params: {amplitude: {start: 1}, tilt: {start: 0}}
      surface: false
      method: {precision: 0.05}
      """;

  @TempDir Path work;

  @Test
  void aFitThatStopsBeforeSuchARoundEndsWithTheSameNumbers() throws IOException {
    Path runFile = Files.writeString(work.resolve("run.yaml"), DEEP_SKY);
    run("simulate", runFile, "-o", work.resolve("sky.fits")).expect(0);
    run("fit", runFile, "-o", work.resolve("whole")).expect(0);
    JsonNode whole = numbers(work.resolve("whole/result.json"));
    JsonNode rounds = whole.path("rounds");
    int before =
        IntStream.range(0, rounds.size())
            .filter(round -> onlyAdds(rounds.get(round)))
            .findFirst()
            .orElseThrow(() -> new AssertionError("No round adds realizations: " + rounds));

    Path stopped = work.resolve("stopped");
    run("fit", runFile, "-o", stopped, "--maxRounds=" + before).expect(3);
    run("fit", runFile, "-o", stopped).expect(0);

    assertThat(numbers(stopped.resolve("result.json")), is(whole));
  }

  private static boolean onlyAdds(JsonNode round) {
    return round.path("kind").asText().equals("calibrate")
        && round.path("solves").asInt() < round.path("realizations").asInt();
  }
}
