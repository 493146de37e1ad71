package org.skylike.pipeline.store;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.skylike.pipeline.files.AvroFiles;
import org.skylike.pipeline.files.Folder;
import org.skylike.schemas.Calibration;
import org.skylike.schemas.FitState;
import org.skylike.schemas.RoundResult;
import org.skylike.schemas.Run;
import org.skylike.schemas.Status;

/**
 * One run's folder, on any of Beam's file systems. Files appear whole or not at all, in an order
 * from which a killed fit can go on: the run first, each round's state after its records, and the
 * mark of success last.
 */
public final class OutputFolder {
  public static final String RUN = "run.avro";
  public static final String RESULT = "result.json";
  public static final String REPORT = "report.html";
  public static final String SUCCESS = "_SUCCESS";

  /** A folder that holds this is a release's, and no single run's. */
  public static final String RELEASE_SUMMARY = "summary.csv";

  private static final String FINAL_STATE = "state-final.avro";

  /** Writes the files that describe a fit that has ended. */
  @FunctionalInterface
  public interface Results {
    void writeTo(Folder folder) throws IOException;
  }

  private final Folder folder;

  public OutputFolder(String location) {
    folder = new Folder(location);
  }

  /**
   * Changes nothing.
   *
   * @param run with its checksums
   * @throws org.skylike.core.BadInputException if the folder holds anything but this run's work
   */
  public void requireFreeFor(Run run) throws IOException {
    if (folder.has(RUN)) {
      // A run that failed before any round ended has left nothing to lose.
      if (isFinished() || folder.has(stateFile(1)) || !folder.has(RESULT)) {
        requireOwner(run);
      }
      return;
    }
    for (String name : List.of(RESULT, SUCCESS, stateFile(1), RELEASE_SUMMARY)) {
      if (folder.has(name)) {
        throw folder.refusal("already holds a " + name + " from something else.");
      }
    }
  }

  /**
   * Makes the folder this run's, and clears what an interrupted attempt left.
   *
   * @return the state after the last round that the folder holds, if any
   * @throws org.skylike.core.BadInputException as {@link #requireFreeFor}, before any change
   */
  public Optional<FitState> claim(Run run) throws IOException {
    requireFreeFor(run);
    if (isFinished()) {
      return Optional.of(readState(FINAL_STATE, run));
    }
    int rounds = finishedRounds();
    Optional<FitState> state =
        rounds == 0 ? Optional.empty() : Optional.of(readState(stateFile(rounds), run));
    folder.requireWritable();
    folder.sweep();
    AvroFiles.write(folder, RUN, List.of(run));
    // They would tell of the failure of an earlier attempt.
    folder.delete(REPORT);
    folder.delete(RESULT);
    return state;
  }

  public boolean isFinished() throws IOException {
    return folder.has(SUCCESS);
  }

  public int finishedRounds() throws IOException {
    int rounds = 0;
    while (folder.has(stateFile(rounds + 1))) {
      rounds++;
    }
    return rounds;
  }

  /** Stores the records of a round that has just ended, and last the state after it. */
  public void writeRound(RoundResult result) throws IOException {
    FitState state = result.getState();
    requireOwner(state.getRun());
    int round = state.getRounds().size();
    AvroFiles.write(folder, roundFile("solves", round), result.getSolves());
    if (!result.getDeterminants().isEmpty()) {
      AvroFiles.write(folder, roundFile("determinants", round), result.getDeterminants());
    }
    Calibration calibration = state.getCalibration();
    if (calibration != null && calibration.getRound() == round) {
      AvroFiles.write(folder, roundFile("calibration", round), List.of(calibration));
    }
    AvroFiles.write(folder, stateFile(round), List.of(state));
  }

  /**
   * Stores the results of a fit that has ended, and last the mark of success if it converged. A
   * folder with that mark is never written again.
   */
  public void writeResults(FitState state, Results results) throws IOException {
    requireOwner(state.getRun());
    if (isFinished()) {
      return;
    }
    results.writeTo(folder);
    if (state.getStatus() == Status.CONVERGED) {
      AvroFiles.write(folder, FINAL_STATE, List.of(state));
      folder.writeText(SUCCESS, "");
    }
  }

  public boolean has(String name) throws IOException {
    return folder.has(name);
  }

  public String readText(String name) throws IOException {
    return folder.readText(name);
  }

  /** Asked before every write, since two jobs can claim a folder in a bucket at the same moment. */
  private void requireOwner(Run run) throws IOException {
    if (folder.has(RUN)) {
      requireSame(AvroFiles.read(folder, RUN, Run.class), run);
    }
  }

  private void requireSame(Run stored, Run run) {
    Optional<String> difference = RunIdentity.difference(stored, run);
    if (difference.isPresent()) {
      throw folder.refusal("holds a different run: " + difference.get() + ".");
    }
  }

  /** The run may have another id now, and its files other places. */
  private FitState readState(String name, Run run) throws IOException {
    if (!folder.has(name)) {
      throw folder.refusal("has lost its " + name + ".");
    }
    FitState state = AvroFiles.read(folder, name, FitState.class);
    requireSame(state.getRun(), run);
    return FitState.newBuilder(state).setRun(run).build();
  }

  private static String stateFile(int round) {
    return roundFile("state", round);
  }

  private static String roundFile(String kind, int round) {
    return String.format(Locale.ROOT, "%s-%02d.avro", kind, round);
  }
}
