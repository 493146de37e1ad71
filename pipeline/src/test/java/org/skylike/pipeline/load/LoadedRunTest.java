package org.skylike.pipeline.load;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.lessThan;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.skylike.core.data.Observation;
import org.skylike.core.io.FitsFixture;
import org.skylike.core.io.Frame;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;
import org.skylike.pipeline.run.RunFile;

class LoadedRunTest {
  private static final Healpix GRID = new Healpix(16);
  private static final int MASKED = 1000;

  /** About as bright as the microwave sky in a 10° beam. */
  private static final double[] SKY = new Random(1).doubles(GRID.pixelCount(), -50, 50).toArray();

  @TempDir private Path folder;

  @BeforeEach
  void writeCleanRun() throws IOException {
    write("sky.fits", "uK", pixel -> SKY[pixel]);
    write("mask.fits", "", pixel -> pixel < MASKED ? 0 : 1);
    Files.writeString(
        folder.resolve("run.yaml"),
        """
        map: {file: sky.fits}
        mask: {file: mask.fits}
        noise: {rms: 2}
        beam: {fwhm_arcmin: 640}
        lmax: 47
        model: {type: template}
        params: {amplitude: {start: 1}}
        """);
  }

  private static FitsFixture map(String unit, IntToDoubleFunction value) {
    return FitsFixture.map(GRID.nside())
        .column("T", unit, IntStream.range(0, GRID.pixelCount()).mapToDouble(value).toArray());
  }

  private void write(String name, String unit, IntToDoubleFunction value) throws IOException {
    map(unit, value).write(folder.resolve(name));
  }

  private LoadedRun load(String... overrides) {
    return LoadedRun.load(RunFile.read(folder.resolve("run.yaml").toString(), List.of(overrides)));
  }

  private Observation observe(String... overrides) {
    return load(overrides).problem().observation();
  }

  private void assertClean(String... overrides) {
    LoadedRun run = load(overrides);
    Observation seen = run.problem().observation();
    assertArrayEquals(
        IntStream.range(MASKED, SKY.length).toArray(), seen.layout().pixels().indices());
    assertArrayEquals(Arrays.copyOfRange(SKY, MASKED, SKY.length), seen.values(), 1e-12);
    Arrays.stream(seen.noise().independent()).forEach(variance -> assertEquals(4, variance, 1e-12));
    assertThat(run.warnings(), empty());
  }

  @Test
  void aCleanRunLoadsWithNotesAndChecksums() throws IOException {
    assertClean();
    Files.writeString(folder.resolve("b[1]*.txt"), "0 1\n1 1\n2 0.5\n");
    LoadedRun run =
        load("beam={file: 'b[1]*.txt'}", "pixel_window=false", "lmax=2", "params.amplitude=1");
    assertArrayEquals(
        new double[] {1, 1, 0.5}, run.problem().observation().windows().byField().get(0));
    assertEquals(0, run.problem().parameters().dimension());
    assertEquals(4, run.problem().observation().templates().count());
    assertThat(run.notes(), hasItem("map: sky.fits, column 1 (T), Nside 16, RING, Galactic, uK"));
    assertThat(run.notes(), hasItem("pixels: 2072 of 3072 used; 1000 masked"));
    assertEquals(3, run.checksums().size());
    // From sha256sum.
    assertEquals(
        "d3dc31db32d72ef8b98edb4a9afe69d4f284f2e8c6279f2d23f532c486119894",
        run.checksums().get(folder.toRealPath().resolve("b[1]*.txt").toString()));
  }

  @ParameterizedTest
  @CsvSource({"K_CMB, 1e6", "'mK, thermodynamic', 1e3", "muK, 1"})
  void unitsComeFromTheHeaderOrTheRunFile(String unit, double size) throws IOException {
    write("sky.fits", unit, pixel -> SKY[pixel] / size);
    assertClean();
    write("sky.fits", "", pixel -> SKY[pixel] / size);
    assertRefused(this::load, "sky.fits", "unit");
    assertClean("map.unit=" + unit);
  }

