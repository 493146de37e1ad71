package org.skylike.pipeline.files;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.UUID;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.MoveOptions.StandardMoveOptions;
import org.apache.beam.sdk.io.fs.ResolveOptions.StandardResolveOptions;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.util.MimeTypes;

/** Writes a file under a passing name and then renames it, so that no reader meets half of it. */
final class WholeFile {
  /** Begins the name of a file that is being written. */
  static final String PARTIAL = ".partial-";

  private WholeFile() {}

  static void write(ResourceId file, Content content) throws IOException {
    try {
      writeOnce(file, content);
    } catch (NoSuchFileException | FileNotFoundException swept) {
      // A second job in the same folder may have taken the partial file for a leftover.
      writeOnce(file, content);
    }
  }

  static ResourceId partialIn(ResourceId folder) {
    return folder.resolve(PARTIAL + UUID.randomUUID(), StandardResolveOptions.RESOLVE_FILE);
  }

  private static void writeOnce(ResourceId file, Content content) throws IOException {
    ResourceId partial = partialIn(file.getCurrentDirectory());
    try {
      try (OutputStream out =
          Channels.newOutputStream(FileSystems.create(partial, MimeTypes.BINARY))) {
        content.writeTo(out);
      }
      FileSystems.rename(List.of(partial), List.of(file));
    } catch (IOException | RuntimeException failure) {
      try {
        FileSystems.delete(List.of(partial), StandardMoveOptions.IGNORE_MISSING_FILES);
      } catch (IOException cleaning) {
        failure.addSuppressed(cleaning);
      }
      throw failure;
    }
  }
}
