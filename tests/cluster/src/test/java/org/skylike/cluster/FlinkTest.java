package org.skylike.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.skylike.endtoend.Skylike.FIXTURES;
import static org.skylike.endtoend.Skylike.numbers;
import static org.skylike.endtoend.Skylike.run;
import static org.skylike.endtoend.Skylike.uninterrupted;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.skylike.core.fit.FitContext;
import org.skylike.endtoend.Skylike;

/**
 * Every input and output is under {@code vault://}, which only Beam's file systems can reach, and
 * which fails one call in twenty.
 */
@Timeout(900)
class FlinkTest {
  @TempDir Path vault;
  @TempDir Path cluster;

  @BeforeEach
  void upload() throws IOException {
    for (String name : List.of("run.yaml", "sky.fits")) {
      Files.copy(FIXTURES.resolve("inputs").resolve(name), object("in/" + name));
    }
  }

  @Test
  void anEmbeddedReleaseEqualsTheDirectRunner() throws Exception {
    Files.writeString(
        object("in/manifest.yaml"), "{run: run.yaml, maps: {a: {}, b: {map: no.fits}}}");
    Path leftover = Files.writeString(object("out/a/.partial-0"), "half a file");

    Skylike.Outcome release =
        onFlink("release", "vault://bucket/in/manifest.yaml", "--parallelism=1");

    assertThat(release.expect(2).err(), containsString("b: bad_input: vault://bucket/in/no.fits"));
    assertThat(numbers(object("out/a/result.json")), is(uninterrupted()));
    assertThat(Files.exists(leftover), is(false));
  }

  @Test
  void aClusterThatLosesATaskManagerEqualsTheDirectRunner() throws Exception {
    try {
      String master = "--flinkMaster=" + script("start");
      CompletableFuture<Skylike.Outcome> fit =
          CompletableFuture.supplyAsync(() -> onFlink("fit", "vault://bucket/in/run.yaml", master));
      Skylike.awaitFile(object("out/state-01.avro"), () -> !fit.isDone());
      long victim = Long.parseLong(pidOf("taskmanager-1"));
      assertThat(ProcessHandle.of(victim).orElseThrow().destroyForcibly(), is(true));
      assertThat(Files.exists(object("out/_SUCCESS")), is(false));

      fit.get().expect(0);

      // This includes the name of the kernels, so the task managers used this JVM's vector width.
      assertThat(numbers(object("out/result.json")), is(uninterrupted()));
      awaitNoMapIn("taskmanager-2");
      String log = Files.readString(cluster.resolve("jobmanager.log"));
      assertThat(log, containsString("RESTARTING"));
      assertThat(
          "the solves have a task for each slot",
          log.lines().anyMatch(line -> line.matches(".*Solve.*\\(2/2\\).*")));
    } finally {
      script("stop");
    }
  }

  private Skylike.Outcome onFlink(String command, String input, String option) {
    return run(
        command,
        input,
        "--output=vault://bucket/out",
        "--vaultRoot=" + vault,
        "--vaultFaultRate=0.05",
        "--runner=FlinkRunner",
        "--maxRounds=" + Skylike.roundsNeeded(),
        option);
  }

  private Path object(String name) {
    return VaultFileSystem.fileOf(vault, "vault://bucket/" + name);
  }

  private String pidOf(String member) throws IOException {
    return Files.readString(cluster.resolve(member + ".pid")).strip();
  }

  private void awaitNoMapIn(String member) throws IOException, InterruptedException {
    for (int tries = 0; liveObjects(member).contains(FitContext.class.getName() + "\n"); tries++) {
      assertThat(member + " keeps the map of a job that has ended", tries < 30);
      Thread.sleep(1000);
    }
  }

  private String liveObjects(String member) throws IOException, InterruptedException {
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    return outputOf(new ProcessBuilder(Skylike.texts(jcmd, pidOf(member), "GC.class_histogram")));
  }

  private String script(String command) throws IOException, InterruptedException {
    ProcessBuilder script =
        new ProcessBuilder(
            Skylike.texts(Skylike.ROOT.resolve("runners/flink/cluster"), command, cluster));
    script.environment().put("SKYLIKE_CLUSTER_CLASSPATH", System.getProperty("java.class.path"));
    script.environment().put("JAVA_HOME", System.getProperty("java.home"));
    return outputOf(script);
  }

  private static String outputOf(ProcessBuilder command) throws IOException, InterruptedException {
    Process process = command.redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    assertThat(printed, process.waitFor(), is(0));
    return printed;
  }
}
