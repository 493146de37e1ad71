package org.skylike.pipeline;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.skylike.core.BadInputException;
import org.skylike.core.NotConvergedException;
import org.skylike.pipeline.files.Locations;
import org.skylike.pipeline.output.ReleaseFolder;
import org.skylike.pipeline.run.Manifest;
import org.skylike.pipeline.store.OutputFolder;
import org.skylike.schemas.Failure;
import org.skylike.schemas.FailureKind;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Run;
import org.skylike.transforms.FitStates;

/**
 * Every map of a manifest, each in its own folder under {@code output}, and one table of them all.
 * A release that has succeeded is never written again; one that has not goes on where it stopped.
 *
 * @param overrides each {@code key.path=value}, for every map
 */
public record Release(String manifest, List<String> overrides, String output) implements Workload {
  public Release {
    manifest = Locations.absolute(manifest);
    overrides = List.copyOf(overrides);
    output = Locations.absolute(output);
  }

  public ReleaseFolder folder() {
    return new ReleaseFolder(output);
  }

  /**
   * Whether there is nothing left to do. Changes nothing.
   *
   * @throws BadInputException for a bad manifest, or if the finished release is not this one
   */
  public boolean isFinished() throws IOException {
    return isFinished(warning -> {});
  }

  /** Also warns of each finished fit that an earlier version may have got wrong. */
  public boolean isFinished(Consumer<String> warnings) throws IOException {
    Manifest maps = Manifest.read(manifest);
    if (!folder().isFinished()) {
      return false;
    }
    folder().requireMaps(maps.names());
    for (String name : maps.names()) {
      OutputFolder fit = new OutputFolder(folder().folderOf(name));
      Run run = new RunFiles().prepareForOthers(fit.withItsDefaults(run(maps, name), note -> {}));
      fit.requireFreeFor(run);
      fit.doubts(run).forEach(warnings);
    }
    return true;
  }

  /** Leaves out a map whose overrides are wrong; {@link #conclude} reports it. */
  @Override
  public List<Run> runs() throws IOException {
    List<Run> runs = new ArrayList<>();
    if (!isFinished()) {
      folder().begin();
      Manifest maps = Manifest.read(manifest);
      for (String name : maps.names()) {
        runs.addAll(FitStates.orFailure(() -> List.of(run(maps, name)), failure -> List.of()));
      }
    }
    return runs;
  }

  @Override
  public void conclude(List<FitState> states) throws IOException {
    if (folder().isFinished()) {
      return;
    }
    Map<String, FitState> byName = new HashMap<>();
    states.forEach(state -> byName.put(state.getRun().getId(), state));
    Manifest maps = Manifest.read(manifest);
    folder()
        .write(
            maps.names().stream()
                .map(name -> byName.computeIfAbsent(name, absent -> unfitted(maps, name)))
                .toList());
  }

  /**
   * Gives the verdict of the job that has ended.
   *
   * @throws BadInputException if any map's input was bad, or else {@link NotConvergedException} if
   *     any failed
   */
  public void requireSuccess() throws IOException {
    if (folder().isFinished()) {
      return;
    }
    List<String> failures = folder().failures();
    if (failures.isEmpty()) {
      throw new BadInputException(
          "The job wrote nothing to " + output + ". Name a folder that the workers share.");
    }
    String message = "The release failed, in these maps:\n  " + String.join("\n  ", failures);
    throw failures.stream().anyMatch(line -> line.matches("[^:]*: bad_input: .*"))
        ? new BadInputException(message)
        : new NotConvergedException(message);
  }

  private Run run(Manifest maps, String name) {
    return RunFiles.run(name, maps.runFile(name, overrides), folder().folderOf(name));
  }

  private FitState unfitted(Manifest maps, String name) {
    Failure late = new Failure(FailureKind.BAD_INPUT, "The manifest changed while the job ran.");
    return FitStates.orFailure(
        () -> FitStates.failed(run(maps, name), late),
        failure ->
            FitStates.failed(Run.newBuilder().setId(name).setSpecification("").build(), failure));
  }
}
