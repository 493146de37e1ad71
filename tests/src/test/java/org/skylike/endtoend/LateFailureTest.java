package org.skylike.endtoend;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.skylike.endtoend.Skylike.RUN;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skylike.core.BadInputException;
import org.skylike.pipeline.RunFiles;
import org.skylike.pipeline.files.Folder;
import org.skylike.pipeline.files.StorageException;
import org.skylike.pipeline.run.RunFile;
import org.skylike.pipeline.store.OutputFolder;
import org.skylike.pipeline.store.StoredBatches;
import org.skylike.schemas.FitState;
import org.skylike.schemas.MapBatch;
import org.skylike.schemas.Run;
import org.skylike.schemas.SolvedBatch;
import org.skylike.schemas.Status;

/** What the output folder does when a fit fails after it has begun to write. */
class LateFailureTest {
  @TempDir Path work;

  @Test
  void aFailureAfterTheAnswerKeepsItAndFailsTheRun() throws IOException {
    Run run = run(RUN);
    OutputFolder folder = new OutputFolder(run.getOutput());
    folder.claim(run);

    FitState end =
        folder.writeResults(
            FitState.newBuilder().setRun(run).setStatus(Status.CONVERGED).build(),
            files -> {
              files.writeText(OutputFolder.RESULT, "the answer");
              throw new BadInputException("No Wiener map.");
            });

    assertThat(end.getStatus(), is(Status.FAILED));
    assertThat(end.getFailure().getMessage(), containsString("No Wiener map."));
    assertThat(folder.unfinishedResults(), is(Optional.of(end.getFailure())));
    assertThat(folder.readText(OutputFolder.RESULT), is("the answer"));
    assertThat(folder.isFinished(), is(false));
    folder.claim(run);
    assertThat(folder.unfinishedResults(), is(Optional.empty()));
  }

  @Test
  void aFullDiskIsReportedAtOnceAndLeavesNoHalfFile() throws IOException {
    Folder folder = new Folder(work.toString());
    String message =
        assertThrows(
                StorageException.class,
                () ->
                    folder.write(
                        "chain.txt",
                        out -> {
                          throw new IllegalStateException(
                              new IOException("No space left on device"));
                        }))
            .getMessage();

    assertThat(message, containsString("chain.txt: No space left on device"));
    assertThat(message, not(containsString("tried")));
    assertThat(folder.names(""), is(List.of()));
  }

  @Test
  void aStoredBatchFollowsItsInputsAndServesNoOtherWork() throws IOException {
    StoredBatches store = new StoredBatches();
    SolvedBatch solved = new SolvedBatch(List.of(), null);
    store.keep(batch(run(RUN), 1.0), solved);

    Path moved = Skylike.fixture("inputs", work).resolve("run.yaml");
    assertThat(store.find(batch(run(moved), 1.0)), is(Optional.of(solved)));
    assertThat(store.find(batch(run(moved), Math.nextUp(1.0))), is(Optional.empty()));
    assertThat(store.find(batch(run(moved, "method.seed=2"), 1.0)), is(Optional.empty()));
    byte[] map = Files.readAllBytes(moved.resolveSibling("sky.fits"));
    map[2 * 2880 + 3] ^= 1;
    Files.write(moved.resolveSibling("sky.fits"), map);
    assertThat(store.find(batch(run(moved), 1.0)), is(Optional.empty()));
  }

  private Run run(Path file, String... overrides) {
    RunFile settings = RunFile.read(file.toString(), List.of(overrides));
    return new RunFiles().prepareForOthers(RunFiles.run("fit", settings, work + "/out"));
  }

  private static MapBatch batch(Run run, double centre) {
    return new MapBatch(run, 2, List.of(), List.of(centre), List.of(centre), List.of(), false);
  }
}
