package org.skylike.pipeline.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.EmptyMatchTreatment;
import org.apache.beam.sdk.io.fs.MatchResult;
import org.apache.beam.sdk.io.fs.MoveOptions.StandardMoveOptions;
import org.apache.beam.sdk.io.fs.ResolveOptions.StandardResolveOptions;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.util.MimeTypes;
import org.skylike.core.BadInputException;

/** A folder on any of Beam's file systems, in which files appear whole or not at all. */
public final class Folder {
  /** Of everything that skylike stores in a folder. */
  public static final int FORMAT_VERSION = 1;

  private final ResourceId id;

  public Folder(String location) {
    id = Locations.folder(Locations.absolute(location));
  }

  /** Its path, if it is on this machine's own file system. */
  public Optional<Path> localPath() {
    return id.getScheme().equals("file") ? Optional.of(Path.of(id.toString())) : Optional.empty();
  }

  /** A fault in finding out is thrown, because a wrong "no" would overwrite someone's results. */
  public boolean has(String name) throws IOException {
    // Beam would take brackets in a local folder's name for a glob, and search its parent's tree.
    if (localPath().isPresent()) {
      return !Files.notExists(localPath().get().resolve(name))
          && Files.isDirectory(localPath().get());
    }
    return !match(name).isEmpty();
  }

  byte[] readBytes(String name) throws IOException {
    try (InputStream in = Channels.newInputStream(FileSystems.open(resolve(name)))) {
      return in.readAllBytes();
    }
  }

  public String readText(String name) throws IOException {
    return new String(readBytes(name), UTF_8);
  }

  public void writeText(String name, String text) throws IOException {
    write(name, Content.of(text));
  }

  public void write(String name, Content content) throws IOException {
    WholeFile.write(resolve(name), content);
  }

  public void delete(String name) throws IOException {
    if (has(name)) {
      FileSystems.delete(List.of(resolve(name)));
    }
  }

  /** Deletes the files that a killed process was writing. */
  public void sweep() throws IOException {
    if (localPath().isEmpty()) {
      FileSystems.delete(match(WholeFile.PARTIAL + "*"), StandardMoveOptions.IGNORE_MISSING_FILES);
      return;
    }
    try (DirectoryStream<Path> left =
        Files.newDirectoryStream(localPath().get(), WholeFile.PARTIAL + "*")) {
      for (Path file : left) {
        Files.deleteIfExists(file);
      }
    }
  }

  /** Creates the folder, and finds out before the work if it cannot be written. */
  public void requireWritable() {
    try {
      ResourceId probe = WholeFile.partialIn(id);
      FileSystems.create(probe, MimeTypes.BINARY).close();
      FileSystems.delete(List.of(probe));
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot write to the output folder " + id + ": " + e.getMessage(), e);
    }
  }

  public BadInputException refusal(String problem) {
    return new BadInputException(
        "The output folder " + id + " " + problem + " Name another folder, or delete this one.");
  }

  @Override
  public String toString() {
    return id.toString();
  }

  private List<ResourceId> match(String glob) throws IOException {
    return FileSystems.match(id + glob, EmptyMatchTreatment.ALLOW).metadata().stream()
        .map(MatchResult.Metadata::resourceId)
        .toList();
  }

  private ResourceId resolve(String name) {
    return id.resolve(name, StandardResolveOptions.RESOLVE_FILE);
  }
}
