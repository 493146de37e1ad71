package org.skylike.pipeline.report;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/**
 * Runs a program that is not part of the JDK. Where it is missing the test is skipped, unless
 * SKYLIKE_REQUIRE_TOOLS is set, as it is in CI.
 */
final class Tool {
  private Tool() {}

  /** Ends the test unless this command succeeds. */
  static void require(String... probe) throws InterruptedException {
    try {
      ProcessBuilder quiet = new ProcessBuilder(probe).redirectErrorStream(true);
      if (quiet.redirectOutput(ProcessBuilder.Redirect.DISCARD).start().waitFor() != 0) {
        missing(String.join(" ", probe) + " fails");
      }
    } catch (IOException absent) {
      missing(probe[0] + " is not installed");
    }
  }

  /** The standard output of a command that must succeed. */
  static String run(Path folder, String... command) throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "tool", ".out");
    Path err = Files.createTempFile(folder, "tool", ".err");
    Process process =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertTrue(process.waitFor(5, TimeUnit.MINUTES), command[0] + " did not finish");
    } finally {
      process.destroy();
    }
    assertEquals(0, process.exitValue(), Files.readString(err) + Files.readString(out));
    return Files.readString(out);
  }

  private static void missing(String reason) {
    if (System.getenv("SKYLIKE_REQUIRE_TOOLS") != null) {
      fail(reason);
    }
    abort(reason);
  }
}
