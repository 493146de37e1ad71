package org.skylike.runners.cli;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.stringContainsInOrder;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.io.NumpyFixture;
import org.skylike.core.layout.Segment;
import org.skylike.pipeline.load.LoadedRun;
import org.skylike.pipeline.run.RunFile;

/** The simulate, inspect and degrade commands. */
class MapCommandsTest {
  @TempDir private Path folder;

  @BeforeEach
  void writeRun() throws IOException {
    Files.writeString(
        folder.resolve("run.yaml"),
        """
        map: {file: sky.fits, nside: 32, frame: galactic}
        mask: {galactic_cut_deg: 20}
        noise: {rms: 3}
        beam: {fwhm_arcmin: 300}
        lmax: 95
        model: {type: template}
        params: {amplitude: {start: 1}}
        """);
  }

  /** Runs a command line in which @ stands for the folder. */
  private Outcome run(String line) {
    return Outcome.of(
        Arrays.stream(line.split(" "))
            .map(word -> word.replace("@", folder + "/"))
            .toArray(String[]::new));
  }

  private String succeed(String line) {
    Outcome outcome = run(line);
    assertEquals(0, outcome.status(), outcome.err());
    return outcome.out();
  }

  private void assertRefused(String line, String cause) {
    Outcome outcome = run(line);
    assertEquals(2, outcome.status(), outcome.err());
    assertThat(outcome.err(), containsString(cause));
  }

  private LoadedRun load(String file, String... overrides) {
    return LoadedRun.load(RunFile.read(folder.resolve(file).toString(), List.of(overrides)));
  }

  private double[] temperature(String... overrides) {
    return load("run.yaml", overrides).problem().observation().values();
  }

  private static double meanSquare(double[] values) {
    return Arrays.stream(values).map(value -> value * value).average().orElseThrow();
  }

  @Test
  void aSimulationHasTheVarianceOfItsModelAndNoise() {
    succeed("simulate @run.yaml -o @sky.fits --at amplitude=4,tilt=2 --set mask=null");
    FitProblem problem = load("run.yaml", "mask=null", "params={amplitude: 4, tilt: 2}").problem();
    double[] signal = problem.sky(new double[0]).get(0, 0);
    double variance = 9;
    double scatter = 0;
    for (int l = 2; l < signal.length; l++) {
      variance += (2 * l + 1) * signal[l] / (4 * Math.PI);
      scatter += 2 * (2 * l + 1) * Math.pow(signal[l] / (4 * Math.PI), 2);
    }
    assertThat(
        meanSquare(problem.observation().values()), closeTo(variance, 4 * Math.sqrt(scatter)));
  }

  @Test
  void noiseThatAFitAddsIsNotSimulatedAsWell() {
    succeed("simulate @run.yaml -o @sky.fits --at amplitude=0 --set noise.add_rms=4");
    double[] fitted = temperature("noise.add_rms=4");
    assertThat(meanSquare(fitted) / (9 + 16), closeTo(1, 4 * Math.sqrt(2.0 / fitted.length)));
  }

  @Test
  void theSeedAloneChoosesTheSkyHoweverTheRunReadsItsMap() {
    succeed("simulate @run.yaml -o @a.fits");
    succeed(
        "simulate @run.yaml -o @b.fits.gz --seed 1 --set map.unit=K --set map.ordering=nested --set map.column=DATA");
    double[] first = temperature("map.file=a.fits");
    assertArrayEquals(
        first,
        temperature("map={file: b.fits.gz, unit: K, ordering: nested, column: DATA}"),
        1e-12);
    assertArrayEquals(first, temperature("map.file=b.fits.gz"), 1e-12);
    succeed("simulate @run.yaml -o @a.fits --seed 2");
    assertThat(temperature("map.file=a.fits")[0], not(first[0]));
  }

  @Test
  void simulateNeverReplacesAnInputUnasked() throws IOException {
    succeed("simulate @run.yaml -o @sky.fits");
    byte[] before = Files.readAllBytes(folder.resolve("sky.fits"));
    Files.createSymbolicLink(folder.resolve("link.fits"), folder.resolve("sky.fits"));
    Files.writeString(folder.resolve("notes.txt"), "keep");
    assertRefused("simulate @run.yaml -o @sky.fits --seed 2", "the run's own map");
    assertRefused("simulate @run.yaml -o @link.fits --seed 2", "the run's own map");
    assertRefused("simulate @run.yaml -o @notes.txt", "--overwrite");
    assertRefused("simulate @run.yaml -o @run.yaml --overwrite", "an input");
    assertRefused(
        "simulate @run.yaml -o @sky.fits --overwrite --set marginalize.file=sky.fits", "an input");
    assertArrayEquals(before, Files.readAllBytes(folder.resolve("sky.fits")));
    succeed("simulate @run.yaml -o @sky.fits --seed 2 --overwrite");
    assertRefused(
        "simulate @run.yaml -o @new.fits --set map.file=none.fits --set map.nside=null",
        "map.nside");
  }

