package org.skylike.runners.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.skylike.core.BadInputException;
import org.skylike.core.NotConvergedException;
import org.skylike.pipeline.files.StorageException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns a failure into a message and an exit status, however deeply a runner has wrapped it. */
final class Failures {
  static final int OTHER = 1;
  static final int BAD_INPUT = 2;
  static final int NOT_CONVERGED = 3;

  private Failures() {}

  static int report(Throwable failure, PrintWriter err) {
    List<Throwable> chain = causes(failure);
    if (failure instanceof JobStopped) {
      err.println("skylike: " + failure.getMessage());
      return OTHER;
    }
    // Early, because a reader may have taken running out of memory for a damaged file.
    if (chain.stream().anyMatch(OutOfMemoryError.class::isInstance)) {
      err.printf(
          "skylike: out of memory, with a heap limit of %.1f GB. Raise the limit, as in"
              + " SKYLIKE_JAVA_OPTS=-Xmx16g, or use a map of lower resolution.%n",
          Runtime.getRuntime().maxMemory() / 1e9);
      return OTHER;
    }
    Optional<String> fault = storageFault(failure);
    if (fault.isPresent()) {
      err.println("skylike: " + fault.get());
      return OTHER;
    }
    for (Throwable cause : chain) {
      if (cause instanceof BadInputException || cause instanceof NotConvergedException) {
        err.println("skylike: " + cause.getMessage());
        return cause instanceof BadInputException ? BAD_INPUT : NOT_CONVERGED;
      }
      if (cause instanceof ParameterException usage) {
        err.println("skylike: " + usage.getMessage());
        UnmatchedArgumentException.printSuggestions(usage, err);
        err.printf("See '%s --help'.%n", usage.getCommandLine().getCommandSpec().qualifiedName());
        return BAD_INPUT;
      }
    }
    err.println("skylike: unexpected failure: " + rootOf(failure));
    failure.printStackTrace(err);
    return OTHER;
  }

  /** What the storage did, if that is behind a failure. */
  static Optional<String> storageFault(Throwable failure) {
    String type = StorageException.class.getName() + ": ";
    for (Throwable cause : causes(failure)) {
      String message = String.valueOf(cause.getMessage());
      if (cause instanceof StorageException) {
        return Optional.of(message);
      }
      // A cluster may send back only the text of a worker's exception.
      if (message.contains(type)) {
        return message.substring(message.indexOf(type) + type.length()).lines().findFirst();
      }
    }
    return Optional.empty();
  }

  /** Whether a failure is one for which the product has its own words. */
  static boolean isExplained(Throwable failure) {
    return storageFault(failure).isPresent()
        || causes(failure).stream()
            .anyMatch(t -> t instanceof BadInputException || t instanceof NotConvergedException);
  }

  static Throwable rootOf(Throwable failure) {
    List<Throwable> chain = causes(failure);
    return chain.get(chain.size() - 1);
  }

  private static List<Throwable> causes(Throwable failure) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable t = failure; t != null && !chain.contains(t); t = t.getCause()) {
      chain.add(t);
    }
    return chain;
  }
}
