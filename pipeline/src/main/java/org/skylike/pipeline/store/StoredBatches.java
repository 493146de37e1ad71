package org.skylike.pipeline.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import org.skylike.core.BadInputException;
import org.skylike.pipeline.files.AvroFiles;
import org.skylike.pipeline.files.Folder;
import org.skylike.schemas.MapBatch;
import org.skylike.schemas.Run;
import org.skylike.schemas.SolvedBatch;
import org.skylike.transforms.BatchStore;

/**
 * The solved batches of the round in progress, each a file in its run's folder. A file is named by
 * a digest of the run and of the whole batch, so it can serve no other work.
 */
public final class StoredBatches implements BatchStore {
  private static final long serialVersionUID = 1;
  private static final String PREFIX = ".batch-";

  @Override
  public Optional<SolvedBatch> find(MapBatch batch) throws IOException {
    if (batch.getRun().getOutput() == null) {
      return Optional.empty();
    }
    Folder folder = new Folder(batch.getRun().getOutput());
    String name = nameOf(batch);
    if (!folder.has(name)) {
      return Optional.empty();
    }
    try {
      SolvedBatch solved = AvroFiles.read(folder, name, SolvedBatch.class);
      // The run may have another id now.
      solved.getSolves().forEach(solve -> solve.setRunId(batch.getRun().getId()));
      return Optional.of(solved);
    } catch (BadInputException | FileNotFoundException | NoSuchFileException damagedOrCleared) {
      return Optional.empty();
    }
  }

  @Override
  public void keep(MapBatch batch, SolvedBatch solved) throws IOException {
    if (batch.getRun().getOutput() != null) {
      AvroFiles.write(new Folder(batch.getRun().getOutput()), nameOf(batch), List.of(solved));
    }
  }

  static int count(Folder folder) throws IOException {
    return folder.names(PREFIX).size();
  }

  /** For when the round's own records hold them. */
  static void clear(Folder folder) throws IOException {
    folder.deleteAll(PREFIX);
  }

  private static String nameOf(MapBatch batch) {
    Run anywhere =
        Run.newBuilder().setId("").setSpecification(RunIdentity.of(batch.getRun())).build();
    String work = MapBatch.newBuilder(batch).setRun(anywhere).build().toString();
    UUID digest = UUID.nameUUIDFromBytes(work.getBytes(UTF_8));
    return String.format(Locale.ROOT, "%s%02d-%s.avro", PREFIX, batch.getRound(), digest);
  }
}
