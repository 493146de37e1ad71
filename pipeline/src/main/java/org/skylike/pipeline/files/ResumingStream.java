package org.skylike.pipeline.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.jspecify.annotations.Nullable;

/**
 * A file's bytes. After a passing fault it opens the file again and goes on where it was.
 *
 * <p>A {@link StorageException} comes unchecked, so that it passes every reader above, which takes
 * an IOException for a missing or damaged file.
 */
final class ResumingStream extends InputStream {
  private interface Step {
    long on(InputStream stream) throws IOException;
  }

  private final ResourceId file;
  private @Nullable InputStream stream;
  private long position;

  private ResumingStream(ResourceId file) {
    this.file = file;
  }

  static InputStream open(ResourceId file) throws IOException {
    ResumingStream opened = new ResumingStream(file);
    opened.take(stream -> 0);
    return opened;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = (int) take(open -> open.read(into, offset, length));
    position += Math.max(0, count);
    return count;
  }

  @Override
  public long skip(long bytes) throws IOException {
    long count = take(open -> open.skip(bytes));
    position += count;
    return count;
  }

  /** By this, gzip finds out whether another member follows. */
  @Override
  public int available() throws IOException {
    return (int) take(InputStream::available);
  }

  @Override
  public void close() {
    try {
      if (stream != null) {
        stream.close();
      }
    } catch (IOException ignored) {
      // What was read is whole.
    }
    stream = null;
  }

  private long take(Step step) throws IOException {
    try {
      return new Access("read", file).attempt(() -> once(step));
    } catch (StorageException e) {
      throw new UncheckedIOException(e);
    }
  }

  private long once(Step step) throws IOException {
    try {
      if (stream == null) {
        stream = Channels.newInputStream(FileSystems.open(file));
        stream.skipNBytes(position);
      }
      return step.on(stream);
    } catch (IOException e) {
      close();
      throw e;
    }
  }
}
