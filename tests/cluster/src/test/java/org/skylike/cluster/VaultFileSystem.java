package org.skylike.cluster;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.FilterInputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.beam.sdk.io.FileSystem;
import org.apache.beam.sdk.io.FileSystemRegistrar;
import org.apache.beam.sdk.io.FileSystemUtils;
import org.apache.beam.sdk.io.fs.CreateOptions;
import org.apache.beam.sdk.io.fs.MatchResult;
import org.apache.beam.sdk.io.fs.MoveOptions;
import org.apache.beam.sdk.io.fs.ResolveOptions;
import org.apache.beam.sdk.io.fs.ResolveOptions.StandardResolveOptions;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.options.Default;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsRegistrar;

/**
 * An object store under {@code vault://}. It has no folders, and only the pipeline option {@code
 * vaultRoot} tells where its objects lie, so no code can reach them except through Beam. It fails
 * on request.
 */
public final class VaultFileSystem extends FileSystem<VaultFileSystem.Key> {
  public interface Options extends PipelineOptions {
    String getVaultRoot();

    void setVaultRoot(String value);

    /** The share of calls that fail at random. Each block that is read or written is a call. */
    double getVaultFaultRate();

    void setVaultFaultRate(double value);

    /** Calls fail for good if "verb url" matches this, as in {@code read .*fits}. */
    @Default.String("")
    String getVaultBroken();

    void setVaultBroken(String value);
  }

  public static final class Registrar implements FileSystemRegistrar, PipelineOptionsRegistrar {
    @Override
    public Iterable<FileSystem<?>> fromOptions(PipelineOptions options) {
      return List.of(new VaultFileSystem(options.as(Options.class)));
    }

    @Override
    public Iterable<Class<? extends PipelineOptions>> getPipelineOptions() {
      return List.of(Options.class);
    }
  }

  record Key(String url) implements ResourceId {
    @Override
    public Key resolve(String name, ResolveOptions kind) {
      return new Key(url + name + (kind == StandardResolveOptions.RESOLVE_DIRECTORY ? "/" : ""));
    }

    @Override
    public Key getCurrentDirectory() {
      return new Key(url.substring(0, url.lastIndexOf('/') + 1));
    }

    @Override
    public String getScheme() {
      return "vault";
    }

    @Override
    public String getFilename() {
      return url.substring(url.lastIndexOf('/') + 1);
    }

    @Override
    public boolean isDirectory() {
      return url.endsWith("/");
    }

    @Override
    public String toString() {
      return url;
    }
  }

  /** The random faults in this JVM so far. */
  static final AtomicInteger FAULTS = new AtomicInteger();

  /** By file name, for the objects that this JVM wrote. */
  static final Map<String, String> CONTENT_TYPES = new ConcurrentHashMap<>();

  private static final int BLOCK_BYTES = 1 << 20;
  private static final Random DICE = new Random(1);

  private final String root;
  private final double faultRate;
  private final String broken;

  private VaultFileSystem(Options options) {
    root = options.getVaultRoot();
    faultRate = options.getVaultFaultRate();
    broken = options.getVaultBroken();
  }

  /** Where an object's bytes lie. */
  static Path fileOf(Path root, String url) {
    return root.resolve(URLEncoder.encode(url, StandardCharsets.UTF_8));
  }

  @Override
  protected List<MatchResult> match(List<String> globs) throws IOException {
    List<MatchResult> results = new ArrayList<>();
    for (String glob : globs) {
      mayFail("match", glob);
      try (Stream<Path> files = Files.list(Path.of(root))) {
        List<MatchResult.Metadata> found =
            files
                .map(file -> URLDecoder.decode(file.toFile().getName(), StandardCharsets.UTF_8))
                .filter(url -> url.matches(FileSystemUtils.wildcardToRegexp(glob)))
                .map(url -> metadata(new Key(url)))
                .toList();
        results.add(
            MatchResult.create(
                found.isEmpty() ? MatchResult.Status.NOT_FOUND : MatchResult.Status.OK, found));
      }
    }
    return results;
  }

  @Override
  protected WritableByteChannel create(Key key, CreateOptions options) throws IOException {
    mayFail("create", key);
    CONTENT_TYPES.put(key.getFilename(), options.mimeType());
    return Channels.newChannel(
        new FilterOutputStream(Files.newOutputStream(file(key))) {
          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            mayFailAtBlock("write", key, written, length);
            written += length;
            out.write(bytes, offset, length);
          }

          @Override
          public void close() throws IOException {
            super.close();
            mayFail("close", key);
          }

          private long written;
        });
  }

  @Override
  protected ReadableByteChannel open(Key key) throws IOException {
    mayFail("open", key);
    return Channels.newChannel(
        new FilterInputStream(Files.newInputStream(file(key))) {
          @Override
          public int read(byte[] bytes, int offset, int length) throws IOException {
            // The bytes of a read that fails are lost.
            int count = in.read(bytes, offset, length);
            mayFailAtBlock("read", key, done, count);
            done += count;
            return count;
          }

          private long done;
        });
  }

  @Override
  protected void copy(List<Key> from, List<Key> to) throws IOException {
    for (int i = 0; i < from.size(); i++) {
      Files.copy(file(from.get(i)), file(to.get(i)), REPLACE_EXISTING);
    }
  }

  @Override
  protected void rename(List<Key> from, List<Key> to, MoveOptions... options) throws IOException {
    for (int i = 0; i < from.size(); i++) {
      mayFail("rename", to.get(i));
      Files.move(file(from.get(i)), file(to.get(i)), ATOMIC_MOVE);
      CONTENT_TYPES.put(to.get(i).getFilename(), CONTENT_TYPES.remove(from.get(i).getFilename()));
      // The answer too can be lost.
      mayFail("renamed", to.get(i));
    }
  }

  @Override
  protected void delete(Collection<Key> keys) throws IOException {
    for (Key key : keys) {
      mayFail("delete", key);
      Files.deleteIfExists(file(key));
    }
  }

  @Override
  protected Key matchNewResource(String url, boolean isDirectory) {
    return new Key(isDirectory && !url.endsWith("/") ? url + "/" : url);
  }

  @Override
  protected String getScheme() {
    return "vault";
  }

  /** A client sends a request for each block, however small the pieces that it is given. */
  private void mayFailAtBlock(String verb, Key key, long from, int bytes) throws IOException {
    if (from == 0 || from / BLOCK_BYTES != (from + bytes) / BLOCK_BYTES) {
      mayFail(verb, key);
    }
  }

  private void mayFail(String verb, Object url) throws IOException {
    if ((verb + " " + url).matches(broken)) {
      throw new IOException("500 Internal Server Error");
    }
    if (DICE.nextDouble() < faultRate) {
      FAULTS.incrementAndGet();
      throw new IOException("503 Service Unavailable");
    }
  }

  private MatchResult.Metadata metadata(Key key) {
    return MatchResult.Metadata.builder()
        .setResourceId(key)
        .setSizeBytes(file(key).toFile().length())
        .setIsReadSeekEfficient(false)
        .build();
  }

  private Path file(Key key) {
    return fileOf(Path.of(root), key.url());
  }
}
