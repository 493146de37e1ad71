package org.skylike.core.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;

/**
 * Where one column lies in the rows of a FITS table, and how to decode it.
 *
 * @param type the letter of a binary TFORM, or {@link #TEXT_NUMBER}
 * @param offset bytes from the start of a row
 * @param repeat values in each row
 * @param bytes the size of one value
 * @param blank the stored integer that stands for no value; NaN if there is none
 */
record FitsColumn(
    String name,
    String unit,
    char type,
    long offset,
    long repeat,
    int bytes,
    double scale,
    double zero,
    double blank) {
  /** A number in an ASCII table. */
  static final char TEXT_NUMBER = 'T';

  boolean isNumeric() {
    return repeat > 0 && "LBIJKEDT".indexOf(type) >= 0;
  }

  /** Whether a float holds every value exactly. */
  boolean fitsFloat() {
    return scale == 1 && zero == 0 && "LBIE".indexOf(type) >= 0;
  }

  /** The memory in which a value is held. */
  int heldBytes() {
    return fitsFloat() ? Float.BYTES : Double.BYTES;
  }

  /** Takes the next value from the buffer. */
  double decode(ByteBuffer buffer) {
    double stored =
        switch (type) {
          case 'L' -> buffer.get() == 'T' ? 1 : 0;
          case 'B' -> Byte.toUnsignedInt(buffer.get());
          case 'I' -> buffer.getShort();
          case 'J' -> buffer.getInt();
          case 'K' -> decodeLong(buffer.getLong());
          case 'E' -> buffer.getFloat();
          case 'D' -> buffer.getDouble();
          default -> decodeText(buffer);
        };
    return stored == blank ? Double.NaN : stored * scale + (isUnsignedLong() ? 0 : zero);
  }

  /** Adding 2⁶³ in floating point would round small values away. */
  private boolean isUnsignedLong() {
    return type == 'K' && zero == 0x1p63 && scale == 1;
  }

  private double decodeLong(long stored) {
    if (!isUnsignedLong()) {
      return (double) stored;
    }
    return stored < 0 ? (double) (stored - Long.MIN_VALUE) : stored + 0x1p63;
  }

  private double decodeText(ByteBuffer buffer) {
    byte[] field = new byte[bytes];
    buffer.get(field);
    return NumberStyle.DECIMAL_POINT.parse(new String(field, ISO_8859_1).strip());
  }
}
