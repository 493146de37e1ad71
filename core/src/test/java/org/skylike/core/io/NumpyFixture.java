package org.skylike.core.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Builds .npy files for tests, as NumPy's format describes them. */
public final class NumpyFixture {
  private NumpyFixture() {}

  /** Version 1; {@code type} is {@code <f8}, {@code >f8} or {@code <f4}. */
  public static byte[] of(double[][] rows, String type) {
    String text =
        "{'descr': '%s', 'fortran_order': False, 'shape': (%s, %s), }"
            .formatted(type, rows.length, rows[0].length);
    byte[] header = (text + " ".repeat(117 - text.length()) + "\n").getBytes(ISO_8859_1);
    boolean single = type.endsWith("4");
    ByteBuffer file =
        ByteBuffer.allocate(128 + rows.length * rows[0].length * (single ? 4 : 8))
            .order(ByteOrder.LITTLE_ENDIAN);
    file.put("\u0093NUMPY".getBytes(ISO_8859_1))
        .put(new byte[] {1, 0})
        .putShort((short) header.length)
        .put(header);
    file.order(type.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (double[] row : rows) {
      for (double value : row) {
        if (single) {
          file.putFloat((float) value);
        } else {
          file.putDouble(value);
        }
      }
    }
    return file.array();
  }
}
