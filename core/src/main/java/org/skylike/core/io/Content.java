package org.skylike.core.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.skylike.core.BadInputException;

/**
 * The decompressed bytes of a file. Every reader starts here, so the format is told by content,
 * never by name, and a file that is no data at all is named for what it is.
 */
final class Content implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int HEAD_BYTES = 512;

  /** A browser may gzip a gzipped file once more. */
  private static final int MAX_LAYERS = 3;

  private record Foreign(Pattern start, String problem) {
    Foreign(String start, String problem) {
      this(Pattern.compile(start, Pattern.CASE_INSENSITIVE | Pattern.DOTALL), problem);
    }
  }

  private static final List<Foreign> FOREIGN =
      List.of(
          new Foreign(
              "(\\xef\\xbb\\xbf)?\\s*<(!doctype|html|head|body|\\?xml|!--)",
              "this is an HTML or XML page, not data. The download probably failed: fetch the raw"
                  + " file again."),
          new Foreign(
              "version https://git-lfs",
              "this is a Git LFS pointer, not the data. Run `git lfs pull`."),
          new Foreign(
              "(\\.\\./)*(\\.git)?/annex/objects/",
              "this is a git-annex pointer, not the data. Run `git annex get`."),
          new Foreign("\\x89HDF", "this is an HDF5 file. Save it as FITS or text."),
          new Foreign("\\xd0\\xcf\\x11\\xe0", "this is an Excel workbook. Save the sheet as CSV."),
          new Foreign(
              "PK\\x03\\x04",
              "this is a zip archive, a NumPy .npz or a workbook. Unpack it, or save the sheet as CSV."),
          new Foreign("\\{\\\\rtf", "this is rich text (RTF). Save it as plain text."),
          new Foreign(
              "%PDF|\\x89PNG|\\xff\\xd8\\xff|GIF8", "this is a picture or a PDF, not data."),
          new Foreign("BZh\\d1AY", "this is compressed with bzip2. Unpack it with `bunzip2`."),
          new Foreign("\\xfd7zXZ", "this is compressed with xz. Unpack it with `unxz`."),
          new Foreign("\\x28\\xb5\\x2f\\xfd", "this is compressed with zstd. Run `unzstd` on it."),
          new Foreign("\\x1f\\x9d", "this is compressed as .Z. Unpack it with `uncompress`."),
          new Foreign(".{257}ustar", "this is a tar archive. Unpack it and name one file."));

  /** What a reader does with the content. */
  @FunctionalInterface
  interface Reading<T> {
    T from(Content content) throws IOException;
  }

  private final ByteSource source;
  private InputStream stream;
  private String head = "";
  private boolean compressed;

  private Content(ByteSource source, InputStream raw) {
    this.source = source;
    this.stream = raw;
  }

  /** Runs a reader, and turns any failure to read into a refusal that names the file. */
  static <T> T read(ByteSource source, Reading<T> reading) {
    try (Content content = new Content(source, source.opener().open())) {
      content.unwrap();
      return reading.from(content);
    } catch (FileNotFoundException | NoSuchFileException e) {
      throw failure(
          source, "not found: no such file exists, or it may not be read. Check the path.", e);
    } catch (EOFException e) {
      throw failure(source, "the file is truncated. Copy or download it again.", e);
    } catch (ZipException e) {
      throw failure(
          source, "the compressed data are damaged (" + e.getMessage() + "). Copy it again.", e);
    } catch (IOException e) {
      throw failure(source, "the file cannot be read: " + e.getMessage(), e);
    }
  }

  private static BadInputException failure(ByteSource source, String problem, IOException cause) {
    return new BadInputException(source.name() + ": " + problem, cause);
  }

  ByteSource source() {
    return source;
  }

  InputStream stream() {
    return stream;
  }

  boolean isFits() {
    return head.startsWith("SIMPLE  =");
  }

  boolean isNumpy() {
    return head.startsWith("\u0093NUMPY");
  }

  boolean isCompressed() {
    return compressed;
  }

  private void unwrap() throws IOException {
    for (int layer = 0; layer <= MAX_LAYERS; layer++) {
      stream = new BufferedInputStream(stream, BUFFER_BYTES);
      stream.mark(HEAD_BYTES);
      head = new String(stream.readNBytes(HEAD_BYTES), ISO_8859_1);
      stream.reset();
      if (head.startsWith("\u001f\u008b")) {
        stream = new GZIPInputStream(stream, BUFFER_BYTES);
      } else {
        refuseForeign();
        return;
      }
      compressed = true;
    }
    throw source.refusal("it is compressed many times over. Unpack it first.");
  }

  private void refuseForeign() {
    if (head.isEmpty()) {
      throw source.refusal("the file is empty. Copy or download it again.");
    }
    for (Foreign kind : FOREIGN) {
      if (!isFits() && kind.start().matcher(head).lookingAt()) {
        throw source.refusal(kind.problem());
      }
    }
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }
}
