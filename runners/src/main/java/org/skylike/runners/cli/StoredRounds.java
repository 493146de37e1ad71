package org.skylike.runners.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.skylike.pipeline.store.OutputFolder;

/** Follows a fit through its folder, on a runner that gives no counters until the end. */
final class StoredRounds implements AutoCloseable {
  private static final long POLL_SECONDS = 2;

  private final OutputFolder folder;
  private final PrintWriter err;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private int shown;

  StoredRounds(OutputFolder folder, PrintWriter err) throws IOException {
    this.folder = folder;
    this.err = err;
    shown = folder.finishedRounds();
  }

  // A fault ends the polling, and the fit goes on without it.
  @SuppressWarnings("FutureReturnValueIgnored")
  void start() {
    timer.scheduleWithFixedDelay(this::poll, POLL_SECONDS, POLL_SECONDS, TimeUnit.SECONDS);
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private void poll() {
    try {
      for (int stored = folder.finishedRounds(); shown < stored; shown++) {
        err.println("round " + (shown + 1) + ": done");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
