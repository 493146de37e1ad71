package org.skylike.runners;

import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.options.PipelineOptions;

/**
 * One runner's defaults. They are found with {@link ServiceLoader}, so that the command line needs
 * a cluster runner on its class path only when it is used.
 */
public interface RunnerSupport {
  /** For the options' runner. An unknown runner is taken to be remote, and gets no defaults. */
  static RunnerSupport of(PipelineOptions options) {
    for (RunnerSupport support : ServiceLoader.load(RunnerSupport.class)) {
      if (support.runnerName().equals(options.getRunner().getSimpleName())) {
        return support;
      }
    }
    return options.getRunner()::getSimpleName;
  }

  /** The names in arguments of the form {@code --name=value}. */
  static Set<String> named(List<String> arguments) {
    return arguments.stream()
        .map(argument -> argument.replaceFirst("(?s)^--([^=]*).*", "$1"))
        .collect(Collectors.toSet());
  }

  /** The simple name of the runner's class. */
  String runnerName();

  /**
   * Called before any input is read.
   *
   * @throws org.skylike.core.BadInputException if the options cannot start a job
   */
  default void check(PipelineOptions options, Set<String> given) {}

  /** Passes on the runner's own warnings and errors, such as those of its workers. */
  default void showProblems(Consumer<String> lines) {}

  /** What the user needs to find a job that has started, and to cancel it. */
  default List<String> describe(PipelineResult job, PipelineOptions options) {
    return List.of();
  }

  /** Whether counters can be read before the job ends. */
  default boolean countsWhileRunning() {
    return true;
  }

  /** Whether a further job costs less than the idle rounds of one that has room for them all. */
  default boolean startsJobsCheaply() {
    return false;
  }

  /** Whether the work is done by other JVMs than this. */
  default boolean isRemote(PipelineOptions options) {
    return true;
  }

  /**
   * Sets the options that the user did not.
   *
   * @param given the names of those that the user did
   * @param concurrency how many batches this JVM should solve at once, if it solves any
   */
  default void configure(PipelineOptions options, Set<String> given, int concurrency) {}
}
