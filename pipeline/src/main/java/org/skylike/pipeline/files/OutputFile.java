package org.skylike.pipeline.files;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.zip.GZIPOutputStream;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.skylike.core.BadInputException;

/** A file that a command makes. It appears whole or not at all, and gzipped if its name says so. */
public record OutputFile(String location) {
  public static OutputFile at(String location) {
    return new OutputFile(Locations.absolute(location));
  }

  public boolean exists() {
    return Locations.exists(location);
  }

  /** Whether this is one of some files, under any name or link. */
  public boolean isAmong(Collection<String> locations) {
    return locations.stream().anyMatch(other -> other.equals(location) || isSameLocalFile(other));
  }

  private boolean isSameLocalFile(String other) {
    try {
      return !Locations.isUrl(other)
          && !Locations.isUrl(location)
          && Files.isSameFile(Path.of(other), Path.of(location));
    } catch (IOException oneIsMissing) {
      return false;
    }
  }

  public void write(Content content) {
    // Renaming would replace a device or a pipe, not write to it.
    if (!Locations.isUrl(location)
        && Files.exists(Path.of(location))
        && !Files.isRegularFile(Path.of(location))) {
      throw refusal("this is not a regular file. Name a file to write.");
    }
    ResourceId file = Locations.file(location);
    Content stored = location.endsWith(".gz") ? gzipped(content) : content;
    try {
      new Access("write", location).attempt(() -> WholeFile.write(file, stored));
    } catch (StorageException e) {
      throw new UncheckedIOException(e);
    } catch (IOException e) {
      throw new BadInputException(
          location + ": the file cannot be written: " + Access.reason(e), e);
    }
  }

  private static Content gzipped(Content content) {
    return raw -> {
      try (OutputStream out = new GZIPOutputStream(raw)) {
        content.writeTo(out);
      }
    };
  }

  public BadInputException refusal(String problem) {
    return new BadInputException(location + ": " + problem);
  }
}
