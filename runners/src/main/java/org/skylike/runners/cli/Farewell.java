package org.skylike.runners.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Until it is closed, tells a user who interrupts the command what becomes of the job. */
final class Farewell implements AutoCloseable {
  private final List<String> lines = new CopyOnWriteArrayList<>();
  private final Thread hook;

  Farewell(boolean remote, PrintWriter err) {
    lines.add("skylike: interrupted. " + advice(remote));
    hook =
        new Thread(
            () -> {
              lines.forEach(err::println);
              err.flush();
              StandardError.drain();
            });
    Runtime.getRuntime().addShutdownHook(hook);
  }

  static String advice(boolean remote) {
    return remote
        ? "A job that was submitted goes on. Wait for its end, or cancel it; only then run the same command again, to resume or to see the result."
        : JobStopped.RESUME;
  }

  void add(List<String> more) {
    lines.addAll(more);
  }

  @Override
  public void close() {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException ignored) {
      // The JVM is shutting down, and the hook has begun.
    }
  }
}
