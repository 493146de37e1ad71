package org.skylike.core.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The header of a .npy file of real numbers.
 *
 * @param type as a FITS column's
 */
record NumpyArray(List<Long> shape, char type, ByteOrder order) {
  private static final int MAGIC_BYTES = 6;
  private static final int LONGEST_HEADER = 1 << 16;
  private static final Pattern TYPE =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>])(f4|f8|i4|i8)['\"]");
  private static final Pattern SHAPE =
      Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([\\d\\sL,]*)\\)");
  private static final Pattern LENGTH = Pattern.compile("\\d{1,18}");

  /** Leaves the content at its first value. */
  static NumpyArray readHeader(Content content) throws IOException {
    boolean first = take(content, MAGIC_BYTES + 2).get(MAGIC_BYTES) == 1;
    ByteBuffer size = take(content, first ? 2 : 4).order(ByteOrder.LITTLE_ENDIAN);
    int length = first ? Short.toUnsignedInt(size.getShort()) : size.getInt();
    String header =
        length < 0 || length > LONGEST_HEADER
            ? ""
            : new String(take(content, length).array(), ISO_8859_1);
    Matcher type = TYPE.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    if (!type.find() || !shape.find()) {
      throw content
          .source()
          .refusal(
              "this is not a plain NumPy array of real numbers. Save it with numpy.save(FILE, matrix.astype(\"float64\")).");
    }
    return new NumpyArray(
        LENGTH.matcher(shape.group(1)).results().map(found -> Long.valueOf(found.group())).toList(),
        "EDJK".charAt(List.of("f4", "f8", "i4", "i8").indexOf(type.group(2))),
        type.group(1).equals("<") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
  }

  /** Decodes the values of a two-dimensional array, in the order of the file. */
  void readValues(Content content, DoubleConsumer values) throws IOException {
    int bytes = type == 'E' || type == 'J' ? 4 : 8;
    FitsColumn decoder = new FitsColumn("", "", type, 0, 1, bytes, 1, 0, Double.NaN);
    for (long row = 0; row < shape.get(0); row++) {
      ByteBuffer line = take(content, Math.toIntExact(shape.get(1) * bytes)).order(order);
      while (line.hasRemaining()) {
        values.accept(decoder.decode(line));
      }
    }
    // A compressed file's checksum is met only at its end.
    if (content.stream().read() >= 0) {
      throw content.source().refusal("it holds more than one array. Save the matrix alone.");
    }
  }

  private static ByteBuffer take(Content content, int count) throws IOException {
    byte[] bytes = content.stream().readNBytes(count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return ByteBuffer.wrap(bytes);
  }
}
