package org.skylike.core.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import nom.tam.fits.Header;
import nom.tam.fits.HeaderCard;
import org.jspecify.annotations.Nullable;

/**
 * Walks once through a FITS file. nom-tam-fits parses the headers. The data are decoded here,
 * because on a stream it would hold every column of a table, whatever size the header claims.
 */
final class FitsStream {
  private static final int BLOCK = 2880;
  private static final int CARD = 80;

  /** Where the values of a column go, in the order of the file. */
  record Sink(FitsColumn column, DoubleConsumer values) {}

  private final Content content;
  private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).flip();
  private long position;
  private long nextHeader;
  private int count;
  private @Nullable FitsHdu primary;

  FitsStream(Content content) {
    this.content = content;
    if (!content.isFits()) {
      throw content
          .source()
          .refusal(
              "this is %s, and a map must be a HEALPix FITS file. In Python, save it with healpy.write_map(\"map.fits\", numpy.%s(FILE), nest=False, column_units=\"uK\"), giving its own ordering and unit."
                  .formatted(
                      content.isNumpy() ? "a NumPy array" : "not a FITS file",
                      content.isNumpy() ? "load" : "loadtxt"));
    }
  }

  /** The next HDU, or null after the last. */
  @Nullable FitsHdu next() throws IOException {
    if (count > Limits.FITS_EXTENSIONS || nextHeader > Limits.FITS_BYTES) {
      throw content
          .source()
          .refusal(
              "it is over the limit of %s extensions or %s GiB."
                  .formatted(Limits.FITS_EXTENSIONS, Limits.FITS_BYTES >> 30));
    }
    // The padding of the last HDU is often left off, and other bytes often follow it.
    if (!skipTo(nextHeader) || !fill(1) || (count > 0 && buffer.get(buffer.position()) != 'X')) {
      return null;
    }
    FitsHdu hdu = new FitsHdu(content.source(), count++, readHeader(), primary);
    if (primary == null) {
      primary = hdu;
    }
    nextHeader = position + Math.floorDiv(hdu.dataBytes() + BLOCK - 1, BLOCK) * BLOCK;
    return hdu;
  }

  /**
   * Moves to an HDU with data.
   *
   * @param wanted its number or EXTNAME; if null, the first that is suitable
   * @return null if none is suitable
   */
  @Nullable FitsHdu find(@Nullable String wanted, Predicate<FitsHdu> suitable) throws IOException {
    List<String> seen = new ArrayList<>();
    for (FitsHdu hdu = next(); hdu != null; hdu = next()) {
      String name = hdu.text("EXTNAME");
      if (hdu.dataBytes() > 0) {
        if (wanted == null
            ? suitable.test(hdu)
            : wanted.equals(String.valueOf(hdu.index())) || wanted.equalsIgnoreCase(name)) {
          return hdu;
        }
        seen.add(hdu.label());
      }
    }
    if (seen.isEmpty()) {
      throw content.source().refusal("this FITS file holds no data. Is it truncated?");
    }
    if (wanted != null) {
      throw content
          .source()
          .refusal(
              "there is no hdu '%s'. Those with data are: %s."
                  .formatted(wanted, String.join(", ", seen)));
    }
    return null;
  }

  /** Decodes some columns of the HDU whose header was read last. */
  void read(FitsHdu hdu, List<Sink> sinks) throws IOException {
    Sink[] inOrder =
        sinks.stream()
            .sorted(Comparator.comparingLong(sink -> sink.column().offset()))
            .toArray(Sink[]::new);
    long start = position;
    long rowBytes = hdu.rowBytes();
    long rows = hdu.rows();
    for (long row = 0; row < rows; row++) {
      for (Sink sink : inOrder) {
        FitsColumn column = sink.column();
        long offset = start + row * rowBytes + column.offset();
        if (offset < position) {
          throw content.source().refusal("the FITS header is damaged: two columns overlap.");
        }
        require(skipTo(offset));
        for (long i = 0; i < column.repeat(); i++) {
          require(fill(column.bytes()));
          sink.values().accept(column.decode(buffer));
          position += column.bytes();
        }
      }
    }
    require(skipTo(start + rows * rowBytes));
  }

  /** Reads a compressed file to its end, where the checksum that reveals damage is. */
  void verify() throws IOException {
    if (!content.isCompressed()) {
      return;
    }
    FitsHdu later;
    do {
      later = next();
    } while (later != null);
    if (skipTo(position + Limits.TEXT_BYTES)) {
      throw content.source().refusal("it unpacks to far more than its FITS headers announce.");
    }
  }

  private Header readHeader() throws IOException {
    Header header = new Header();
    header.setKeywordChecking(Header.KeywordCheck.NONE);
    byte[] bytes = new byte[CARD];
    for (int cards = 0; cards < Limits.FITS_HEADER_CARDS; cards++) {
      require(fill(CARD));
      buffer.get(bytes);
      position += CARD;
      String card = new String(bytes, ISO_8859_1);
      if (card.startsWith("END     ")) {
        require(skipTo(Math.floorDiv(position + BLOCK - 1, BLOCK) * BLOCK));
        return header;
      }
      if (card.charAt(8) == '=') {
        add(header, card);
      }
    }
    throw content
        .source()
        .refusal(
            "a FITS header has no END within the limit of " + Limits.FITS_HEADER_CARDS + " cards.");
  }

  private void add(Header header, String card) {
    // Headers should be ASCII, but µK is written in both Latin-1 and UTF-8.
    String ascii =
        card.replace("Âµ", "u")
            .replace("Î¼", "u")
            .replace('µ', 'u')
            .replace("Â²", "2")
            .replace('²', '2');
    try {
      HeaderCard parsed = HeaderCard.create(HeaderCard.sanitize(ascii));
      HeaderCard earlier = header.getCard(parsed.getKey());
      if (earlier == null) {
        header.addLine(parsed);
      } else if (parsed.getKey().matches("ORDERING|NSIDE|COORDSYS|POLCCONV|TEMPTYPE|TUNIT\\d+")
          && !String.valueOf(earlier.getValue()).equalsIgnoreCase(parsed.getValue())) {
        // A header that contradicts itself says nothing, and the run file must.
        earlier.setValue(earlier.getValue() + " or " + parsed.getValue());
      }
    } catch (IllegalArgumentException | IllegalStateException e) {
      if (card.matches(
          "(?s)(TSCAL|TZERO|TNULL|BSCALE|BZERO|BLANK|BAD_DATA|COORDSYS|POLCCONV|TEMPTYPE).*")) {
        throw content
            .source()
            .refusal("this FITS header card is damaged: " + HeaderCard.sanitize(card).strip());
      }
    }
  }

  private boolean skipTo(long target) throws IOException {
    while (position < target) {
      if (!buffer.hasRemaining() && target - position > buffer.capacity()) {
        // A stream may skip past its end, so the last byte is left to be read.
        position += content.stream().skip(target - position - 1);
      }
      if (!fill(1)) {
        return false;
      }
      int step = (int) Math.min(target - position, buffer.remaining());
      buffer.position(buffer.position() + step);
      position += step;
    }
    return true;
  }

  private boolean fill(int bytes) throws IOException {
    if (buffer.remaining() < bytes) {
      buffer.compact();
      int read = content.stream().readNBytes(buffer.array(), buffer.position(), buffer.remaining());
      buffer.position(buffer.position() + read).flip();
    }
    return buffer.remaining() >= bytes;
  }

  private static void require(boolean present) throws EOFException {
    if (!present) {
      throw new EOFException();
    }
  }
}
