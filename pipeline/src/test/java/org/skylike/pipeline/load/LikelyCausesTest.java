package org.skylike.pipeline.load;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.endsWith;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skylike.core.sphere.Healpix;

/**
 * The warnings that name a flipped U or an inverse, on simulated skies with and without the fault.
 */
class LikelyCausesTest {
  private static final String FLIPPED = "U flipped";

  private RunFolder run;

  @BeforeEach
  void writeRun(@TempDir Path folder) throws IOException {
    run =
        new RunFolder(folder, new Healpix(16))
            .withRun(
                """
        map: {file: sky.fits, stokes: QU}
        mask: {galactic_cut_deg: 25}
        noise: {covariance_map: {file: n.fits, unit: uK}}
        beam: {fwhm_arcmin: 440}
        lmax: 47
        model: {type: template}
        params: {amplitude: {start: 1}}
        """);
    IntToDoubleFunction level = p -> 0.02 * Math.exp(Math.sin(p / 200.0));
    run.write(
        "n.fits",
        run.map(
            "QQ QU UU", "", level, p -> 0.4 * Math.cos(p / 300.0) * level.applyAsDouble(p), level));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aFlippedUIsNamedWithTheFileThatHasIt(int seed) {
    run.simulate("sky.fits", seed);
    String map = "map.polarization_convention=iau";
    String noise = "noise.covariance_map.polarization_convention=iau";
    assertThat(run.load().warnings(), empty());
    assertThat(run.load("params.amplitude.start=30").warnings(), empty());
    assertThat(
        run.load(map).warnings(), hasItem(allOf(containsString(FLIPPED), endsWith("in `map`."))));
    assertThat(
        run.load(noise).warnings(),
        hasItem(allOf(containsString(FLIPPED), endsWith("in `noise.covariance_map`."))));
    assertThat(
        run.load(map, noise).warnings(),
        hasItem(allOf(containsString(FLIPPED), endsWith("`map` and `noise.covariance_map`."))));
  }

  @Test
  void noiseAloneShowsNoSign() {
    for (int seed = 0; seed < 4; seed++) {
      run.simulate("sky.fits", seed, "noise={rms: 30}", "map.nside=16");
      assertThat(
          run.load("noise={rms: 30}", "map.polarization_convention=iau").warnings(),
          not(hasItem(containsString(FLIPPED))));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.02, 5})
  void anEvenCovarianceGivenForItsInverseIsNamed(double variance) throws IOException {
    run.write("n.fits", run.map("QQ QU UU", "", p -> variance, p -> 0, p -> variance));
    run.simulate("sky.fits", 1);
    assertThat(run.load().warnings(), empty());
    assertThat(
        run.load("noise.covariance_map.inverse=true").warnings(),
        hasItem(containsString("set `noise.covariance_map.inverse` to false")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"params.noise_scale=100", "params.noise_scale={start: 100}"})
  void aLargeNoiseScaleIsNoInverse(String scale) {
    run.simulate("sky.fits", 1, "params.noise_scale=100");
    assertThat(run.load().warnings(), hasItem(containsString("inverse")));
    assertThat(run.load(scale).warnings(), not(hasItem(containsString("inverse"))));
  }

  @Test
  void varianceGivenAsHitsIsToldByItsPattern() throws IOException {
    run.write("v.fits", run.map("T", "", p -> Math.exp(Math.sin(p / 200.0))));
    String right = "noise={variance_map: {file: v.fits, unit: uK}}";
    run.simulate("sky.fits", 1, right);
    assertThat(run.load(right).warnings(), empty());
    assertThat(
        run.load("noise={hits_map: v.fits, sigma0: 1}").warnings(),
        hasItem(containsString("variances in `variance_map`")));
  }

  @Test
  void eitherRemedyForPowerAboveLmaxEndsItsWarning() {
    String[] keys = {
      "map={file: sky.fits, stokes: IQU, nside: 16}", "noise={rms: {I: 1, P: 0.01}}", "lmax=20"
    };
    run.simulate("sky.fits", 1, keys);
    Pattern advice = Pattern.compile("Raise lmax to (\\d+), or set `(\\S+)` to ([\\d.]+)");
    List<MatchResult> found =
        run.load(keys).warnings().stream()
            .flatMap(warning -> advice.matcher(warning).results())
            .toList();
    assertEquals(2, found.size());
    int lmax = found.stream().mapToInt(one -> Integer.parseInt(one.group(1))).max().orElseThrow();
    for (Stream<String> remedy :
        List.of(
            Stream.of("lmax=" + lmax),
            found.stream().map(one -> one.group(2) + "=" + one.group(3)))) {
      assertThat(
          run.load(Stream.concat(Stream.of(keys), remedy).toArray(String[]::new)).warnings(),
          not(hasItem(containsString("above lmax"))));
    }
  }

  @Test
  void aSimulationIsStoredAsTheRunWillReadIt() {
    run.simulate("sky.fits", 1);
    double[] plain = run.observe().values();
    String stored =
        "map={file: other.fits, stokes: QU, unit: K, ordering: nested, polarization_convention: iau, columns: [2, 3]}";
    assertThat(run.simulate("other.fits", 1, stored), hasItem("map.columns=null"));
    assertArrayEquals(plain, run.observe(stored, "map.columns=null").values(), 1e-14);
    assertArrayEquals(plain, run.observe("map.file=other.fits").values(), 1e-14);
  }
}
