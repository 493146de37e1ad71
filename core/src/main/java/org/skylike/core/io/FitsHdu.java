package org.skylike.core.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import nom.tam.fits.Header;
import nom.tam.fits.HeaderCard;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;

/**
 * The header of one part of a FITS file, and the layout of its data. An image is presented as a
 * table of one row, with a column for each line of the image.
 */
final class FitsHdu {
  private static final Pattern BINARY_FORM = Pattern.compile("(\\d{0,10})([LXBIJKAEDCMPQ]).*");
  private static final Pattern ASCII_FORM = Pattern.compile("([AIFED])(\\d{1,3})(\\.\\d+)?");
  private static final int MAX_COLUMNS = 999;

  private final ByteSource source;
  private final int index;
  private final Header header;
  private final @Nullable FitsHdu primary;

  FitsHdu(ByteSource source, int index, Header header, @Nullable FitsHdu primary) {
    this.source = source;
    this.index = index;
    this.header = header;
    this.primary = primary;
  }

  /** 0 for the primary HDU, 1 for the first extension. */
  int index() {
    return index;
  }

  /** "2 NOISE", or "2" for an HDU without a name. */
  String label() {
    return (index + " " + text("EXTNAME")).strip();
  }

  /** The value of a keyword in this header, or an empty string. */
  String text(String key) {
    HeaderCard card = header.getCard(key);
    return card == null || card.getValue() == null ? "" : card.getValue().strip();
  }

  /** The first of these keywords that this header has, or else the primary header. */
  String inherited(String... keys) {
    for (String key : keys) {
      if (!text(key).isEmpty()) {
        return text(key);
      }
    }
    return primary == null ? "" : primary.inherited(keys);
  }

  double number(String key, double absent) {
    return parse(key, text(key), absent);
  }

  double inheritedNumber(String key, double absent) {
    return parse(key, inherited(key), absent);
  }

  boolean isTable() {
    return isAsciiTable() || kind().equals("BINTABLE") || kind().equals("A3DTABLE");
  }

  /** The sign convention of U as the header spells it, or an empty string. */
  String polarizationConvention() {
    return inherited("POLCCONV", "POLCONV", "POL_CONV");
  }

  /** Whether the header says that temperatures are Rayleigh-Jeans, not thermodynamic. */
  boolean saysAntenna() {
    return inherited("TEMPTYPE", "TEMP_TYP", "TEMPTYP", "TEMPUNIT", "UNITS", "UNIT")
        .matches("(?i).*(antenna|rayleigh|brightness|(?<![a-z])(r-?j|ant(?![a-z]))).*");
  }

  /** Whether the header describes a map on the HEALPix grid. */
  boolean saysHealpix() {
    return inherited("PIXTYPE").equalsIgnoreCase("HEALPIX") || !inherited("ORDERING").isEmpty();
  }

  long rows() {
    return isTable() ? count("NAXIS2") : 1;
  }

  long rowBytes() {
    return isTable() ? count("NAXIS1") : dataBytes();
  }

  /** The size of the data, without padding. */
  long dataBytes() {
    long axes = count("NAXIS");
    double values = axes == 0 ? 0 : 1;
    for (int axis = 1; axis <= axes; axis++) {
      values *= (double) count("NAXIS" + axis);
    }
    double bytes =
        (values + (text("PCOUNT").isEmpty() ? 0 : count("PCOUNT"))) * Math.abs(bitpix()) / 8;
    if (!(bytes <= Limits.FITS_BYTES)) {
      throw source.refusal(
          "its header announces data over the limit of " + (Limits.FITS_BYTES >> 30) + " GiB.");
    }
    return (long) bytes;
  }

  /** The columns; none for an image with too many lines to be a stack of arrays. */
  List<FitsColumn> columns() {
    if (text("ZTABLE").equals("T") || text("ZIMAGE").equals("T")) {
      throw source.refusal("its data are tile-compressed. Unpack it with `funpack`.");
    }
    return isTable() ? tableColumns() : imageLines();
  }

