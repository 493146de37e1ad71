package org.skylike.pipeline.files;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.regex.Pattern;
import org.apache.beam.sdk.util.BackOff;
import org.apache.beam.sdk.util.BackOffUtils;
import org.apache.beam.sdk.util.FluentBackoff;
import org.apache.beam.sdk.util.Sleeper;
import org.joda.time.Duration;

/**
 * One use of a file system. Every read and write goes through here, where a fault that may pass is
 * tried again, and one that lasts is told from a wrong location.
 *
 * @param verb what is done, for messages
 */
record Access(String verb, Object location) {
  /** For how many seconds one fault is waited out. */
  private static final String PATIENCE = "skylike.storage.patience";

  private static final int DEFAULT_PATIENCE = 20;

  // Java gives most of the operating system's reasons only as text.
  private static final Pattern MISTAKE =
      Pattern.compile(
          "Permission denied|not permitted|(Not|Is) a directory|Read-only file system"
              + "|name too long|levels of symbolic links|Illegal seek");
  private static final Pattern FULL = Pattern.compile("No space left|Disk quota|File too large");
  private static final Pattern ONLY_SEEMS_ABSENT =
      Pattern.compile("Input/output error|Stale (NFS )?file handle|Too many open files|timed out");
  private static final Pattern FORBIDDEN =
      Pattern.compile("(?:^|Exception: )40[13](?=\\s|$)|\\b(?:401 Unauthorized|403 Forbidden)");

  /** Google also answers 403 to too many requests. */
  private static final Pattern THROTTLED = Pattern.compile("(?i)rate ?limit ?exceeded");

  /** Work that may be done again from its start. */
  @FunctionalInterface
  interface Attempt<T> {
    T run() throws IOException;
  }

  /**
   * For a location that the user gave.
   *
   * @throws StorageException if the storage fails; any other exception means that the location is
   *     absent, forbidden or malformed
   */
  <T> T attempt(Attempt<T> work) throws IOException {
    BackOff pauses = null;
    for (int attempts = 1; ; attempts++) {
      try {
        return work.run();
      } catch (IOException e) {
        if (says(FULL, e)) {
          throw fault(e, "");
        }
        if (isMistake(e)) {
          throw e;
        }
        requireAllowed(e);
        pauses = pauses == null ? pauses() : pauses;
        if (!pause(pauses)) {
          throw fault(e, " (tried " + attempts + " times)");
        }
      }
    }
  }

  /** For a location that is known to be right, so that any failure is the storage's. */
  <T> T insist(Attempt<T> work) throws StorageException {
    try {
      return attempt(work);
    } catch (StorageException e) {
      throw e;
    } catch (IOException e) {
      throw fault(e, "");
    }
  }

  /** The cause in words, which some of Java's exceptions give only by their type. */
  static String reason(IOException e) {
    if (e instanceof FileSystemException named) {
      return named.getReason() == null ? e.toString() : named.getReason();
    }
    return e.getMessage() == null ? e.toString() : e.getMessage();
  }

  private StorageException fault(IOException cause, String detail) {
    return new StorageException(
        "Storage fault: cannot %s %s: %s%s.".formatted(verb, location, reason(cause), detail),
        cause);
  }

  /** A bucket's client wraps the server's refusal, in exceptions that this module cannot name. */
  private void requireAllowed(IOException e) throws AccessDeniedException {
    for (Throwable cause = e; cause != null; cause = cause.getCause()) {
      String said = String.valueOf(cause.getMessage());
      if ((cause instanceof AccessDeniedException || FORBIDDEN.matcher(said).find())
          && !THROTTLED.matcher(said).find()) {
        AccessDeniedException denied =
            new AccessDeniedException(
                location.toString(),
                null,
                "access is denied (%s). Check the login, and its roles on the bucket"
                    .formatted(said.lines().findFirst().orElse("")));
        denied.initCause(e);
        throw denied;
      }
    }
  }

  private static boolean isMistake(IOException e) {
    return e instanceof NoSuchFileException
        || e instanceof AccessDeniedException
        || e instanceof FileAlreadyExistsException
        || (e instanceof FileNotFoundException && !says(ONLY_SEEMS_ABSENT, e))
        || says(MISTAKE, e);
  }

  private static boolean says(Pattern words, IOException e) {
    return words.matcher(reason(e)).find();
  }

  private static BackOff pauses() {
    long millis = 1000L * Integer.getInteger(PATIENCE, DEFAULT_PATIENCE);
    return FluentBackoff.DEFAULT
        .withInitialBackoff(Duration.millis(10))
        .withExponent(2)
        .withMaxBackoff(Duration.standardSeconds(10))
        .withMaxCumulativeBackoff(Duration.millis(Math.max(1, millis)))
        .backoff();
  }

  private static boolean pause(BackOff pauses) throws IOException {
    try {
      return BackOffUtils.next(Sleeper.DEFAULT, pauses);
    } catch (InterruptedException cancelled) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
