package org.skylike.pipeline.store;

import static org.skylike.pipeline.store.RoundRecords.stateFile;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.Simulations;
import org.skylike.pipeline.files.AvroFiles;
import org.skylike.pipeline.files.Folder;
import org.skylike.schemas.Failure;
import org.skylike.schemas.FailureKind;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Posterior;
import org.skylike.schemas.RoundResult;
import org.skylike.schemas.Run;
import org.skylike.schemas.Status;
import org.skylike.transforms.FitStates;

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

  /** In a run's folder, it says why the results of a fit that converged are not all there. */
  public static final String FAILED = "_FAILED";

  /** A folder that holds this is a release's, and no single run's. */
  public static final String RELEASE_SUMMARY = "summary.csv";

  static final String FINAL_STATE = "state-final.avro";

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
   * The run with the defaults under which this folder was begun, so that an unchanged run file
   * still finds its work. Changes nothing.
   *
   * @param notes is told if those are not today's
   */
  public Run withItsDefaults(Run run, Consumer<String> notes) throws IOException {
    Optional<Run> former = storedRun().flatMap(stored -> FormerDefaults.appliedTo(run, stored));
    if (former.isEmpty() || isReplaceable() || !FormerDefaults.heldBy(folder)) {
      return run;
    }
    notes.accept(
        "%s was begun by an earlier version, and keeps its default of %d realizations. For method.precision, fit into a new folder."
            .formatted(folder, FormerDefaults.REALIZATIONS));
    return former.get();
  }

  /** The default under which this folder was begun, for a run that no run file describes. */
  public Simulations defaultSimulations() throws IOException {
    return storedRun().isPresent() && FormerDefaults.heldBy(folder)
        ? Simulations.exactly(FormerDefaults.REALIZATIONS)
        : FitSettings.DEFAULT.simulations();
  }

  /**
   * Changes nothing.
   *
   * @param run with its checksums
   * @throws org.skylike.core.BadInputException if the folder holds anything but this run's work
   */
  public void requireFreeFor(Run run) throws IOException {
    Optional<Run> stored = storedRun();
    if (stored.isPresent()) {
      boolean finished = isFinished();
      boolean begun = folder.has(stateFile(1));
      if (!isReplaceable()) {
        requireSame(stored.get(), run);
      }
      Optional<String> change = Readings.change(stored.get(), run);
      if (begun && !finished && change.isPresent()) {
        throw folder.refusal(
            "holds rounds that rest on another reading of the inputs: " + change.get() + ".");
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
      List<String> warnings = new ArrayList<>(run.getWarnings());
      warnings.addAll(doubts(run));
      return Optional.of(readState(FINAL_STATE, Run.newBuilder(run).setWarnings(warnings).build()));
    }
    Optional<FitState> state = latest(run);
    folder.requireWritable();
    folder.sweep();
    boolean goesOn = storedRun().filter(stored -> isSameWork(stored, run)).isPresent();
    if (!goesOn) {
      StoredBatches.clear(folder);
    }
    boolean former = goesOn && FormerDefaults.heldBy(folder);
    AvroFiles.write(folder, RUN, List.of(run), FormerDefaults.metadata(former));
    // They would tell of the failure of an earlier attempt.
    folder.delete(REPORT);
    folder.delete(RESULT);
    folder.delete(FAILED);
    return state;
  }

  /** The state at which a job left the run; empty if it ended it, well or badly. */
  public Optional<FitState> paused(Run run) throws IOException {
    return folder.has(RESULT) || folder.has(FAILED) ? Optional.empty() : latest(run);
  }

  /** Warnings about a finished fit of this run, which an earlier version may have got wrong. */
  public List<String> doubts(Run run) throws IOException {
    Optional<String> change = storedRun().flatMap(stored -> Readings.change(stored, run));
    if (change.isPresent()) {
      return List.of(
          "DO NOT USE THE NUMBERS in %s. They are from another version of skylike, in which %s. Fit again, into a new folder."
              .formatted(folder, change.get()));
    }
    if (folder.has(FINAL_STATE)
        && AvroFiles.read(folder, FINAL_STATE, FitState.class).getPosterior() == null) {
      return List.of(
          "The fit in %s is from a version that measured no posterior. Its chain and surface may be wrong near a bound, or with three or more parameters. For limits and intervals, fit again into a new folder."
              .formatted(folder));
    }
    return List.of();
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
    requireOwner(result.getState().getRun());
    RoundRecords.write(folder, result);
    StoredBatches.clear(folder);
  }

  /**
   * Stores the results of a fit that has ended, and last the mark of success if it converged. A
   * folder with that mark is never written again.
   *
   * @return the state; a failed one if the results could not all be computed
   */
  public FitState writeResults(FitState state, Results results) throws IOException {
    requireOwner(state.getRun());
    if (isFinished()) {
      return state;
    }
    Folder filled = new Folder(folder.toString());
    Optional<Failure> failure = failureOf(results, filled);
    if (failure.isPresent()) {
      String message =
          "The search ended, but not all of its results could be written. "
              + failure.get().getMessage();
      folder.writeText(FAILED, failure.get().getKind() + ": " + message + "\n");
      return FitStates.failed(state, new Failure(failure.get().getKind(), message));
    }
    if (state.getStatus() == Status.CONVERGED) {
      StoredBatches.clear(folder);
      folder.sweep();
      List<String> contents = new ArrayList<>(filled.written());
      contents.addAll(RoundRecords.names(folder));
      AvroFiles.write(folder, FINAL_STATE, List.of(state), Contents.metadata(contents));
      folder.writeText(SUCCESS, "");
    }
    return state;
  }

  /**
   * A state that {@link #writeRound} has stored, less any samples. They are most of its size, and a
   * fit that has ended still passes through the shuffles of every round that is left.
   */
  public static FitState withoutSamples(FitState state) {
    if (state.getPosterior() == null) {
      return state;
    }
    Posterior.Builder rest = Posterior.newBuilder(state.getPosterior());
    return FitState.newBuilder(state)
        .setPosterior(rest.setSamples(ByteBuffer.allocate(0)).build())
        .build();
  }

  /** The reverse of {@link #withoutSamples}. */
  public FitState withSamples(FitState state) throws IOException {
    Posterior posterior = state.getPosterior();
    if (posterior == null
        || posterior.getSamples().hasRemaining()
        || posterior.getEffectiveSamples() == 0) {
      return state;
    }
    FitState stored = readState(stateFile(state.getRounds().size()), state.getRun());
    return FitState.newBuilder(state).setPosterior(stored.getPosterior()).build();
  }

  /** Why {@link #writeResults} stopped short, if it did. */
  public Optional<Failure> unfinishedResults() throws IOException {
    if (!folder.has(FAILED)) {
      return Optional.empty();
    }
    String[] kindAndMessage = folder.readText(FAILED).strip().split(": ", 2);
    return Optional.of(new Failure(FailureKind.valueOf(kindAndMessage[0]), kindAndMessage[1]));
  }

  /** The files that a fit has lost since it finished. */
  public List<String> lostFiles() throws IOException {
    return Contents.missingFrom(folder);
  }

  /** How many batches of an unfinished round the folder holds. */
  public int storedBatches() throws IOException {
    return StoredBatches.count(folder);
  }

  public boolean has(String name) throws IOException {
    return folder.has(name);
  }

  public String readText(String name) throws IOException {
    return folder.readText(name);
  }

  private static Optional<Failure> failureOf(Results results, Folder folder) throws IOException {
    try {
      return FitStates.orFailure(
          () -> {
            try {
              results.writeTo(folder);
              return Optional.empty();
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          },
          Optional::of);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** A run that failed before any round ended has left nothing to lose. */
  private boolean isReplaceable() throws IOException {
    return !isFinished() && !folder.has(stateFile(1)) && folder.has(RESULT);
  }

  private Optional<FitState> latest(Run run) throws IOException {
    int rounds = finishedRounds();
    return rounds == 0
        ? Optional.empty()
        : Optional.of(FitStates.resumable(readState(stateFile(rounds), run)));
  }

  private Optional<Run> storedRun() throws IOException {
    if (folder.has(RUN)) {
      return Optional.of(AvroFiles.read(folder, RUN, Run.class));
    }
    return folder.has(FINAL_STATE)
        ? Optional.of(AvroFiles.read(folder, FINAL_STATE, FitState.class).getRun())
        : Optional.empty();
  }

  private static boolean isSameWork(Run stored, Run run) {
    return RunIdentity.difference(stored, run).isEmpty() && Readings.change(stored, run).isEmpty();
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
}