  private List<FitsColumn> tableColumns() {
    List<FitsColumn> columns = new ArrayList<>();
    long end = 0;
    for (int n = 1; n <= count("TFIELDS"); n++) {
      FitsColumn column = isAsciiTable() ? asciiColumn(n) : binaryColumn(n, end);
      end = column.offset() + column.repeat() * column.bytes();
      if (column.offset() < 0 || end > rowBytes()) {
        throw damaged("column " + n + " does not fit in a row of NAXIS1 bytes");
      }
      columns.add(column);
    }
    if (!isAsciiTable() && end != rowBytes()) {
      throw damaged("the columns do not add up to NAXIS1");
    }
    return columns;
  }

  private FitsColumn asciiColumn(int n) {
    Matcher form = form(ASCII_FORM, n);
    char type = form.group(1).equals("A") ? 'A' : FitsColumn.TEXT_NUMBER;
    return column(n, type, count("TBCOL" + n) - 1, 1, Integer.parseInt(form.group(2)));
  }

  private FitsColumn binaryColumn(int n, long offset) {
    Matcher form = form(BINARY_FORM, n);
    long repeat = form.group(1).isEmpty() ? 1 : Long.parseLong(form.group(1));
    char type = form.group(2).charAt(0);
    return column(n, type, offset, type == 'X' ? (repeat + 7) / 8 : repeat, size(type));
  }

  private FitsColumn column(int n, char type, long offset, long repeat, int bytes) {
    String unit = text("TUNIT" + n).isEmpty() ? inherited("BUNIT") : text("TUNIT" + n);
    double blank = "BIJK".indexOf(type) >= 0 ? number("TNULL" + n, Double.NaN) : Double.NaN;
    return new FitsColumn(
        text("TTYPE" + n),
        unit,
        type,
        offset,
        repeat,
        bytes,
        number("TSCAL" + n, 1),
        number("TZERO" + n, 0),
        blank);
  }

  private List<FitsColumn> imageLines() {
    long length = dataBytes() == 0 ? 0 : count("NAXIS1");
    long count = length == 0 ? 0 : dataBytes() / (length * Math.abs(bitpix()) / 8);
    return LongStream.range(0, count <= MAX_COLUMNS ? count : 0)
        .mapToObj(line -> imageValues(line * length, length))
        .toList();
  }

  /** A run of the values of an image, as one column. */
  FitsColumn imageValues(long first, long count) {
    char type = "BIJKED".charAt(List.of(8, 16, 32, 64, -32, -64).indexOf(bitpix()));
    double blank = bitpix() > 0 ? number("BLANK", Double.NaN) : Double.NaN;
    return new FitsColumn(
        "",
        text("BUNIT"),
        type,
        first * size(type),
        count,
        size(type),
        number("BSCALE", 1),
        number("BZERO", 0),
        blank);
  }

  private static int size(char type) {
    return switch (type) {
      case 'I' -> 2;
      case 'J', 'E' -> 4;
      case 'K', 'D', 'C', 'P' -> 8;
      case 'M', 'Q' -> 16;
      default -> 1;
    };
  }

  private Matcher form(Pattern pattern, int n) {
    Matcher form = pattern.matcher(text("TFORM" + n).toUpperCase(Locale.ROOT));
    if (!form.matches()) {
      throw damaged("TFORM" + n + " is '" + text("TFORM" + n) + "'");
    }
    return form;
  }

  private int bitpix() {
    int bitpix = (int) number("BITPIX", 0);
    if (!List.of(8, 16, 32, 64, -32, -64).contains(bitpix) || (isTable() && bitpix != 8)) {
      throw damaged("BITPIX is '" + text("BITPIX") + "'");
    }
    return bitpix;
  }

  private long count(String key) {
    double value = number(key, -1);
    if (value < 0 || value != Math.rint(value)) {
      throw damaged(key + " is '" + text(key) + "'");
    }
    return (long) value;
  }

  private double parse(String key, String text, double absent) {
    double value = NumberStyle.DECIMAL_POINT.parse(text);
    if (!text.isEmpty() && !Double.isFinite(value)) {
      throw damaged(key + " is '" + text + "'");
    }
    return text.isEmpty() ? absent : value;
  }

  private String kind() {
    return text("XTENSION").toUpperCase(Locale.ROOT);
  }

  private boolean isAsciiTable() {
    return kind().equals("TABLE");
  }

  private BadInputException damaged(String detail) {
    return source.refusal("FITS header " + index + " is damaged: " + detail + ". Copy it again.");
  }
}
