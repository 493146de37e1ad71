package org.skylike.endtoend;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.skylike.endtoend.Skylike.RUN;
import static org.skylike.endtoend.Skylike.fixture;
import static org.skylike.endtoend.Skylike.numbers;
import static org.skylike.endtoend.Skylike.run;
import static org.skylike.endtoend.Skylike.snapshot;
import static org.skylike.endtoend.Skylike.uninterrupted;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.skylike.runners.cli.Main;

@Timeout(600)
class ResumeTest {
  @TempDir Path work;

  @Test
  void aProcessKilledMidFitEndsWithTheSameNumbers() throws Exception {
    Path out = work.resolve("out [1]");
    Process process = startFit(out);
    try {
      Skylike.awaitFile(out.resolve("state-01.avro"), process::isAlive);
      // Frozen, it keeps the folder for as long as the second process needs to find that out.
      new ProcessBuilder("sh", "-c", "kill -STOP " + process.pid()).start().waitFor();
      assertThat(run("fit", RUN, "-o", out).expect(2).err(), containsString("Another skylike"));
    } finally {
      process.destroyForcibly().waitFor();
    }
    assertThat(Files.exists(out.resolve("_SUCCESS")), is(false));
    Path leftover = Files.writeString(out.resolve(".partial-0"), "half a file");
    Object firstRound = Files.getLastModifiedTime(out.resolve("solves-01.avro"));

    assertThat(run("fit", RUN, "-o", out).expect(0).err(), containsString("resuming after round"));

    assertThat(numbers(out.resolve("result.json")), is(uninterrupted()));
    assertThat(Files.getLastModifiedTime(out.resolve("solves-01.avro")), is(firstRound));
    assertThat(Files.exists(leftover), is(false));
  }

  @Test
  void anInterruptedCommandSaysHowToGoOn() throws Exception {
    Path out = work.resolve("out");
    Process process = startFit(out);
    try {
      Skylike.awaitFile(out.resolve("state-01.avro"), process::isAlive);
      // The JVM treats this signal as it does Ctrl-C, which a job in the background would ignore.
      process.destroy();
      process.waitFor();
    } finally {
      process.destroyForcibly();
    }
    assertThat(Files.readString(work.resolve("log")), containsString("again to resume"));
  }

  @Test
  void aFinishedFitSaysWhatItHasLostAndTheAdviceBringsItBack() throws Exception {
    Path out = work.resolve("out");
    run("fit", RUN, "-o", out).expect(0);
    assertThat(run("fit", RUN, "-o", out).expect(0).err(), not(containsString("lost")));
    byte[] chain = Files.readAllBytes(out.resolve("chain.txt"));

    Files.delete(out.resolve("chain.txt"));
    assertThat(run("fit", RUN, "-o", out).expect(0).err(), containsString("has lost chain.txt."));
    Files.delete(out.resolve("result.json"));
    assertThat(run("fit", RUN, "-o", out).expect(2).err(), containsString("delete _SUCCESS"));

    Files.delete(out.resolve("_SUCCESS"));
    run("fit", RUN, "-o", out).expect(0);
    assertThat(Files.readAllBytes(out.resolve("chain.txt")), is(chain));
    assertThat(numbers(out.resolve("result.json")), is(uninterrupted()));
  }

  @Test
  void aFitOutOfRoundsGoesOnOnlyWithMore() throws Exception {
    Path out = work.resolve("out");
    run("fit", RUN, "-o", out, "--maxRounds=2").expect(3);
    assertThat(
        run("fit", RUN, "-o", out, "--maxRounds=2").expect(3).err(), containsString("2 rounds"));
    run("fit", RUN, "-o", out).expect(0);
    assertThat(numbers(out.resolve("result.json")), is(uninterrupted()));

    // As a kill between the last round and the results leaves it.
    for (String name : new String[] {"_SUCCESS", "state-final.avro", "result.json"}) {
      Files.delete(out.resolve(name));
    }
    run("fit", RUN, "-o", out, "--maxRounds=1").expect(0);
    assertThat(numbers(out.resolve("result.json")), is(uninterrupted()));
  }

  @Test
  void anotherRunOrAChangedInputIsRefusedAndNothingIsTouched() throws Exception {
    Path inputs = fixture("inputs", work);
    Path runFile = inputs.resolve("run.yaml");
    Path out = work.resolve("out");
    run("fit", runFile, "-o", out, "--maxRounds=1").expect(3);
    Map<Path, String> before = snapshot(out);

    assertThat(
        run("fit", runFile, "-o", out, "--set", "method.seed=2").expect(2).err(),
        containsString("`method.seed` was 1 and is 2"));
    byte[] map = Files.readAllBytes(inputs.resolve("sky.fits"));
    map[2 * 2880 + 3] ^= 1;
    Files.write(inputs.resolve("sky.fits"), map);
    assertThat(
        run("fit", runFile, "-o", out).expect(2).err(), containsString("sky.fits has changed"));

    assertThat(snapshot(out), is(before));
  }

  @Test
  void aDamagedStateOrAStrangersResultIsRefused() throws Exception {
    Path damaged = fixture("interrupted", work);
    Path state = damaged.resolve("state-01.avro");
    byte[] whole = Files.readAllBytes(state);
    for (int length : new int[] {0, 100, whole.length - 40}) {
      Files.write(state, Arrays.copyOf(whole, length));
      assertThat(
          run("fit", RUN, "-o", damaged).expect(2).err(), containsString("damaged state-01.avro"));
    }

    Path result = Files.writeString(work.resolve("result.json"), "mine");
    run("fit", RUN, "-o", work).expect(2);
    assertThat(Files.readString(result), is("mine"));
  }

  @Test
  void aRunThatFailedBeforeAnyRoundCanBeMendedInPlace() {
    Path out = work.resolve("out");
    run("fit", RUN, "-o", out, "--maxRounds=1", "--set", "method.max_iterations=1").expect(3);
    assertThat(Files.exists(out.resolve("state-01.avro")), is(false));
    run("fit", RUN, "-o", out, "--maxRounds=1").expect(3);
    assertThat(Files.exists(out.resolve("state-01.avro")), is(true));
  }

  private Process startFit(Path out) throws IOException {
    return new ProcessBuilder(
            Skylike.texts(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "--add-modules=jdk.incubator.vector",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "fit",
                RUN,
                "-o",
                out))
        .redirectErrorStream(true)
        .redirectOutput(work.resolve("log").toFile())
        .start();
  }
}
