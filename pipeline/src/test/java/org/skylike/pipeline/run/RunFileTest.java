package org.skylike.pipeline.run;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Refusals.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.fit.Simulations;
import org.skylike.core.io.Damage;
import org.skylike.core.io.Limits;
import org.skylike.core.subset.SubsetKind;
import org.skylike.pipeline.load.LoadedRun;

class RunFileTest {
  private static final String RUN =
      """
      map: {file: maps/sky.fits, unit: mK}
      noise:
        rms: 30
      beam: {fwhm_arcmin: 60}
      lmax: 47
      model: {type: template}
      params:
        amplitude: {start: 1.2, max: 1e1, prior: {mean: 1, sigma: 0.1}}
        tilt: 0
      surface: {amplitude: [0.9, 1.1, 21]}
      """;

  @TempDir private Path folder;

  private RunFile read(byte[] bytes, String... overrides) throws IOException {
    return RunFile.read(
        Files.write(folder.resolve("run.yaml"), bytes).toString(), List.of(overrides));
  }

  private RunFile read(String text, String... overrides) throws IOException {
    return read(text.getBytes(UTF_8), overrides);
  }

  @Test
  void theResolvedRunHasAbsolutePathsAndDefaultsAndReadsBack() throws IOException {
    String json = read(RUN).toJson();
    assertThat(json, containsString(folder.toRealPath().resolve("maps/sky.fits").toString()));
    assertThat(
        json,
        containsString(
            "\"pixel_window\":true,\"lmax\":47,\"marginalize\":[\"monopole\",\"dipole\"]"));
    assertThat(json, containsString("\"subset\":\"local\",\"precision\":0.1,\"seed\":1"));
    assertEquals(json, RunFile.fromJson(json).toJson());
  }

  @Test
  void filesFromOtherEditorsAreTheSameRun() throws IOException {
    String json = read(RUN).toJson();
    assertEquals(
        json, read("\ufeff" + RUN.replace("\n", "\r\n").replace("maps/", "maps\\")).toJson());
    assertEquals(json, read(RUN.getBytes(UTF_16)).toJson());
    assertEquals(json, read(RUN.replace(' ', '\u00a0').replace("template", "“Template”")).toJson());
    assertEquals(
        json, read("---\n" + RUN.replace("47", "047").replace("rms: 30", "rms: '3.0D1'")).toJson());
    assertEquals(
        json,
        read(RUN.replace("mean: 1", "<<: {mean: &one 1}")
                + "method: {subset: local, precision: 0.1, seed: *one}")
            .toJson());
  }

  @Test
  void overridesReplaceAddAndRemoveKeys() throws IOException {
    RunFile run =
        read(
            RUN,
            "params.amplitude=2",
            "params.tilt.start=0.1",
            "surface=null",
            "method={subset: great_circles, seed: -9007199254740993}");
    ParameterSpace space = LoadedRun.parameters(RunFile.fromJson(run.toJson()));
    assertEquals(
        Map.of("amplitude", 2.0, "r", 0.0, "A_lens", 1.0, "rotation_deg", 0.0, "noise_scale", 1.0),
        space.fixed());
    assertEquals(List.of(new FreeParameter("tilt", 0.1, -10, 10)), space.free());
    assertEquals(
        new FitSettings(
            SubsetKind.GREAT_CIRCLES,
            Simulations.toReach(0.1),
            -9007199254740993L,
            FitSettings.DEFAULT.maxIterations()),
        RunFile.fromJson(run.toJson()).sections().settings());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {}                                    | 100 | false | 0.1
          {realizations: null, precision: 0.05} | 400 | false | 0.05
          {precision: 1}                        | 7   | false | 1
          {realizations: 20}                    | 20  | true  | 1
          {realizations: 20, precision: 0.05}   | 20  | true  | 0.05
          """)
  void aCountOverrulesThePrecision(String method, int count, boolean isFixed, double precision)
      throws IOException {
    String json = read(RUN + "method: " + method).toJson();
    assertEquals(
        new Simulations(count, isFixed, precision),
        RunFile.fromJson(json).sections().settings().simulations());
    assertEquals(method.contains("precision") || !isFixed, json.contains("precision"));
  }

  @Test
  void boundsDefaultToTheModelsRange() throws IOException {
    assertEquals(
        List.of(new FreeParameter("amplitude", 1.2, 0, 10, 1, 0.1)),
        LoadedRun.parameters(read(RUN)).free());
  }

  @Test
  void aTypedPathStartsFromTheWorkingDirectoryIfTheFileIsThere() throws IOException {
    assertThat(
        read(RUN, "map.file=pom.xml").toJson(),
        containsString(Path.of("pom.xml").toAbsolutePath().toString()));
    assertThat(
        read(RUN, "map.file=a, [b].fits").toJson(),
        containsString(folder.toRealPath().resolve("a, [b].fits").toString()));
    Files.createFile(folder.resolve("pom.xml"));
    assertRefused(() -> read(RUN, "map.file=pom.xml"), "could be");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          beam.fwhm=60                         | Did you mean `fwhm_arcmin`
          nosie.rms=1                          | Did you mean `noise`
          mask.galactic_cut=20                 | Did you mean `galactic_cut_deg`
          model.pivit=10                       | Did you mean `pivot`
          params.ampltude=1                    | Did you mean `amplitude`
          method.subset=circles                | great-circles
          method.realizations=1                | from 2
          method.realizations=1e9              | limit of 100000
          method.precision=0.001               | from 0.01 to 1
          method.precision=5                   | from 0.01 to 1
          method.precision=5%                  | plain number
          lmax=47.5                            | whole number
          lmax=99999                           | limit of 12288
          noise.rms=2,5                        | decimal point
          noise={rms: 2,5}                     | decimal point
          params={tilt: 0,5}                   | decimal point
          params={amplitude: }                 | has no value
          maks=null                            | Did you mean `mask`
          noise.rms=.nan                       | plain number
          noise.rms=0                          | add_rms
          noise.rms=-1                         | noise.rms
          noise.rms_map.file=n.fits            | both rms and rms_map
          noise={hits_map: {file: n.fits}}     | `noise.sigma0` is missing
          noise.sigma0=3                       | hits_map
          beam.file=b.txt                      | either
          beam={fwhm_arcmin:60}                | colon and a space
          map.unit=Jy                          | K, mK or uK
          map.ordering=spiral                  | ring or nested
          marginalize=[quadrupole]             | monopole, dipole
          params.amplitude.start=11            | outside its bounds
          params.amplitude.min=-1              | the model's range
          params.amplitude.min=10              | not below max
          params.amplitude.prior.sigma=0       | above zero
          params.tilt=50                       | the model's range
          surface.amplitude=[0,9, 1,1, 21]     | [min, max, count]
          surface.amplitude=[2, 1, 5]          | min below max
          surface={a: [0,1,999], b: [0,1,999]} | limit is 40000
          surface.amplitude.min=1              | is a list
          lmax                                 | key.path=value
          """)
  void badValuesAreRefusedWithTheFix(String override, String advice) {
    assertRefused(() -> LoadedRun.parameters(read(RUN, override)), advice);
  }

