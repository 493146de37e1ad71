package org.skylike.runners.cli;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.stringContainsInOrder;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Refusals.assertRefused;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skylike.pipeline.load.LoadedRun;
import org.skylike.pipeline.run.RunFile;

class SpectrumCommandTest {
  private static final Path EXAMPLE = Path.of("../examples/custom-model");
  private static final String TABLE = "model: {type: table, index: {file: index.csv}}\n";

  @TempDir Path folder;

  private Outcome spectrum(String yaml, String at) throws IOException {
    Path run = Files.writeString(folder.resolve("run.yaml"), "lmax: 20\n" + yaml);
    return Outcome.of("spectrum", run.toString(), "--at", at);
  }

  private void writeSpectrum(String name, IntToDoubleFunction dl) throws IOException {
    Files.write(
        folder.resolve(name),
        IntStream.rangeClosed(1, 20)
            .mapToObj(l -> l == 1 ? "# L TT" : l + " " + dl.applyAsDouble(l))
            .toList());
  }

  /** D_ℓ = A ℓⁿ on a grid of 3 by 3, as pandas saves it. */
  private void writeTable() throws IOException {
    StringBuilder index = new StringBuilder(",A,n,file\n");
    for (int i = 0; i < 9; i++) {
      double amplitude = 100 << (i / 3);
      double n = (i % 3 - 1) / 2.0;
      writeSpectrum("cl " + i + ".dat", l -> amplitude * Math.pow(l, n));
      index.append(i + "," + amplitude + "," + n + ",cl " + i + ".dat\n");
    }
    Files.writeString(folder.resolve("index.csv"), index);
  }

  private static void assertSpectrum(IntToDoubleFunction expected, Outcome outcome) {
    assertEquals(0, outcome.status(), outcome.err());
    List<String> rows = outcome.out().lines().filter(line -> !line.startsWith("#")).toList();
    assertEquals(19, rows.size());
    for (int l = 2; l <= 20; l++) {
      String[] cells = rows.get(l - 2).split(" ", -1);
      assertEquals(l, Integer.parseInt(cells[0]));
      assertEquals(1, Double.parseDouble(cells[1]) / expected.applyAsDouble(l), 1e-12);
    }
  }

  private static void assertRefused(Outcome outcome, String... words) {
    assertEquals(2, outcome.status(), outcome.err());
    assertEquals("", outcome.out());
    assertThat(outcome.err(), stringContainsInOrder(words));
  }

  @Test
  void printsWhatItCanReadBack() throws IOException {
    Outcome plateau = spectrum("model: sachs-wolfe", "Q=10,n=1");
    assertSpectrum(l -> 240, plateau);
    Files.writeString(folder.resolve("flat.dat"), plateau.out());
    String bands = "model: {type: bandpowers, spectrum: flat.dat, edges: [2, 5, 10]}";
    assertSpectrum(l -> l < 5 || l >= 10 ? 240 : 720, spectrum(bands, "band_2=3"));
  }

  @Test
  void lcdmListsDerivedParametersAndKeepsToItsRanges() throws IOException {
    assertThat(spectrum("model: lcdm", "").out(), containsString("# Omega_m = 0.3158"));
    assertRefused(spectrum("model: lcdm", "H0=50"), "H0", "60.0 to 76.0");
  }

  @Test
  void tableInterpolatesAndSaysWhatItAssumed() throws IOException {
    writeTable();
    Outcome outcome = spectrum(TABLE + "params: {A: {start: 150}}", "A=321");
    assertSpectrum(l -> 321 / Math.sqrt(l), outcome);
    assertThat(
        outcome.err(),
        stringContainsInOrder("9 spectra", "cross-validated", "first row: n = -0.5"));
  }

  @Test
  void tableNamesWhatIsWrong() throws IOException {
    writeTable();
    assertRefused(spectrum(TABLE + "params: {A: {start: 500}}", ""), "params.A", "500", "400");
    writeSpectrum("cl 3.dat", l -> l < 15 ? 1 : 0);
    assertRefused(spectrum(TABLE, ""), "cl 3.dat", "l = 15");
    Files.delete(folder.resolve("cl 3.dat"));
    assertRefused(spectrum(TABLE, ""), "index.csv", "line 5", "cl 3.dat");
    Path index = folder.resolve("index.csv");
    Files.writeString(index, "A,n,file\n1,1,cl 0.dat\n2,3,cl 1.dat\n3,2,cl 2.dat\n");
    assertRefused(spectrum(TABLE, ""), "index.csv", "Too few samples", "at least 7");
    Files.writeString(index, "A,file\n1,cl 0.dat\n");
    assertRefused(spectrum(TABLE, ""), "index.csv", "Too few samples");
    Files.writeString(index, "A,file\n1,cl 0.dat\n2,cl 0.dat\n");
    assertRefused(spectrum(TABLE, ""), "lines 2 and 3");
    Files.writeString(index, "A,n,path\n1,1,cl 0.dat\n");
    assertRefused(spectrum(TABLE, ""), "no column `file`");
  }

  @Test
  void coarseTableGetsAWarningOnlyWithAPreciseMap() throws IOException {
    writeTable();
    writeSpectrum("cl 4.dat", l -> 300);
    String sky = "lmax: 20\nbeam: {fwhm_arcmin: 60}\nmap: {nside: 8}\nnoise: {rms: 1}\n";
    String run = Files.writeString(folder.resolve("run.yaml"), sky + TABLE).toString();
    String map = folder.resolve("map.fits").toString();
    assertEquals(0, Outcome.of("simulate", run, "--output", map).status());
    for (int rms : new int[] {1, 1000}) {
      RunFile observed = RunFile.read(run, List.of("map.file=" + map, "noise.rms=" + rms));
      String warnings = LoadedRun.load(observed).warnings().toString();
      assertEquals(rms == 1, warnings.contains("matters at this map's precision"), warnings);
    }
  }

  @Test
  void exampleModelIsFoundOnTheClassPath() throws IOException {
    String run = EXAMPLE.resolve("run.yaml").toString();
    assertRefused(Outcome.of("spectrum", run), "cutoff");
    String source = EXAMPLE.resolve("CutoffProvider.java").toString();
    assertEquals(
        0,
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, "-proc:none", "-d", folder.toString(), source));
    writeSpectrum("flat.dat", l -> 100);
    URL[] classPath = {folder.toUri().toURL(), EXAMPLE.toUri().toURL()};
    ClassLoader original = Thread.currentThread().getContextClassLoader();
    try (var loader = new URLClassLoader(classPath, original)) {
      Thread.currentThread().setContextClassLoader(loader);
      assertThat(Outcome.of("spectrum", run).out(), containsString("# l_cut = 4.0"));
      assertSpectrum(
          l -> 200 * -Math.expm1(-l / 5.0),
          spectrum(
              "model: {type: cutoff, steepness: 1, spectrum: {file: flat.dat}}",
              "amplitude=2,l_cut=5"));
      assertThat(Outcome.of("spectrum", run, "--polarized").out(), containsString("TE\n2 119.36"));
      assertRefused(spectrum("model: {type: cutoff, stepness: 1}", ""), "stepness", "steepness");
      assertRefused(spectrum("model: cutoff", "amplitude=1e308"), "cutoff gave C_l = Infinity");
    } finally {
      Thread.currentThread().setContextClassLoader(original);
    }
  }
}
