package org.skylike.endtoend;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.logging.LogManager;
import java.util.stream.Stream;
import org.skylike.runners.cli.Main;

/** Runs the command line on a map of Nside 4, and looks at what it leaves. */
public final class Skylike {
  public static final Path ROOT =
      Stream.iterate(Path.of("").toAbsolutePath(), Path::getParent)
          .filter(folder -> Files.exists(folder.resolve("mvnw")))
          .findFirst()
          .orElseThrow();
  public static final Path FIXTURES = ROOT.resolve("tests/src/test/fixtures/format-1");
  public static final Path RUN = FIXTURES.resolve("inputs/run.yaml");

  private static JsonNode uninterrupted;

  static {
    LogManager.getLogManager().reset();
  }

  public record Outcome(int status, String out, String err) {
    public Outcome expect(int expected) {
      assertThat(err, status, is(expected));
      return this;
    }
  }

  private Skylike() {}

  public static Outcome run(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            texts(arguments).toArray(String[]::new), new PrintWriter(out), new PrintWriter(err));
    return new Outcome(status, out.toString(), err.toString());
  }

  public static List<String> texts(Object... arguments) {
    return Arrays.stream(arguments).map(String::valueOf).toList();
  }

  /** The numbers of {@link #RUN} from this build, on the DirectRunner. */
  public static synchronized JsonNode uninterrupted() throws IOException {
    if (uninterrupted == null) {
      Path folder = Files.createTempDirectory(Path.of("target"), "uninterrupted");
      run("fit", RUN, "-o", folder).expect(0);
      uninterrupted = numbers(folder.resolve("result.json"));
    }
    return uninterrupted;
  }

  /** For {@code --maxRounds}: idle rounds cost a runner as much as those of so small a map. */
  public static int roundsNeeded() {
    try {
      return uninterrupted().path("rounds").size();
    } catch (IOException e) {
      throw new AssertionError(e);
    }
  }

  /** A result without the places of its inputs. */
  public static JsonNode numbers(Path result) throws IOException {
    return ((ObjectNode) new ObjectMapper().readTree(result.toFile()))
        .without(List.of("run", "checksums", "version"));
  }

  /** Each file's time and bytes. */
  public static Map<Path, String> snapshot(Path folder) throws IOException {
    Map<Path, String> files = new TreeMap<>();
    try (Stream<Path> all = Files.walk(folder)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        files.put(file, Files.getLastModifiedTime(file) + Files.readString(file, ISO_8859_1));
      }
    }
    return files;
  }

  /** Copies a folder of the fixtures into another. */
  public static Path fixture(String fixture, Path parent) throws IOException {
    Path copy = Files.createDirectories(parent.resolve(fixture));
    try (Stream<Path> files = Files.list(FIXTURES.resolve(fixture))) {
      for (Path file : files.toList()) {
        Files.copy(file, copy.resolve(file.getFileName()));
      }
    }
    return copy;
  }

  public static void awaitFile(Path file, BooleanSupplier isRunning) throws InterruptedException {
    while (!Files.exists(file)) {
      assertThat("it ended without " + file, isRunning.getAsBoolean() || Files.exists(file));
      Thread.sleep(2);
    }
  }
}
