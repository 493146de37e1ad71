package org.skylike.pipeline.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.skylike.core.io.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.BadInputException;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.io.NumpyFixture;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.likelihood.ExactLikelihood;
import org.skylike.core.likelihood.LogLikelihood;
import org.skylike.core.sphere.Healpix;
import org.skylike.pipeline.run.RunFile;

class ChannelsTest {
  private static final Healpix GRID = new Healpix(4);
  private static final int PIXELS = 192;
  private static final String TWO =
      """
      channels:
        - {name: low, frequency_ghz: 100, map: a.fits, noise: {rms: 10}, beam: {fwhm_arcmin: 1800}}
        - {name: high, frequency_ghz: 143, map: b.fits, noise: {rms: 20}, beam: {fwhm_arcmin: 1800}}
      lmax: 12
      marginalize: []
      model: template
      params: {amplitude: {start: 1}}
      """;
  private static final String ONE =
      """
      map: a.fits
      noise: {rms: 10}
      beam: {fwhm_arcmin: 1800}
      lmax: 12
      marginalize: []
      model: template
      """;

  @TempDir private Path folder;
  private RunFolder run;
  private double[] a;
  private double[] b;

  @BeforeEach
  void writeMaps() throws IOException {
    run = new RunFolder(folder, GRID).withRun(TWO);
    Random random = new Random(1);
    a = run.values(p -> 40 * Math.sin(p / 15.0) + 10 * random.nextGaussian());
    b = run.values(p -> 40 * Math.sin(p / 15.0) + 20 * random.nextGaussian());
    run.write("a.fits", run.map("T", "uK", p -> a[p]));
    run.write("b.fits", run.map("T", "uK", p -> b[p]));
  }

  /** The weighted mean and the difference are independent, and only the mean holds the sky. */
  @Test
  void twoCopiesOfOneSkyEqualTheirWeightedMean() throws IOException {
    LogLikelihood both = exact(run.load());
    run.write("a.fits", run.map("T", "uK", p -> 0.8 * a[p] + 0.2 * b[p]));
    LogLikelihood mean = exact(run.withRun(ONE).load("noise.rms=" + Math.sqrt(80)));

    double ofDifference =
        IntStream.range(0, PIXELS).mapToDouble(p -> Math.pow(a[p] - b[p], 2) / 500).sum();
    assertEquals(mean.chiSquared() + ofDifference, both.chiSquared(), 1e-6);
    assertEquals(mean.logDeterminant() + PIXELS * Math.log(500), both.logDeterminant(), 1e-6);
  }

  @Test
  void oneChannelIsOneMap() throws IOException {
    String noise = "{rms: 10, add_rms: 3, correlated: {knee: 4, slope: -1}}";
    LogLikelihood listed =
        exact(
            run.load(
                "channels=[{name: only, map: a.fits, noise: "
                    + noise
                    + ", beam: {fwhm_arcmin: 1800}}]"));
    LogLikelihood plain = exact(run.withRun(ONE).load("noise=" + noise));
    assertEquals(plain.chiSquared(), listed.chiSquared());
    assertEquals(plain.logDeterminant(), listed.logDeterminant());
  }

