package org.skylike.pipeline.files;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.function.Function;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.file.CodecFactory;
import org.apache.avro.file.DataFileStream;
import org.apache.avro.file.DataFileWriter;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;

/** Avro files that carry the folder's format version. */
public final class AvroFiles {
  private static final String VERSION_KEY = "skylike.format_version";

  private AvroFiles() {}

  /** Writes one record or more. */
  public static <T extends SpecificRecord> void write(Folder folder, String name, List<T> records)
      throws IOException {
    write(folder, name, records, Map.of());
  }

  /** The same, with further metadata. */
  public static <T extends SpecificRecord> void write(
      Folder folder, String name, List<T> records, Map<String, String> metadata)
      throws IOException {
    T first = records.get(0);
    folder.write(
        name,
        out -> {
          try (DataFileWriter<T> writer =
              new DataFileWriter<>(new SpecificDatumWriter<T>(first.getSchema()))) {
            writer.setCodec(CodecFactory.deflateCodec(1));
            writer.setMeta(VERSION_KEY, Folder.FORMAT_VERSION);
            metadata.forEach(writer::setMeta);
            writer.create(first.getSchema(), out);
            for (T record : records) {
              writer.append(record);
            }
          }
        });
  }

  /** The record of a file that holds one. */
  public static <T extends SpecificRecord> T read(Folder folder, String name, Class<T> type)
      throws IOException {
    return readAll(folder, name, type).get(0);
  }

  /** One record or more, with defaults for the fields that were added since they were written. */
  public static <T extends SpecificRecord> List<T> readAll(
      Folder folder, String name, Class<T> type) throws IOException {
    return open(
        folder,
        name,
        type,
        records -> {
          List<T> all = new ArrayList<>();
          do {
            all.add(records.next());
          } while (records.hasNext());
          return all;
        });
  }

  /** One entry of a file's metadata. */
  public static Optional<String> metadata(
      Folder folder, String name, Class<? extends SpecificRecord> type, String key)
      throws IOException {
    return open(folder, name, type, records -> Optional.ofNullable(records.getMetaString(key)));
  }

  private static <T, R> R open(
      Folder folder, String name, Class<T> type, Function<DataFileStream<T>, R> reading)
      throws IOException {
    // Read first, so that a fault of the file system is not taken for damage.
    byte[] bytes = folder.readBytes(name);
    try (DataFileStream<T> records =
        new DataFileStream<>(new ByteArrayInputStream(bytes), new SpecificDatumReader<>(type))) {
      String version = records.getMetaString(VERSION_KEY);
      if (!String.valueOf(Folder.FORMAT_VERSION).equals(version)) {
        throw folder.refusal(
            "has format version %s, and this skylike reads version %d."
                .formatted(version, Folder.FORMAT_VERSION));
      }
      return reading.apply(records);
    } catch (AvroRuntimeException | IOException | NoSuchElementException e) {
      throw folder.refusal("holds a damaged " + name + ".");
    }
  }
}
