package org.skylike.runners.cli;

import static java.util.concurrent.TimeUnit.SECONDS;

/**
 * The launcher passes standard error through a process that drops the JVM's incubator notice. This
 * keeps that detour from putting messages after later results, or after the end of the command.
 */
final class StandardError {
  private static final int LONGEST_WAIT_SECONDS = 2;

  private StandardError() {}

  /** Where both streams lead to one terminal, pipe or file, messages go the way of the results. */
  static void keepInOrder() {
    if (Boolean.getBoolean("skylike.stderr.merged")) {
      System.setErr(System.out);
    }
  }

  /** Closes standard error, and waits until the filter has passed on all of it. */
  static void drain() {
    Long pid = Long.getLong("skylike.stderr.filter");
    if (pid == null) {
      return;
    }
    // If `java` is a script that stays, it holds the stream open, and the filter cannot end.
    ProcessHandle.of(pid)
        .filter(filter -> filter.parent().filter(ProcessHandle.current()::equals).isPresent())
        .ifPresent(
            filter -> {
              System.err.close();
              filter.onExit().completeOnTimeout(filter, LONGEST_WAIT_SECONDS, SECONDS).join();
            });
  }
}
