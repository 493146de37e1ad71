package org.skylike.runners.cli;

import static java.util.stream.Collectors.joining;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.stringContainsInOrder;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.ModelOptions;
import org.skylike.core.model.ModelParameter;
import org.skylike.core.model.Spectrum;
import org.skylike.core.model.SpectrumModel;
import org.skylike.core.model.SpectrumModelProvider;

class PolarizedSpectrumCommandTest {
  private static final String POLARIZED = "--polarized";

  @TempDir Path folder;

  private Outcome spectrum(String yaml, String... flags) throws IOException {
    Path run = Files.writeString(folder.resolve("run.yaml"), "lmax: 20\n" + yaml);
    List<String> args = new ArrayList<>(List.of("spectrum", run.toString()));
    args.addAll(List.of(flags));
    return Outcome.of(args.toArray(String[]::new));
  }

  /** The same D_ℓ at every ℓ up to the last. */
  private void write(String name, String heading, String values, int last) throws IOException {
    Files.writeString(
        folder.resolve(name),
        IntStream.rangeClosed(2, last)
            .mapToObj(l -> l + " " + values)
            .collect(joining("\n", "l " + heading + "\n", "\n")));
  }

  private static void assertRow(Outcome outcome, int l, double... expected) {
    assertEquals(0, outcome.status(), outcome.err());
    String row =
        outcome.out().lines().filter(line -> line.startsWith(l + " ")).findFirst().orElseThrow();
    double[] found =
        Arrays.stream(row.split(" ")).skip(1).mapToDouble(Double::parseDouble).toArray();
    assertArrayEquals(expected, found, 1e-9);
  }

  private static void assertRefused(Outcome outcome, String... words) {
    assertEquals(2, outcome.status(), outcome.err());
    assertThat(outcome.err(), stringContainsInOrder(words));
  }

  @Test
  void templateAddsTensorsAsFarAsTheyGo() throws IOException {
    write("scalar.dat", "TT TE EE BB", "100 -3 4 2", 20);
    write("tensor.dat", "TT EE BB TE", "10 1 5 2", 9);
    String run =
        "model: {type: template, spectrum: scalar.dat, tensor: scalar.dat}\n"
            + "params: {amplitude: 2, r: 0.5, A_lens: 0.25}";
    Outcome outcome = spectrum(run, POLARIZED, "--set", "model.tensor=tensor.dat");
    assertThat(outcome.out(), containsString("# l TT EE BB TE\n"));
    assertRow(outcome, 9, 205, 8.5, 3.5, -5);
    assertRow(outcome, 10, 200, 8, 1, -6);
    assertRow(spectrum(run), 9, 250);
    assertRow(spectrum(run, POLARIZED, "--at", "r=0,rotation_deg=30"), 9, 200, 2.75, 6.25, -3);
    assertRefused(spectrum(run, "--at", "r=-0.1"), "r is outside");
  }

  @Test
  void lensingThatCanHaveNoEffectIsNamed() throws IOException {
    assertRefused(spectrum("model: lcdm\nparams: {A_lens: {start: 1}}"), "A_lens", "only the BB");
    assertThat(spectrum("model: lcdm\nparams: {A_lens: 1.2}").err(), containsString("no effect"));
    assertEquals("", spectrum("model: lcdm\nparams: {A_lens: {start: 1}}", POLARIZED).err());
  }

  @Test
  void bandsMustBeOfSpectraThatAreMeasured() throws IOException {
    write("scalar.dat", "TT TE EE BB", "100 -3 4 2", 20);
    String run =
        "model: {type: bandpowers, spectrum: scalar.dat, edges: [2, 9], spectra: [ee, TE]}";
    assertRefused(spectrum(run), "EE", "--polarized");
    assertRow(spectrum(run, POLARIZED, "--at", "EE_1=3,TE_1=1.5"), 8, 100, 12, 2, -1.5);
    assertRefused(spectrum(run, POLARIZED, "--at", "EE_1=0.01"), "TE^2 > TT * EE");
  }

