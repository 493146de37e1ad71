package org.skylike.pipeline.output;

import java.io.IOException;
import java.util.List;
import org.skylike.core.BadInputException;
import org.skylike.pipeline.files.Folder;
import org.skylike.pipeline.report.ReleaseTable;
import org.skylike.pipeline.store.OutputFolder;
import org.skylike.schemas.FitState;

/** A release's folder: a folder for each map, one table, and a mark of success or failure. */
public final class ReleaseFolder {
  public static final String SUMMARY = OutputFolder.RELEASE_SUMMARY;

  /** Holds a line for each map that failed: its name, the kind of failure and the reason. */
  public static final String FAILED = OutputFolder.FAILED;

  private final Folder folder;

  public ReleaseFolder(String location) {
    folder = new Folder(location);
  }

  public String folderOf(String map) {
    return folder + map;
  }

  /**
   * Whether every map of an earlier job converged.
   *
   * @throws BadInputException if the folder holds something other than a release
   */
  public boolean isFinished() throws IOException {
    boolean marked = folder.has(OutputFolder.SUCCESS);
    if (folder.has(OutputFolder.RUN)) {
      throw folder.refusal("holds results that are not a release's.");
    }
    if (marked && !folder.has(SUMMARY)) {
      throw new BadInputException(
          ("The output folder %s has a _SUCCESS but no %s. If it holds this release, delete that"
                  + " _SUCCESS and run again to write the table. If not, name another folder.")
              .formatted(folder, SUMMARY));
    }
    return marked;
  }

  /** Refuses a finished release that was of other maps. */
  public void requireMaps(List<String> names) throws IOException {
    List<String> stored =
        summary().lines().skip(1).map(row -> row.split(",", -1)[0]).sorted().toList();
    if (!stored.equals(names.stream().sorted().toList())) {
      throw folder.refusal("holds a finished release of other maps: " + stored + ".");
    }
  }

  /** Removes the verdict of an earlier attempt. */
  public void begin() throws IOException {
    folder.requireWritable();
    folder.sweep();
    folder.delete(FAILED);
  }

  /** Writes the table, with a row for each state, and then the mark. */
  public void write(List<FitState> states) throws IOException {
    String failures = ReleaseTable.failures(states);
    folder.writeText(SUMMARY, ReleaseTable.csv(states));
    folder.writeText(failures.isEmpty() ? OutputFolder.SUCCESS : FAILED, failures);
  }

  public String summary() throws IOException {
    return folder.readText(SUMMARY);
  }

  /** The lines of {@link #FAILED}; none if it is absent. */
  public List<String> failures() throws IOException {
    return folder.has(FAILED) ? folder.readText(FAILED).lines().toList() : List.of();
  }
}