  @Test
  void inspectTellsMapsSpectraBeamsAndRunsApart() throws IOException {
    succeed("simulate @run.yaml -o @sky.fits --set map.unit=mK --set mask.galactic_cut_deg=30");
    assertThat(
        succeed("inspect @sky.fits"),
        stringContainsInOrder(
            "HEALPix map", "Nside 32, RING", "Galactic", "unit: mK", "6272 of 12288"));
    assertThat(succeed("inspect @run.yaml"), containsString("pixels: 6272 of 12288 used"));
    Files.writeString(folder.resolve("cl.txt"), "2 1000\n3 500\n4 300\n");
    assertRefused("inspect @cl.txt", "convention");
    assertThat(
        succeed("inspect @cl.txt --unit uK --set convention=cl"),
        stringContainsInOrder("spectrum", "D_l = 954.930 uK^2", "lmax = 4"));
    Files.writeString(folder.resolve("beam.txt"), "0 2\n1 1.99\n2 1.98\n3 1.9\n");
    assertRefused("inspect @beam.txt", "not normalised");
    assertThat(
        succeed("inspect @beam.txt --set normalize=true"),
        stringContainsInOrder("beam", "l = 2: 0.990000"));
  }

  @Test
  void aDegradedMapIsTheSameSkyThroughTheNewBeam() {
    // A seed gives the same a_lm on any grid, so the truth can be drawn on the coarse one.
    String quiet = " --set noise.rms=1e-6 --set lmax=47";
    succeed("simulate @run.yaml -o @sky.fits" + quiet);
    succeed(
        "simulate @run.yaml -o @truth.fits --set map.file=truth.fits --set map.nside=16 --set beam.fwhm_arcmin=640 --set mask=null"
            + quiet);
    succeed("simulate @run.yaml -o @whole.fits --set map.file=whole.fits --set mask=null" + quiet);
    succeed("degrade @whole.fits --input-fwhm 300 --nside 16 -o @whole");
    succeed("degrade @run.yaml --nside 16 -o @cut" + quiet);
    String bare = "noise={rms: 2}";
    Observation truth =
        load("run.yaml", "map={file: truth.fits}", "mask=null", "beam.fwhm_arcmin=640", "lmax=47")
            .problem()
            .observation();
    Observation whole = load("whole/run.yaml", bare).problem().observation();
    assertArrayEquals(truth.values(), whole.values(), 0.01);
    assertArrayEquals(truth.windows().byField().get(0), whole.windows().byField().get(0), 1e-15);
    Observation cut = load("cut/run.yaml", bare).problem().observation();
    double[] errors =
        IntStream.range(0, cut.size())
            .mapToDouble(i -> cut.values()[i] - truth.values()[cut.layout().pixels().indices()[i]])
            .toArray();
    assertThat(meanSquare(errors), lessThan(0.01 * 4));
    assertThat(load("cut/run.yaml").warnings(), empty());
  }

  @Test
  void degradedQAndUAreTheSameSkyAndKeepTheirOwnMask() {
    String iqu =
        " --set map.stokes=IQU --set noise.rms.I=0 --set noise.add_rms.I=1 --set noise.rms.P=1e-8 --set lmax=47";
    succeed("simulate @run.yaml -o @sky.fits --set mask=null" + iqu);
    succeed(
        "simulate @run.yaml -o @truth.fits --set map.file=truth.fits --set map.nside=16 --set beam.fwhm_arcmin=640 --set mask=null"
            + iqu);
    succeed(
        "degrade @run.yaml --nside 16 -o @low --set mask=null --set polarization_mask.galactic_cut_deg=20"
            + iqu);
    String bare = "noise={rms: {I: 2, P: 0.02}}";
    Observation truth =
        load(
                "run.yaml",
                "map={file: truth.fits, stokes: IQU}",
                "mask=null",
                "beam.fwhm_arcmin=640",
                "lmax=47",
                bare)
            .problem()
            .observation();
    Observation low = load("low/run.yaml", bare).problem().observation();
    assertEquals(3072, low.layout().segment(0).size());
    assertThat(low.layout().segment(1).size(), lessThan(2100));
    for (int field = 0; field < 3; field++) {
      Segment segment = low.layout().segment(field);
      double[] whole = truth.layout().segment(field).slice(truth.values());
      double[] errors =
          MathArrays.ebeSubtract(
              segment.slice(low.values()),
              Arrays.stream(segment.pixels().indices())
                  .mapToDouble(pixel -> whole[pixel])
                  .toArray());
      // A hundredth of the variance that the new run adds, which is a hundredth of the sky's.
      assertThat(meanSquare(errors), lessThan(1e-4 * meanSquare(whole)));
      assertArrayEquals(
          truth.windows().byField().get(field), low.windows().byField().get(field), 1e-15);
    }
    assertThat(load("low/run.yaml").warnings(), empty());
  }