  @Test
  void tableInterpolatesWhatAllItsFilesHold() throws IOException {
    Files.writeString(folder.resolve("index.csv"), "x,file\n0,a.dat\n1,b.dat\n");
    write("a.dat", "TT EE BB TE", "100 1 0 -5", 20);
    write("b.dat", "TT EE BB TE", "100 4 2 10", 20);
    String run = "model: {type: table, index: index.csv}\nparams: {x: 0.5}";
    assertRow(spectrum(run, POLARIZED), 7, 100, 2, 1, 0);
    write("b.dat", "TT EE TE", "100 4 10", 20);
    assertRefused(spectrum(run, POLARIZED), "b.dat", "a.dat", "the same spectra");
    assertRow(spectrum(run), 7, 100);
  }

  @Test
  void aRunOnQAndUNeedsNoTt() throws IOException {
    write("scalar.dat", "EE BB", "4 2", 20);
    String run = "map: {nside: 8, stokes: QU}\nmodel: {type: template, spectrum: scalar.dat}";
    Outcome outcome = spectrum(run, POLARIZED);
    assertRow(outcome, 5, 0, 4, 2, 0);
    assertThat(outcome.err(), containsString("TT and TE are printed as zero"));
    assertRefused(spectrum(run), "TT is needed");
    write("scalar.dat", "TT TE EE BB", "100 -3 4 2", 20);
    assertRow(spectrum(run, POLARIZED), 5, 100, 4, 2, -3);
    Files.writeString(folder.resolve("scalar.dat"), "21 100 -3 4 nan\n", StandardOpenOption.APPEND);
    assertRefused(spectrum(run, POLARIZED, "--set", "lmax=21"), "scalar.dat, BB", "l = 21");
  }

  @Test
  void inspectSaysWhatAFileIsGoodFor() throws IOException {
    String file = folder.resolve("cl.dat").toString();
    write("cl.dat", "TT TE EE BB", "100 -3 4 2", 20);
    assertThat(
        Outcome.of("inspect", file).out(),
        stringContainsInOrder(
            "D_l = 100.000", "EE in column 4", "EE 4.00000, BB 2.00000, TE -3.0"));
    write("cl.dat", "EE BB", "4 2", 20);
    assertThat(
        Outcome.of("inspect", file).out(),
        stringContainsInOrder("EE 4.00000", "temperature: not usable"));
    write("cl.dat", "TT", "100", 20);
    assertThat(
        Outcome.of("inspect", file).out(),
        stringContainsInOrder("lmax = 20", "polarisation: not usable", "no EE"));
  }

  @Test
  void sachsWolfeHasNoPolarization() throws IOException {
    assertRefused(spectrum("model: sachs-wolfe", POLARIZED), "sachs-wolfe has no EE");
  }

  /** TT = EE = 1 and a free TE, by a provider that may forget to say that it is polarised. */
  public static final class Flat implements SpectrumModelProvider {
    @Override
    public String type() {
      return "flat";
    }

    @Override
    public List<String> keys() {
      return List.of("says");
    }

    @Override
    public SpectrumModel create(int lmax, ModelOptions options) {
      boolean says = options.number("says", 1) == 1;
      return new SpectrumModel() {
        @Override
        public List<ModelParameter> parameters() {
          return List.of(new ModelParameter("te", 0, -9, 9, false));
        }

        @Override
        public double[] spectrum(double[] values) {
          return flat(1);
        }

        @Override
        public CmbSpectra spectra(double[] values) {
          return CmbSpectra.temperature(flat(1))
              .with(Spectrum.EE, flat(1))
              .with(Spectrum.TE, flat(values[0]));
        }

        @Override
        public boolean isPolarized() {
          return says;
        }

        private double[] flat(double value) {
          return IntStream.rangeClosed(0, lmax).mapToDouble(l -> value).toArray();
        }
      };
    }
  }

  @Test
  void aUsersModelIsHeldToItsContract() throws IOException {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(
        services.resolve(SpectrumModelProvider.class.getName()), Flat.class.getName());
    ClassLoader original = Thread.currentThread().getContextClassLoader();
    try (var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, original)) {
      Thread.currentThread().setContextClassLoader(loader);
      double one = 3 / Math.PI;
      assertRow(spectrum("model: flat", POLARIZED, "--at", "te=-1"), 2, one, one, 0, -one);
      assertRefused(spectrum("model: flat", POLARIZED, "--at", "te=2"), "flat gave TE^2 > TT * EE");
      assertRow(spectrum("model: flat", "--at", "te=2"), 2, one);
      assertRefused(spectrum("model: {type: flat, says: 0}", POLARIZED), "flat has no EE");
    } finally {
      Thread.currentThread().setContextClassLoader(original);
    }
  }
}