  @Test
  void unitsOfAnotherKindAreRefused() throws IOException {
    write("noise.fits", "uK^2", pixel -> 4);
    assertRefused(() -> load("noise={rms_map: noise.fits}"), "noise.fits", "a variance");
    assertRefused(() -> load("noise={variance_map: sky.fits}"), "sky.fits", "an rms");
    write("sky.fits", "MJy/sr", pixel -> SKY[pixel]);
    assertRefused(this::load, "MJy/sr", "thermodynamic");
    assertThat(load("map.unit=uK").warnings(), hasItem(containsString("MJy/sr")));
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, HealpixMap.UNSEEN, -1e20, 0})
  void valuesUnderTheMaskAreNeverUsed(double junk) throws IOException {
    write("sky.fits", "uK", pixel -> pixel < MASKED ? junk : SKY[pixel]);
    write("rms.fits", "mK", pixel -> pixel < MASKED ? junk : 0.002);
    assertClean("noise={rms_map: {file: rms.fits}}");
  }

  @Test
  void everyKindOfNoiseMapDropsItsUnobservedPixels() throws IOException {
    write("rms.fits", "uK", pixel -> pixel < MASKED ? 0 : 2);
    write("variance.fits", "(K_CMB)^2", pixel -> pixel < MASKED ? Double.NaN : 4e-12);
    write("hits.fits", "counts", pixel -> pixel < MASKED ? 0 : 25);
    assertClean("mask=null", "noise={rms_map: rms.fits}");
    assertClean("mask=null", "noise={variance_map: variance.fits}");
    assertClean("mask=null", "noise={hits_map: hits.fits, sigma0: 10}");
    write("variance.fits", "uK^2", pixel -> pixel == 2000 ? -4 : 4);
    assertRefused(
        () -> load("noise={variance_map: variance.fits}"), "variance.fits", "negative", "2000");
  }

  @Test
  void masksAreBinaryOrHaveAThreshold() throws IOException {
    write("mask.fits", "", pixel -> pixel < MASKED ? 0.4 : 0.5);
    assertRefused(this::load, "mask.fits", "threshold");
    assertClean("mask.threshold=0.5");
    assertRefused(() -> load("mask.threshold=0.6"), "mask.fits", "no pixel");
  }

  @Test
  void filesMustShareAGridAndAFrame() throws IOException {
    FitsFixture.map(8).column("T", "", new byte[768]).write(folder.resolve("small.fits"));
    assertRefused(() -> load("mask.file=small.fits"), "small.fits", "Nside 8", "Nside 16");
    map("", pixel -> pixel < MASKED ? 0 : 1)
        .card("COORDSYS", "E")
        .write(folder.resolve("mask.fits"));
    assertRefused(this::load, "ecliptic", "galactic");
    assertClean("mask.frame=galactic");
    assertEquals(Optional.of(Frame.ECLIPTIC), observe("map.frame=E").frame());
    assertRefused(
        () -> load("map.frame=C", "mask={galactic_cut_deg: 20}"), "galactic_cut_deg", "equatorial");
    new FitsFixture()
        .column("TEMPERATURE", "", new double[] {1, 1, 1})
        .card("NSIDE", 8)
        .write(folder.resolve("w.fits"));
    assertRefused(() -> load("mask=null", "pixel_window.file=w.fits"), "w.fits", "Nside 8");
  }

  @Test
  void aGalacticCutKeepsTheCaps() {
    // Half the sphere lies beyond 30°, and half of each ring at exactly 30° besides.
    assertEquals(
        GRID.pixelCount() / 2 + 4 * GRID.nside(), observe("mask={galactic_cut_deg: 30}").size());
  }

  @Test
  void templatesAndSurfacesAreChecked() throws IOException {
    write("dust.fits", "MJy/sr", pixel -> pixel == 2000 ? Double.NaN : pixel % 5);
    Observation seen = observe("marginalize=[monopole, {file: dust.fits}]");
    assertEquals(List.of(2, 2071), List.of(seen.templates().count(), seen.size()));
    assertEquals(0, observe("marginalize=[]").templates().count());
    assertRefused(() -> load("surface.tilt=[0, 1, 3]"), "surface.tilt", "not a free parameter");
    assertRefused(() -> load("surface.amplitude=[-1, 1, 3]"), "bounds");
  }

  @Test
  void addedNoiseIsWhiteAndDependsOnlyOnSeedAndPixel() {
    double[] whole = observe("noise.add_rms=3", "mask=null").values();
    Observation masked = observe("noise.add_rms=3");
    assertArrayEquals(Arrays.copyOfRange(whole, MASKED, SKY.length), masked.values());
    assertEquals(4 + 9, masked.noise().independent()[0]);
    double[] reseeded = observe("noise.add_rms=3", "mask=null", "method.seed=2").values();
    Arrays.setAll(whole, i -> whole[i] - SKY[i]);
    Arrays.setAll(reseeded, i -> reseeded[i] - SKY[i]);
    double error = 1 / Math.sqrt(SKY.length);
    PearsonsCorrelation pearson = new PearsonsCorrelation();
    assertThat(StatUtils.variance(whole, 0) / 9, closeTo(1, 4 * Math.sqrt(2) * error));
    assertThat(pearson.correlation(whole, reseeded), closeTo(0, 4 * error));
    assertThat(
        pearson.correlation(
            Arrays.copyOf(whole, SKY.length - 1), Arrays.copyOfRange(whole, 1, SKY.length)),
        closeTo(0, 4 * error));
  }

  @Test
  void aWrongUnitIsRefusedBeforeTheFit() throws IOException {
    assertRefused(() -> load("map.unit=mK"), "sky.fits", "too large", "map.unit");
    assertRefused(() -> load("map.unit=mK", "params.amplitude.start=10"), "too large");
    write("sky.fits", "uK", pixel -> SKY[pixel] / 1e3);
    assertRefused(this::load, "sky.fits", "too small", "map.unit");
    assertRefused(() -> load("noise={add_rms: 2}"), "too small");
  }

  @Test
  void poorStartsLoudNoiseAndProjectedModesPass() throws IOException {
    assertClean("params.amplitude.start=1e-6");
    assertClean("params.amplitude.start=1e6");
    double[] xyz = PixelSet.fullSky(GRID).directions();
    write("sky.fits", "uK", pixel -> SKY[pixel] + 2.7e6 + 3400 * xyz[3 * pixel]);
    assertThat(load().warnings(), empty());
    Random random = new Random(2);
    write("sky.fits", "uK", pixel -> SKY[pixel] + 2000 * random.nextGaussian());
    assertThat(load("noise.rms=2000").warnings(), empty());
    write("rms.fits", "uK", pixel -> pixel % 100 == 0 ? 1e9 : 2);
    write(
        "sky.fits",
        "uK",
        pixel -> SKY[pixel] + (pixel % 100 == 0 ? 1e9 * random.nextGaussian() : 0));
    assertThat(load("noise={rms_map: rms.fits}").warnings(), empty());
  }

  @Test
  void lesserDoubtsAreWarnings() throws IOException {
    assertThat(
        load("lmax=16").warnings(),
        hasItem(containsString("above lmax = 16, which exceeds the noise")));
    assertThat(load("noise.rms=500").warnings(), hasItem(containsString("fainter than its noise")));
    write("sky.fits", "uK", pixel -> pixel == 2000 ? -9999 : pixel > 2800 ? 0 : SKY[pixel]);
    assertThat(load().warnings(), hasItem(containsString("RING pixel 2000")));
    assertThat(
        load().warnings(),
        hasItem(containsString("271 of the 2072 pixels in use are exactly zero")));
  }

  @Test
  void theDefaultLmaxFollowsTheBeamAndTheNoise() {
    assertClean("lmax=null");
    Observation standard = observe("lmax=null");
    assertThat(standard.windows().byField().get(0)[standard.lmax()], lessThan(0.01));
    assertThat(
        observe("lmax=null", "beam.fwhm_arcmin=1280").lmax(), lessThan(standard.lmax() * 2 / 3));
    assertEquals(4 * GRID.nside(), observe("lmax=null", "beam.fwhm_arcmin=60").lmax());
    assertEquals(
        3 * GRID.nside() - 1, observe("lmax=null", "beam.fwhm_arcmin=60", "noise.rms=3000").lmax());
  }
}
