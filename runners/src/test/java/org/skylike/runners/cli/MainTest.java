package org.skylike.runners.cli;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.apache.beam.sdk.Pipeline.PipelineExecutionException;
import org.junit.jupiter.api.Test;
import org.skylike.core.BadInputException;
import org.skylike.core.NotConvergedException;
import org.skylike.pipeline.files.StorageException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;

class MainTest {
  private static Outcome failing(Runnable body) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    var commands = new CommandLine(CommandSpec.wrapWithoutInspection(body));
    int status = Main.run(commands, new String[0], new PrintWriter(out), new PrintWriter(err));
    return new Outcome(status, out.toString(), err.toString().strip());
  }

  private static Outcome wrapped(Throwable cause) {
    return failing(
        () -> {
          throw new PipelineExecutionException(new IllegalStateException(cause));
        });
  }

  @Test
  void everyCommandHasHelpAndVersion() {
    assertThat(Outcome.of("--version").out(), startsWith("skylike "));
    for (Class<?> type : Main.class.getAnnotation(Command.class).subcommands()) {
      String name = type.getAnnotation(Command.class).name();
      if (!name.equals("help")) {
        assertEquals(
            !type.getAnnotation(Command.class).hidden(), Outcome.of("--help").out().contains(name));
        assertThat(Outcome.of(name, "--help").out(), containsString("Usage: skylike " + name));
        assertThat(Outcome.of(name, "--version").out(), startsWith("skylike "));
      }
    }
  }

  @Test
  void usageErrorsAreBadInput() {
    Outcome outcome = Outcome.of("frobnicate");
    assertEquals(2, outcome.status());
    assertThat(outcome.err(), containsString("frobnicate"));
    assertThat(outcome.err(), not(containsString("\tat ")));
    assertEquals(2, Outcome.of().status());
  }

  @Test
  void wrappedFailuresKeepTheirStatusAndMessage() {
    assertEquals(
        new Outcome(2, "", "skylike: No unit."), wrapped(new BadInputException("No unit.")));
    assertEquals(new Outcome(3, "", "skylike: Slow."), wrapped(new NotConvergedException("Slow.")));
    Outcome bug = wrapped(new ArithmeticException("oops"));
    assertEquals(1, bug.status());
    assertThat(bug.err(), containsString("oops"));
  }

  @Test
  void aStorageFaultThatAClusterSendsAsTextGetsNoStackTrace() {
    assertEquals(
        new Outcome(1, "", "skylike: Cannot read x."),
        wrapped(new Exception(StorageException.class.getName() + ": Cannot read x.\n\tat y")));
  }

  @Test
  void runningOutOfMemoryGetsAdvice() {
    Outcome outcome =
        failing(
            () -> {
              throw new OutOfMemoryError();
            });
    assertEquals(1, outcome.status());
    assertThat(outcome.err(), containsString("SKYLIKE_JAVA_OPTS"));
    assertEquals(outcome, wrapped(new OutOfMemoryError()));
  }
}
