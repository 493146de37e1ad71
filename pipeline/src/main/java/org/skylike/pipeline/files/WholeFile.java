package org.skylike.pipeline.files;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.ResolveOptions.StandardResolveOptions;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.util.MimeTypes;

/** Writes a file under a passing name and then renames it, so that no reader meets half of it. */
final class WholeFile {
  /** Begins the name of a file that is being written. */
  static final String PARTIAL = ".partial-";

  /** By extension. A browser shows a bucket's file only if it has such a type. */
  private static final Map<String, String> CONTENT_TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "csv", "text/csv; charset=utf-8",
          "txt", "text/plain; charset=utf-8",
          "json", "application/json",
          "png", "image/png");

  private WholeFile() {}

  /** One attempt, for an {@link Access}. Returns the file. */
  static ResourceId write(ResourceId file, Content content) throws IOException {
    try {
      writeOnce(file, content);
    } catch (NoSuchFileException | FileNotFoundException swept) {
      // A second job in the same folder may have taken the partial file for a leftover.
      writeOnce(file, content);
    }
    return file;
  }

  static ResourceId partialIn(ResourceId folder) {
    return folder.resolve(PARTIAL + UUID.randomUUID(), StandardResolveOptions.RESOLVE_FILE);
  }

  /** Beam's own way of allowing for a missing file would match its name as a glob. */
  static boolean deleteIfPresent(ResourceId file) throws IOException {
    try {
      FileSystems.delete(List.of(file));
      return true;
    } catch (NoSuchFileException | FileNotFoundException absent) {
      return false;
    }
  }

  private static void writeOnce(ResourceId file, Content content) throws IOException {
    ResourceId folder = file.getCurrentDirectory();
    // Beam would create it too, but not say why it could not.
    if (folder.getScheme().equals("file") && !Files.isDirectory(Path.of(folder.toString()))) {
      Files.createDirectories(Path.of(folder.toString()));
    }
    ResourceId partial = partialIn(folder);
    try {
      try (OutputStream out = Channels.newOutputStream(FileSystems.create(partial, typeOf(file)))) {
        fill(out, content);
      }
      FileSystems.rename(List.of(partial), List.of(file));
    } catch (IOException | RuntimeException failure) {
      try {
        deleteIfPresent(partial);
      } catch (IOException cleaning) {
        failure.addSuppressed(cleaning);
      }
      throw failure;
    }
  }

  /** The libraries that write FITS and pictures wrap the stream's faults in their own. */
  private static void fill(OutputStream out, Content content) throws IOException {
    try {
      content.writeTo(out);
    } catch (IOException | RuntimeException wrapped) {
      IOException innermost = null;
      for (Throwable cause = wrapped.getCause(); cause != null; cause = cause.getCause()) {
        if (cause instanceof StorageException) {
          // The content could not be read, and that has been tried often enough.
          throw wrapped;
        }
        innermost = cause instanceof IOException fault ? fault : innermost;
      }
      if (innermost != null) {
        throw innermost;
      }
      throw wrapped;
    }
  }

  private static String typeOf(ResourceId file) {
    String name = file.toString();
    return CONTENT_TYPES.getOrDefault(name.substring(name.lastIndexOf('.') + 1), MimeTypes.BINARY);
  }
}
