package org.skylike.runners.cli;

import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A job ended early through no fault of its input or of skylike. The message says what to do. */
final class JobStopped extends RuntimeException {
  static final String RESUME = "Run the same command again to resume from what is stored.";

  private static final long serialVersionUID = 1;

  interface Work<T> {
    T run() throws IOException;
  }

  JobStopped(String message, @Nullable Throwable cause) {
    super(message, cause);
  }

  /** Does work that can be resumed, and says so if the storage fails. */
  static <T> T onStorageFault(Work<T> work) throws IOException {
    try {
      return work.run();
    } catch (IOException | RuntimeException e) {
      Optional<String> fault = Failures.storageFault(e);
      if (fault.isPresent()) {
        throw new JobStopped(fault.get() + " " + RESUME, e);
      }
      throw e;
    }
  }

  /** The launcher's stack would say nothing of what happened in another JVM. */
  static JobStopped onCluster(Throwable failure) {
    return new JobStopped(
        "The job failed, or the cluster could not be reached: "
            + Failures.rootOf(failure)
            + "\nThe cluster's logs say more. A worker that is lost has often run out of memory:"
            + " see the worker sizes in docs/deployment.md. "
            + RESUME,
        failure);
  }
}
