package org.skylike.cluster;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.skylike.endtoend.Skylike.FIXTURES;
import static org.skylike.endtoend.Skylike.numbers;
import static org.skylike.endtoend.Skylike.uninterrupted;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.endtoend.Skylike;
import org.skylike.pipeline.files.Locations;

/** An object store that fails now and then, or for good, under the DirectRunner. */
@Timeout(600)
class StorageFaultTest {
  private static final String PATIENCE = "skylike.storage.patience";
  private static final String FLAKY = "--vaultFaultRate=0.05";

  /** As a glob, this name would not match itself. */
  private static final String OUT = "out[1]";

  @TempDir Path vault;

  @BeforeEach
  void upload() throws IOException {
    for (String name : List.of("run.yaml", "sky.fits")) {
      Files.copy(FIXTURES.resolve("inputs").resolve(name), object("in/" + name));
    }
    Files.writeString(object("in/manifest.yaml"), "{run: run.yaml, maps: {a: {}, b: {}}}");
    VaultFileSystem.FAULTS.set(0);
  }

  @AfterEach
  void restorePatience() {
    System.clearProperty(PATIENCE);
  }

  @Test
  void aFitOutlastsPassingFaults() throws IOException {
    Path leftover = Files.writeString(object(OUT + "/.partial-0"), "half a file");
    Path neighbour = Files.writeString(object("out(1)/.partial-0"), "another job's");

    fit(FLAKY).expect(0);

    assertThat(VaultFileSystem.FAULTS.get(), greaterThan(3));
    assertThat(numbers(object(OUT + "/result.json")), is(uninterrupted()));
    assertThat(fit(FLAKY).expect(0).err(), containsString("holds this fit, finished"));
    assertThat(Files.exists(leftover), is(false));
    assertThat(Files.exists(neighbour), is(true));
    assertThat(VaultFileSystem.CONTENT_TYPES.get("report.html"), startsWith("text/html"));
  }

  @Test
  void aReleaseOutlastsPassingFaults() throws IOException {
    run("release", "manifest.yaml", FLAKY).expect(0);

    assertThat(VaultFileSystem.FAULTS.get(), greaterThan(3));
    for (String map : List.of("a", "b")) {
      assertThat(numbers(object(OUT + "/" + map + "/result.json")), is(uninterrupted()));
    }
  }

  @Test
  void aReadGoesOnWhereItWasCut() throws IOException {
    byte[] bytes = new byte[5 << 20];
    new Random(2).nextBytes(bytes);
    Files.write(object("large"), bytes);
    FileSystems.setDefaultPipelineOptions(
        PipelineOptionsFactory.fromArgs("--vaultRoot=" + vault, "--vaultFaultRate=0.1").create());

    while (VaultFileSystem.FAULTS.get() < 10) {
      try (InputStream in = Locations.source("vault://bucket/large").opener().open()) {
        assertArrayEquals(bytes, in.readAllBytes());
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "fit, run.yaml, read .*sky.fits, in/sky.fits",
    "fit, run.yaml, create .*, out[1]/",
    "fit, run.yaml, rename .*wiener.fits, out[1]/wiener.fits",
    "release, manifest.yaml, open .*sky.fits, in/sky.fits",
    "release, manifest.yaml, match .*/b/run.avro, out[1]/b/run.avro"
  })
  void aLastingFaultIsNamedAndIsNoBadInput(
      String command, String input, String broken, String file) {
    System.setProperty(PATIENCE, "0");
    assertThat(
        run(command, input, "--vaultBroken=" + broken).expect(1).err(),
        allOf(
            containsString("vault://bucket/" + file + ": 500"),
            containsString("again to resume"),
            not(containsString("\tat "))));
    assertThat(Files.exists(object(OUT + "/_SUCCESS")), is(false));
  }

  @Test
  void aRoundThatWasCutShortSolvesOnlyTheBatchesThatItLacks(@TempDir Path whole)
      throws IOException {
    // So small a map needs this many realizations to fill several batches.
    Path run = object("in/run.yaml");
    Files.writeString(run, Files.readString(run).replace("realizations: 20", "realizations: 2500"));
    Skylike.run("fit", Skylike.RUN, "-o", whole, "--set", "method.realizations=2500").expect(0);
    System.setProperty(PATIENCE, "0");
    fit("--vaultBroken=rename .*solves-02.avro").expect(1);
    List<Path> batches = batches();
    assertThat(batches, hasSize(greaterThan(2)));

    // With all of them stored, a resumed round has none to write.
    assertThat(
        fit("--vaultBroken=rename .*(batch-02.*|solves-02.avro)").expect(1).err(),
        allOf(
            containsString("next round: " + batches.size()),
            containsString("solves-02.avro: 500")));

    Files.delete(batches.get(0));
    Files.writeString(batches.get(1), "damaged");
    fit("--vaultFaultRate=0").expect(0);
    assertThat(numbers(object(OUT + "/result.json")), is(numbers(whole.resolve("result.json"))));
    assertThat(batches(), is(empty()));
  }

  private List<Path> batches() throws IOException {
    try (Stream<Path> objects = Files.list(vault)) {
      return objects.filter(file -> file.toString().contains(".batch-")).toList();
    }
  }

  private Skylike.Outcome fit(String option) {
    return run("fit", "run.yaml", option);
  }

  private Skylike.Outcome run(String command, String input, String option) {
    return Skylike.run(
        command,
        "vault://bucket/in/" + input,
        "--output=vault://bucket/" + OUT,
        "--vaultRoot=" + vault,
        option);
  }

  private Path object(String name) {
    return VaultFileSystem.fileOf(vault, "vault://bucket/" + name);
  }
}