  /** Without a signal the channels are independent, so their likelihoods add. */
  @Test
  void eachChannelKeepsItsOwnNoiseMaskAndModes() throws IOException {
    Random random = new Random(2);
    IntToDoubleFunction white = p -> 5 * random.nextGaussian();
    run.write("iqu.fits", run.map("I_STOKES Q_STOKES U_STOKES", "uK", white, white, white));
    run.write("blocks.fits", run.map("QQ QU UU", "uK^2", p -> 25 + p % 7, p -> 6, p -> 30));
    run.write(
        "nl.txt",
        IntStream.rangeClosed(2, 12)
            .mapToObj(l -> l + " " + 3.0 / l + "\n")
            .collect(Collectors.joining())
            .getBytes(UTF_8));
    double[][] dense = new double[PIXELS][PIXELS];
    for (int i = 0; i < PIXELS; i++) {
      for (int j = 0; j < PIXELS; j++) {
        dense[i][j] = 400 * Math.pow(0.3, Math.abs(i - j));
      }
    }
    run.write("dense.npy", NumpyFixture.of(dense, "<f8"));
    List<String> channels =
        List.of(
            "map: a.fits, noise: {rms: 10, correlated: {knee: 6, slope: -2}}, mask: {galactic_cut_deg: 15}",
            "map: {file: iqu.fits, stokes: QU}, noise: {covariance_map: blocks.fits, correlated: {knee: 3, slope: -1}}",
            "map: b.fits, noise: {matrix: {file: dense.npy, unit: uK, ordering: ring}}",
            "map: {file: iqu.fits, stokes: IQU}, noise: {rms: {I: 5, P: 6}, spectrum: {file: nl.txt, convention: cl, unit: uK}}");
    List<String> entries =
        IntStream.range(0, channels.size())
            .mapToObj(
                i -> "{name: c%s, beam: {fwhm_arcmin: 1800}, %s}".formatted(i, channels.get(i)))
            .toList();
    Function<List<String>, LogLikelihood> of =
        listed ->
            exact(
                run.load(
                    "channels=" + listed,
                    "marginalize=[monopole, dipole]",
                    "params={amplitude: 0, noise_scale: {start: 1}}"));

    LogLikelihood joint = of.apply(entries);
    List<LogLikelihood> alone = entries.stream().map(List::of).map(of).toList();
    assertEquals(
        alone.stream().mapToDouble(LogLikelihood::chiSquared).sum(), joint.chiSquared(), 1e-6);
    assertEquals(
        alone.stream().mapToDouble(LogLikelihood::logDeterminant).sum(),
        joint.logDeterminant(),
        1e-6);
  }

  @Test
  void addedNoiseIsIndependentBetweenChannels() {
    double[] values =
        run.observe("channels.low.noise.add_rms=1", "channels.high.noise.add_rms=1").values();
    double product =
        IntStream.range(0, PIXELS)
            .mapToDouble(p -> (values[p] - a[p]) * (values[PIXELS + p] - b[p]))
            .sum();
    assertEquals(0, product / PIXELS, 4 / Math.sqrt(PIXELS));
  }

  @Test
  void aTemplateHasAnAmplitudeInEachChannel() throws IOException {
    run.write("t.fits", run.map("T", "", p -> p % 5));
    String marginalize = "marginalize=[{file: t.fits}]";
    double before = exact(run.load(marginalize)).chiSquared();
    run.write("b.fits", run.map("T", "uK", p -> b[p] + 30 * (p % 5)));
    assertEquals(before, exact(run.load(marginalize)).chiSquared(), 1e-6);
  }

  @Test
  void aSharedMaskServesTheChannelsWithoutTheirOwn() {
    DataLayout layout =
        run.observe("mask={galactic_cut_deg: 5}", "channels.high.mask={galactic_cut_deg: 0}")
            .layout();
    assertEquals(
        List.of(PIXELS - 16, PIXELS), layout.segments().stream().map(Segment::size).toList());
  }

  @Test
  void aSharedMaskThatServesNoChannelIsRefused() {
    String own = ".mask={galactic_cut_deg: 0}";
    BadInputException refusal =
        assertThrows(
            BadInputException.class,
            () ->
                run.read(
                    "mask={galactic_cut_deg: 5}", "channels.low" + own, "channels.high" + own));
    assertThat(refusal.getMessage(), containsString("serves no channel"));
  }

  @Test
  void theResolvedRunFileReadsAsItself() {
    String json = run.read("foregrounds=Dust").toJson();
    assertEquals(json, RunFile.fromJson(json).toJson());
  }

