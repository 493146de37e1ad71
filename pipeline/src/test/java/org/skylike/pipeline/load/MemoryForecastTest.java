package org.skylike.pipeline.load;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThanOrEqualTo;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skylike.core.BadInputException;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.solve.MemoryPlan;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.subset.SubsetGroups;

class MemoryForecastTest {
  private static final long TINY_HEAP = 1 << 20;

  private static final String COMMON =
      """
      lmax: 64
      model: {type: template}
      params: {amplitude: {start: 1}}
      """;

  private static final String ONE_MAP =
      """
      map: {file: sky.fits, stokes: IQU}
      mask: {file: mask.fits}
      noise: {hits_map: {file: hits.fits}, sigma0: {I: 30, P: 30}, correlated: {knee: 9, slope: -2}}
      beam: {fwhm_arcmin: 200}
      marginalize: [monopole, dipole, {file: dust.fits}]
      """;

  private static final String CHANNELS =
      """
      channels:
      - {name: a, frequency_ghz: 90, map: {file: sky.fits}, mask: {file: mask.fits},
         noise: {rms: 30}, beam: {fwhm_arcmin: 200}}
      - {name: b, frequency_ghz: 150, map: {file: dust.fits}, mask: {galactic_cut_deg: 30},
         noise: {hits_map: {file: hits.fits}, sigma0: 30}, beam: {fwhm_arcmin: 200}}
      """;

  @TempDir private Path path;

  private RunFolder folder() {
    return new RunFolder(path, new Healpix(32));
  }

  @BeforeEach
  void writeMaps() throws IOException {
    RunFolder folder = folder();
    Random random = new Random(1);
    for (String name : new String[] {"sky.fits", "dust.fits"}) {
      folder.write(
          name,
          folder.map(
              "I_STOKES Q_STOKES U_STOKES",
              "uK",
              pixel -> pixel < 3000 ? HealpixMap.UNSEEN : 50 * random.nextGaussian(),
              pixel -> 30 * random.nextGaussian(),
              pixel -> 30 * random.nextGaussian()));
    }
    folder.write("mask.fits", folder.map("MASK", "", pixel -> pixel % 3 == 0 ? 0 : 1));
    folder.write("hits.fits", folder.map("HITS", "", pixel -> pixel > 11_000 ? 0 : 1));
  }

  @ParameterizedTest
  @ValueSource(strings = {ONE_MAP, CHANNELS})
  void theRefusalGivesTheHeapThatTheLoadedRunNeeds(String maps) throws IOException {
    FitProblem problem = folder().withRun(maps + COMMON).load().problem();
    Observation loaded = problem.observation();
    SubsetGroups groups =
        SubsetGroups.forDepth(
            loaded, List.of(problem.covariance(problem.parameters().start()).reduced()));
    String afterLoading =
        String.valueOf(
            assertThrows(
                    BadInputException.class,
                    () -> MemoryPlan.of(loaded, groups, Lanes.best(), TINY_HEAP, 1))
                .getMessage());
    long needed = number(afterLoading, "heap of (\\d+) MB");
    String refusal = refusal();
    assertThat(number(refusal, "\\(([\\d,]+) values"), is((long) loaded.size()));
    assertThat(number(refusal, "heap of (\\d+) MB"), lessThanOrEqualTo(needed));
    long advised = number(refusal, "-Xmx(\\d+)m");
    assertThat(advised, allOf(greaterThanOrEqualTo(needed), lessThanOrEqualTo(needed + 30)));
    check(advised << 20);
  }

  @Test
  void aRunIsRefusedBeforeTheValuesOfItsMapAreNeeded() throws IOException {
    folder().withRun(ONE_MAP + COMMON);
    byte[] header = Arrays.copyOf(Files.readAllBytes(path.resolve("sky.fits")), 3 * 2880);
    folder().write("sky.fits", header);
    assertThat(refusal(), allOf(containsString("needs a heap of"), containsString("truncated")));
  }

  @Test
  void theRefusalNamesAChannelOfAnotherNside() throws IOException {
    RunFolder coarse = new RunFolder(path, new Healpix(8));
    coarse.write("dust.fits", coarse.map("I_STOKES", "uK", pixel -> 1));
    folder().withRun(CHANNELS + COMMON);
    assertThat(refusal(), containsString("dust.fits: it has Nside 8"));
  }

  @Test
  void aHugeGridIsRefusedFromItsNsideAlone() throws IOException {
    folder().withRun("map: {nside: 8192}\nnoise: {rms: 30}\nbeam: {fwhm_arcmin: 2}\n" + COMMON);
    String refusal =
        assertThrows(
                BadInputException.class,
                () ->
                    MemoryForecast.check(
                        folder().read().sections(), any -> false, Purpose.SIMULATE, 1L << 30))
            .getMessage();
    assertThat(
        number(refusal, "-Xmx(\\d+)m"), greaterThanOrEqualTo((12L * 8192 * 8192 * 24) >> 20));
  }

  @Test
  void aMissingMaskIsNotTakenForAWholeSky() throws IOException {
    folder().withRun(ONE_MAP + COMMON);
    Files.delete(path.resolve("mask.fits"));
    check(TINY_HEAP);
    assertThat(
        assertThrows(BadInputException.class, () -> folder().load()).getMessage(),
        containsString("mask.fits: not found"));
  }

  private void check(long heap) {
    MemoryForecast.check(folder().read().sections(), any -> true, Purpose.SOLVE, heap);
  }

  private String refusal() {
    return String.valueOf(
        assertThrows(BadInputException.class, () -> check(TINY_HEAP)).getMessage());
  }

  private static long number(String text, String pattern) {
    return Long.parseLong(text.replaceAll(".*" + pattern + ".*", "$1").replace(",", ""));
  }
}
