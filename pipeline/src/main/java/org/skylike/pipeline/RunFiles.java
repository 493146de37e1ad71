package org.skylike.pipeline;

import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.fit.FitProblem;
import org.skylike.pipeline.files.Locations;
import org.skylike.pipeline.load.LoadedRun;
import org.skylike.pipeline.load.Purpose;
import org.skylike.pipeline.run.RunFile;
import org.skylike.schemas.Run;
import org.skylike.transforms.RunContexts;

/**
 * Runs that run files describe. Every worker reads the inputs itself, and must find them the same.
 */
public final class RunFiles implements RunSource {
  private static final long serialVersionUID = 1;

  /**
   * A run for {@link FitRuns#fromRunFiles}.
   *
   * @param id unique within its job
   * @param output a folder on any of Beam's file systems, or null to write nothing
   */
  public static Run run(String id, RunFile file, @Nullable String output) {
    return Run.newBuilder()
        .setId(id)
        .setSpecification(file.toJson())
        .setOutput(output == null ? null : Locations.absolute(output))
        .build();
  }

  /** Reads and checks the inputs, unless that was done already, and keeps them for this JVM. */
  @Override
  public Run prepare(Run run) {
    if (run.getChecksums() != null) {
      return run;
    }
    LoadedRun loaded = read(run, Purpose.SOLVE);
    Run prepared = described(run, loaded);
    RunContexts.of(this).keep(prepared, loaded.problem());
    return prepared;
  }

  @Override
  public Run prepareForOthers(Run run) {
    return described(run, read(run, Purpose.READ));
  }

  @Override
  public FitProblem load(Run run) {
    // A source that wraps this one has contexts of its own, and takes over what was prepared.
    return RunContexts.of(this).take(run).orElseGet(() -> readUnchanged(run));
  }

  private static FitProblem readUnchanged(Run run) {
    LoadedRun loaded = read(run, Purpose.SOLVE);
    Map<String, String> expected =
        Objects.requireNonNullElse(run.getChecksums(), loaded.checksums());
    loaded
        .checksums()
        .forEach(
            (location, checksum) -> {
              if (!checksum.equals(expected.get(location))) {
                throw new BadInputException(
                    location + " has changed since the fit began. Restore it, or start a new fit.");
              }
            });
    return loaded.problem();
  }

  private static Run described(Run run, LoadedRun loaded) {
    if (loaded.problem().parameters().dimension() == 0) {
      throw new BadInputException(
          "params: no parameter is free. Give one a start, as in amplitude: {start: 1}.");
    }
    return Run.newBuilder(run)
        .setChecksums(new TreeMap<>(loaded.checksums()))
        .setNotes(loaded.notes())
        .setWarnings(loaded.warnings())
        .build();
  }

  private static LoadedRun read(Run run, Purpose purpose) {
    return LoadedRun.load(RunFile.fromJson(run.getSpecification()), purpose);
  }
}