  @Test
  void degradedNoiseHasTheSpectrumThatTheNewRunGivesIt() {
    String noisy =
        " --set map.stokes=QU --set mask=null --set noise.rms=5 --set noise.correlated.knee=5 --set noise.correlated.slope=-1 --set params.amplitude.start=0";
    succeed("simulate @run.yaml -o @sky.fits" + noisy);
    succeed("degrade @run.yaml --nside 16 -o @low" + noisy);
    Observation low = load("low/run.yaml", "noise.add_rms=1e-4").problem().observation();
    double[] power = low.noise().spectrum().orElseThrow().get(0, 0);
    double expected =
        IntStream.rangeClosed(2, 47).mapToDouble(l -> (2 * l + 1) / (4 * Math.PI) * power[l]).sum();
    double scatter =
        Math.sqrt(
            IntStream.rangeClosed(2, 47)
                .mapToDouble(l -> (2 * l + 1) * Math.pow(power[l] / (4 * Math.PI), 2))
                .sum());
    assertEquals(expected, meanSquare(low.values()), 4 * scatter);
  }

  @Test
  void aMapOfAnyNsideIsSimulatedSolvedAndDegraded() {
    String odd = " --set map.nside=6 --set beam.fwhm_arcmin=1200 --set lmax=17";
    succeed("simulate @run.yaml -o @sky.fits" + odd);
    Pattern chiSquared = Pattern.compile("\"chi2\" *: *([-+.\\dE]+)");
    double[] both =
        Stream.of("exact", "subset")
            .map(method -> succeed("loglike @run.yaml --at amplitude=1 --method " + method + odd))
            .mapToDouble(
                out ->
                    Double.parseDouble(
                        chiSquared.matcher(out).results().findFirst().orElseThrow().group(1)))
            .toArray();
    assertEquals(both[0], both[1], 0.05);
    succeed("degrade @run.yaml --nside 4 -o @low" + odd);
    assertEquals(4, load("low/run.yaml").problem().observation().layout().grid().nside());
  }

  @Test
  void inspectShowsPolarizationAndMatrices() throws IOException {
    succeed(
        "simulate @run.yaml -o @sky.fits --set map.stokes=QU --set map.polarization_convention=iau");
    assertThat(
        succeed("inspect @sky.fits"),
        stringContainsInOrder("`stokes: QU`", "POLCCONV IAU", "column of Q: 1", "values of U"));
    assertRefused("inspect @sky.fits --set stokes=IQU", "holds I");
    Files.write(
        folder.resolve("n.npy"),
        NumpyFixture.of(MatrixUtils.createRealIdentityMatrix(96).getData(), "<f4"));
    assertThat(
        succeed("inspect @n.npy"),
        stringContainsInOrder("96 rows", "QU at Nside 2", "96 not zero"));
  }

  @Test
  void degradeRefusesWhatWouldLoseOrSpoilData() {
    succeed("simulate @run.yaml -o @sky.fits");
    assertRefused("degrade @run.yaml --nside 32 -o @low", "not below");
    assertRefused("degrade @run.yaml --nside 12 -o @low", "power of two");
    assertRefused("degrade @run.yaml --nside 16 --fwhm 100 -o @low", "Raise --fwhm");
    assertRefused("degrade @sky.fits --nside 16 -o @low", "--input-fwhm");
    assertRefused("degrade @run.yaml --nside 16 -o @ --overwrite", "an input");
    assertThat(
        run("degrade @run.yaml --nside 16 -o @low --set noise.rms=100").err(),
        containsString("looks like signal"));
    assertRefused("degrade @run.yaml --nside 16 -o @low", "--overwrite");
  }

  @Test
  void theHintsOfDegradeCanBeFollowed() {
    succeed("simulate @run.yaml -o @sky.fits");
    String degrade = "degrade @sky.fits --nside 4 -o @low --overwrite";
    assertRefused(degrade, "--input-fwhm");
    degrade += " --input-fwhm 300";
    assertThat(run(degrade).err(), containsString("`--set noise.rms=...`"));
    degrade += " --set noise.rms=3";
    assertThat(run(degrade + " --fwhm 900").err(), containsString("About 2560.0 is safe"));
    assertThat(run(degrade + " --fwhm 2560").err(), not(containsString("warning")));
    degrade += " --set mask.galactic_cut_deg=70";
    assertRefused(degrade, "lower --fwhm or --threshold");
    succeed(degrade + " --threshold 0.1");
  }
}
