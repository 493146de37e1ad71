package org.skylike.transforms;

import java.net.URLClassLoader;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/**
 * Notices the end of a job on a worker that outlives it, for which Beam has no call.
 *
 * <p>A Flink session cluster loads each job's classes anew, and closes their loader when the job
 * ends. Libraries keep that loader reachable, and with it every static field.
 */
final class JobEnd {
  private static final long POLL_NANOSECONDS = TimeUnit.MILLISECONDS.toNanos(500);

  private JobEnd() {}

  /** Runs an action once the loader of a class has been closed, if it is one that can be. */
  static void watch(Class<?> type, Runnable action) {
    String file = type.getName().replace('.', '/') + ".class";
    if (!(type.getClassLoader() instanceof URLClassLoader loader)
        || loader.findResource(file) == null) {
      return;
    }
    Thread watcher =
        new Thread(
            () -> {
              // A closed loader finds nothing.
              while (loader.findResource(file) != null) {
                LockSupport.parkNanos(POLL_NANOSECONDS);
              }
              action.run();
            },
            "skylike-job-end");
    watcher.setDaemon(true);
    watcher.start();
  }
}
