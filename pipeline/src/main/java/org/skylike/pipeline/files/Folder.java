package org.skylike.pipeline.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Stream;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.EmptyMatchTreatment;
import org.apache.beam.sdk.io.fs.ResolveOptions.StandardResolveOptions;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.skylike.core.BadInputException;

/** A folder on any of Beam's file systems, in which files appear whole or not at all. */
public final class Folder {
  /** Of everything that skylike stores in a folder. */
  public static final int FORMAT_VERSION = 1;

  private final ResourceId id;
  private final Set<String> written = new ConcurrentSkipListSet<>();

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
    return new Access("look for", id + name).insist(() -> match(name)).contains(name);
  }

  byte[] readBytes(String name) throws IOException {
    try (InputStream in = ResumingStream.open(resolve(name))) {
      return in.readAllBytes();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  public String readText(String name) throws IOException {
    return new String(readBytes(name), UTF_8);
  }

  public void writeText(String name, String text) throws IOException {
    write(name, Content.of(text));
  }

  public void write(String name, Content content) throws IOException {
    new Access("write", id + name).insist(() -> WholeFile.write(resolve(name), content));
    written.add(name);
  }

  /** The names of the files that were written through this object. */
  public List<String> written() {
    return List.copyOf(written);
  }

  public void delete(String name) throws IOException {
    if (has(name)) {
      remove(name);
    }
  }

  /** The names of the files that begin with a prefix. */
  public List<String> names(String prefix) throws IOException {
    return new Access("list", id)
            .insist(() -> localPath().isPresent() ? list(localPath().get()) : match(prefix + "*"))
            .stream()
            .filter(name -> name.startsWith(prefix))
            .toList();
  }

  /** Deletes the files whose names begin with a prefix. */
  public void deleteAll(String prefix) throws IOException {
    for (String name : names(prefix)) {
      remove(name);
    }
  }

  /** Deletes the files that a killed process was writing. */
  public void sweep() throws IOException {
    deleteAll(WholeFile.PARTIAL);
  }

  /** Creates the folder, and finds out before the work if it cannot be written. */
  public void requireWritable() {
    ResourceId probe = WholeFile.partialIn(id);
    try {
      new Access("write to", id)
          .attempt(() -> WholeFile.deleteIfPresent(WholeFile.write(probe, Content.of(""))));
    } catch (StorageException e) {
      throw new UncheckedIOException(e);
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot write to the output folder " + id + ": " + Access.reason(e), e);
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

  private void remove(String name) throws IOException {
    new Access("delete", id + name).insist(() -> WholeFile.deleteIfPresent(resolve(name)));
  }

  private static List<String> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).toList();
    } catch (NoSuchFileException absent) {
      return List.of();
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  /** Beam's globs have no escape, so each special character of the folder matches any one. */
  private List<String> match(String glob) throws IOException {
    String folder = id.toString();
    String pattern = folder.replaceAll("[\\[\\]*{}\\\\]", "?") + glob;
    return FileSystems.match(pattern, EmptyMatchTreatment.ALLOW).metadata().stream()
        .map(file -> file.resourceId().toString())
        .filter(file -> file.startsWith(folder))
        .map(file -> file.substring(folder.length()))
        .toList();
  }

  private ResourceId resolve(String name) {
    return id.resolve(name, StandardResolveOptions.RESOLVE_FILE);
  }
}
