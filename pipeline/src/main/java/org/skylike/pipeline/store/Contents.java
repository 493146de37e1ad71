package org.skylike.pipeline.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.skylike.pipeline.files.AvroFiles;
import org.skylike.pipeline.files.Folder;
import org.skylike.schemas.FitState;

/** The list of a finished fit's files, which is kept in the metadata of its final state. */
final class Contents {
  private static final String KEY = "skylike.files";

  /** What a folder without the list is known to have held. */
  private static final List<String> ALWAYS =
      List.of(
          OutputFolder.RESULT,
          OutputFolder.REPORT,
          OutputFolder.FINAL_STATE,
          OutputFolder.SUCCESS,
          "surface.csv",
          "spectrum.csv",
          "wiener.fits");

  /** A fit has all of these or none. */
  private static final List<String> CHAIN =
      List.of(
          "chain.txt", "chain.paramnames", "chain.ranges", "chain.properties.ini", "chain.covmat");

  private Contents() {}

  static Map<String, String> metadata(Collection<String> names) {
    return Map.of(KEY, String.join("\n", new TreeSet<>(names)));
  }

  static List<String> missingFrom(Folder folder) throws IOException {
    Set<String> present = Set.copyOf(folder.names(""));
    Optional<String> listed =
        present.contains(OutputFolder.FINAL_STATE)
            ? AvroFiles.metadata(folder, OutputFolder.FINAL_STATE, FitState.class, KEY)
            : Optional.empty();
    List<String> expected = new ArrayList<>(listed.map(s -> s.lines().toList()).orElse(ALWAYS));
    if (listed.isEmpty() && CHAIN.stream().anyMatch(present::contains)) {
      expected.addAll(CHAIN);
    }
    expected.add(OutputFolder.RUN);
    expected.removeAll(present);
    return expected;
  }
}
