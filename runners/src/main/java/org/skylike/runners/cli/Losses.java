package org.skylike.runners.cli;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.skylike.pipeline.store.OutputFolder;

/** Words what a finished fit has lost, and how to get it back. */
final class Losses {
  private Losses() {}

  /**
   * Empty if the folder is whole.
   *
   * @param marked the folders whose marks of success keep it from being written again
   */
  static Optional<String> of(String folder, List<String> marked) throws IOException {
    List<String> lost = new OutputFolder(folder).lostFiles();
    if (lost.isEmpty()) {
      return Optional.empty();
    }
    boolean rounds = lost.stream().anyMatch(name -> name.matches(".*-\\d+\\.avro"));
    return Optional.of(
        "The fit in %s finished, but has lost %s. To write its results again, delete %s in %s and run again.%s"
            .formatted(
                folder,
                String.join(", ", lost),
                OutputFolder.SUCCESS,
                String.join(" and in ", marked),
                rounds ? " To get the records of its rounds back, fit into a new folder." : ""));
  }
}