  @Test
  void brokenYamlNamesItsLine() {
    assertRefused(() -> read(RUN.replace("  rms", "\trms")), "run.yaml", "line 3", "tabs");
    assertRefused(() -> read(RUN + "lmax: 30\n"), "line 11", "twice");
    assertRefused(() -> read("just words"), "not a run file");
    assertRefused(() -> RunFile.read(folder.toString(), List.of()), "folder");
    assertRefused(
        () -> RunFile.read(folder.resolve("none.yaml").toString(), List.of()),
        "none.yaml",
        "no such file");
  }

  @Test
  void sizeNestingAndAliasesHaveLimits() {
    assertRefused(() -> read("#".repeat(Limits.RUN_FILE_BYTES + 1)), "limit of 1 MiB");
    assertRefused(() -> read("map: " + "[".repeat(5000) + "]".repeat(5000)), "limits");
    assertRefused(() -> read("map: &self [*self]"), "levels of nesting");
    StringBuilder doubling = new StringBuilder("a0: &a0 [x, x, x, x]\n");
    for (int i = 1; i < 15; i++) {
      doubling.append("a%s: &a%1$s [*a%s, *a%2$s, *a%2$s, *a%2$s]\n".formatted(i, i - 1));
    }
    assertRefused(() -> read(doubling.toString()), "aliases", "20000 values");
  }

  @Test
  void damagedRunFilesAreReadOrRefused() throws Throwable {
    Damage.assertSurvives(RUN.getBytes(UTF_8), bytes -> read(bytes).toJson());
  }

  @Test
  void anyBeamFileSystemServesAndNamesAreNoGlobs() {
    ParameterSpace space =
        LoadedRun.parameters(RunFile.read("classpath://runs/a/run.yaml", List.of()));
    assertEquals(2 * Math.PI, space.spectrum(space.start())[3], 1e-12);
    assertRefused(
        () -> RunFile.read("nosuchscheme://runs/run.yaml", List.of()), "known file system");
  }

  @Test
  void aNewMapSectionDoesNotDropPolarizationInSilence() throws IOException {
    String polarized = RUN.replace("unit: mK", "stokes: QU");
    assertRefused(() -> read(polarized, "map=b.fits"), "drop its `stokes: QU`");
    assertRefused(() -> read(polarized, "map={file: b.fits}"), "drop its `stokes: QU`");
    assertEquals(
        StokesChoice.QU, read(polarized, "map.file=b.fits").sections().channels().get(0).stokes());
    assertEquals(
        StokesChoice.I,
        read(polarized, "map={file: b.fits, stokes: I}").sections().channels().get(0).stokes());
  }
}
