package org.skylike.pipeline.files;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.skylike.core.BadInputException;
import org.skylike.core.io.ByteSource;

/**
 * Paths and URLs of Beam file systems. A location names one file: it is never matched as a glob, so
 * names with brackets or stars work.
 */
public final class Locations {
  private static final Pattern URL =
      Pattern.compile("([a-zA-Z][-a-zA-Z0-9+.]+://[^/]*)(.*)", Pattern.DOTALL);

  private Locations() {}

  /** The file at a location; nothing is opened yet. */
  public static ByteSource source(String location) {
    return new ByteSource(location, () -> open(location));
  }

  /** A location that means the same from any working directory. */
  public static String absolute(String location) {
    return resolve("", location);
  }

  /** A location as written in the file at {@code file}, made absolute. */
  public static String sibling(String file, String location) {
    return resolve(folderOf(file), location);
  }

  public static boolean exists(String location) {
    // A bucket may not say that a file is missing until it is read.
    try (InputStream file = open(location)) {
      file.readNBytes(1);
      return true;
    } catch (FileNotFoundException | NoSuchFileException e) {
      return !isUrl(location) && Files.exists(path(location));
    } catch (IOException e) {
      throw new BadInputException(location + ": the file cannot be read: " + e.getMessage(), e);
    }
  }

  /** The folder in which a file lies. */
  public static String folderOf(String file) {
    Matcher url = URL.matcher(file);
    if (url.matches()) {
      return url.group(2).isEmpty() ? file : file.substring(0, file.lastIndexOf('/'));
    }
    Path folder = path(file).toAbsolutePath().getParent();
    try {
      // Beyond a linked folder, ".." means what it means to the shell.
      return folder == null ? file : folder.toRealPath().toString();
    } catch (IOException e) {
      return String.valueOf(folder);
    }
  }

  /** A location as written in a folder, made absolute. */
  public static String resolve(String folder, String location) {
    if (location.startsWith("file:/")) {
      return fromFileUrl(location);
    }
    if (isUrl(location)) {
      return location;
    }
    if (location.startsWith("~/")) {
      return resolve(System.getProperty("user.home"), location.substring(2));
    }
    Matcher url = URL.matcher(folder);
    if (url.matches() && !location.startsWith("/")) {
      return url.group(1) + "/" + withoutDots(url.group(2) + "/" + location.replace('\\', '/'));
    }
    Path base = path(url.matches() ? "" : folder).toAbsolutePath();
    Path literal = base.resolve(path(location));
    // A run file written on Windows separates folders with backslashes.
    Path found = Files.exists(literal) ? literal : base.resolve(path(location.replace('\\', '/')));
    return found.normalize().toString();
  }

  public static boolean isUrl(String location) {
    return URL.matcher(location).matches();
  }

  static ResourceId file(String location) {
    return resource(location, false, "file", " Copy it to a local folder or a bucket.");
  }

  static ResourceId folder(String location) {
    return resource(location, true, "folder", "");
  }

  private static ResourceId resource(
      String location, boolean isFolder, String kind, String advice) {
    try {
      return FileSystems.matchNewResource(location, isFolder);
    } catch (IllegalArgumentException unregistered) {
      // Commands that run no pipeline have not yet told Beam to look for its file systems.
      FileSystems.registerFileSystemsOnce(PipelineOptionsFactory.create());
    }
    try {
      return FileSystems.matchNewResource(location, isFolder);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "%s: this is not a %s on a known file system (%s).%s"
              .formatted(location, kind, e.getMessage(), advice),
          e);
    }
  }

  private static InputStream open(String location) throws IOException {
    if (!isUrl(location) && Files.isDirectory(path(location))) {
      throw new BadInputException(location + ": this is a folder. Name a file.");
    }
    return ResumingStream.open(file(location));
  }

  private static String fromFileUrl(String location) {
    try {
      return Path.of(URI.create(location.replace(" ", "%20"))).normalize().toString();
    } catch (IllegalArgumentException e) {
      throw new BadInputException(location + ": this is no valid file URL. Give a plain path.", e);
    }
  }

  private static String withoutDots(String path) {
    Deque<String> parts = new ArrayDeque<>();
    for (String part : path.split("/", -1)) {
      if (part.equals("..")) {
        parts.pollLast();
      } else if (!part.isEmpty() && !part.equals(".")) {
        parts.add(part);
      }
    }
    return String.join("/", parts);
  }

  private static Path path(String location) {
    try {
      return Path.of(location);
    } catch (InvalidPathException e) {
      throw new BadInputException(
          location
              + ": this is no valid path here. If it has letters outside ASCII, set LC_ALL=C.UTF-8.",
          e);
    }
  }
}