  /** The factors at 143 GHz are astropy's, for a CMB of 2.7255 K. */
  @ParameterizedTest
  @CsvSource({"mK_RJ, 1653.6290891", "MJy/sr, 2632.0501263"})
  void aFrequencyConvertsTheUnit(String unit, double factor) throws IOException {
    run.write("b.fits", run.map("T", unit, p -> b[p] / factor));
    LoadedRun loaded = run.load();
    assertArrayEquals(
        b, Arrays.copyOfRange(loaded.problem().observation().values(), PIXELS, 2 * PIXELS), 1e-3);
    assertThat(
        loaded.notes(),
        hasItem(
            allOf(
                containsString("channels.high.map: converted from " + unit),
                containsString(String.format(Locale.ROOT, "%.6g", factor)))));
    assertRefused(
        () -> run.load("channels.high.frequency_ghz=null"), "high", unit, "frequency_ghz");

    run.write("b.fits", run.map("T", "", p -> b[p] / factor));
    assertEquals(
        b[5],
        run.observe("channels.high.map={file: b.fits, unit: " + unit + "}").values()[PIXELS + 5],
        1e-3);
  }

  @Test
  void oneMapOfAntennaTemperatureIsConvertedToo() throws IOException {
    run.write("a.fits", run.map("T", "mK", p -> a[p] / 1653.6290891).card("TEMPTYPE", "Antenna"));
    assertArrayEquals(a, run.withRun(ONE).observe("frequency_ghz=143").values(), 1e-3);
  }

  @Test
  void aBandpassMustSuitItsFrequency() throws IOException {
    run.write("band.txt", "133 0\n138 1\n143 1\n148 1\n153 0\n".getBytes(UTF_8));
    assertThat(
        run.load("channels.high.bandpass=band.txt").notes(),
        hasItem(containsString("centred on 143")));
    assertRefused(
        () -> run.load("channels.low.bandpass=band.txt"), "channel low", "band.txt", "143");
  }

  @Test
  void badKeysAreRefusedWithTheChannelsName() {
    assertRefused(() -> run.read("channels.high.name=LOW"), "LOW", "repeats");
    assertRefused(() -> run.read("channels.high.name=null"), "channels[1]", "name");
    assertRefused(() -> run.read("channels.high.frequency_ghz=143e9"), "high", "Hz");
    assertRefused(
        () -> run.read("channels.high.frequency=143"), "channels.high.frequency", "frequency_ghz");
    assertRefused(() -> run.read("channels.hihg.noise.rms=1"), "hihg", "high");
    assertRefused(() -> run.read("noise.rms=1"), "beside `channels`");
    assertRefused(() -> run.read("channels=[]"), "from 1");
    assertRefused(() -> run.read("foregrounds=[dusty]"), "dusty", "dust");
    assertRefused(() -> run.load("params.dust_TT=1"), "`foregrounds`");
    assertRefused(() -> run.load("channels.high.beam=null"), "channel high", "beam");
    assertRefused(
        () -> run.load("foregrounds=[dust]", "channels.high.frequency_ghz=null"),
        "high",
        "frequency");
  }

  @Test
  void mapsThatDoNotBelongTogetherAreNamed() throws IOException {
    assertThat(
        run.load("channels.high.map=a.fits").warnings(),
        hasItem(allOf(containsString("channel high"), containsString("channel low"))));
    assertRefused(
        () ->
            run.load(
                "channels.low.map={file: a.fits, frame: galactic}",
                "channels.high.map={file: b.fits, frame: ecliptic}"),
        "channel high",
        "channel low",
        "coordinates");
    run.write("b.fits", new RunFolder(folder, new Healpix(8)).map("T", "uK", p -> p));
    assertRefused(run::load, "channel high", "Nside 8", "channel low");
  }

  private static LogLikelihood exact(LoadedRun loaded) {
    FitProblem problem = loaded.problem();
    return new ExactLikelihood(problem.observation())
        .evaluate(List.of(problem.covariance(problem.parameters().start())))
        .get(0);
  }
}
