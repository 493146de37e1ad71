package org.skylike.core.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Columns of numbers against ℓ, from text or FITS: what spectra and beams have in common.
 *
 * @param units for each column, whatever the file says about it beside its name
 * @param preamble the lines above a text table, or the CREATOR of a FITS file
 * @param columns the values; NaN where a cell is no number
 * @param lines for a text table, the line of each row
 * @param extension the header's EXTNAME, or nothing
 * @param nside the header's NSIDE, or 0
 */
record MultipoleTable(
    Format format,
    ColumnNames names,
    List<String> units,
    List<String> preamble,
    List<double[]> columns,
    int[] lines,
    String extension,
    int nside) {
  enum Format {
    TEXT,
    FITS_TABLE,
    FITS_IMAGE
  }

  static final Pattern MULTIPOLE_NAMES =
      Pattern.compile("l|ls|ell?s?|multipoles?(moment)?(l|ell)?|lmode");
  private static final Pattern ROW_NUMBER_NAMES =
      Pattern.compile("|index|idx|id|row(no|num|number|index)?|unnamed0");

  /** A table with more columns than this, and few rows, lies on its side. */
  private static final int WIDEST = 12;

  static MultipoleTable read(ByteSource source, @Nullable String hdu) {
    return Content.read(
        source,
        content ->
            content.isFits()
                ? fromFits(content, hdu)
                : fromText(
                    source, new TextTable(source, TextFile.read(content, Limits.TEXT_BYTES))));
  }

  /** Whether an HDU has numbers, and is neither a map nor a picture. */
  static boolean mayBe(FitsHdu hdu) {
    return hdu.columns().stream().anyMatch(FitsColumn::isNumeric)
        && !MapReader.isPicture(hdu)
        && !(hdu.saysHealpix() && MapReader.holdsMap(hdu));
  }

  private static MultipoleTable fromText(ByteSource source, TextTable table) {
    refuseTransposed(source, table);
    List<double[]> columns = new ArrayList<>();
    for (int c = 0; c < table.columnCount(); c++) {
      int column = c;
      columns.add(
          IntStream.range(0, table.rowCount())
              .mapToDouble(row -> table.numberOrNaN(row, column))
              .toArray());
    }
    List<String> blanks = Collections.nCopies(table.columnCount(), "");
    int heading = Headings.likeliest(table.headings(), columns);
    List<String> names = heading >= 0 ? table.headings().get(heading) : blanks;
    List<String> units = heading > 0 ? table.headings().get(heading - 1) : blanks;
    int[] lines = IntStream.range(0, table.rowCount()).map(table::line).toArray();
    return new MultipoleTable(
        Format.TEXT,
        new ColumnNames(source, names),
        units,
        table.preamble(),
        columns,
        lines,
        "",
        0);
  }

  private static void refuseTransposed(ByteSource source, TextTable table) {
    if (table.columnCount() > WIDEST && table.columnCount() > 2 * table.rowCount()) {
      throw source.refusal(
          "it has %s rows of %s values, so l seems to run along its rows. Transpose it, to one row for each l; in numpy, save `array.T`."
              .formatted(table.rowCount(), table.columnCount()));
    }
  }

  private static MultipoleTable fromFits(Content content, @Nullable String wanted)
      throws IOException {
    ByteSource source = content.source();
    FitsStream fits = new FitsStream(content);
    FitsHdu hdu =
        fits.find(
            wanted, candidate -> candidate.columns().stream().anyMatch(FitsColumn::isNumeric));
    if (hdu == null || MapReader.isPicture(hdu) || (hdu.saysHealpix() && MapReader.holdsMap(hdu))) {
      throw source.refusal("this is a map or a picture, where values against l are expected.");
    }
    List<FitsColumn> columns = hdu.columns();
    List<FitsStream.Sink> sinks = new ArrayList<>();
    List<DoubleStream.Builder> values = new ArrayList<>();
    long cells = 0;
    for (FitsColumn column : columns) {
      values.add(DoubleStream.builder());
      if (column.isNumeric()) {
        cells += column.repeat() * hdu.rows();
        sinks.add(new FitsStream.Sink(column, values.get(values.size() - 1)));
      }
    }
    if (cells > Limits.TABLE_CELLS) {
      throw source.refusal("it has more values than the limit of " + Limits.TABLE_CELLS + ".");
    }
    fits.read(hdu, sinks);
    fits.verify();
    return new MultipoleTable(
        hdu.isTable() ? Format.FITS_TABLE : Format.FITS_IMAGE,
        new ColumnNames(source, columns.stream().map(FitsColumn::name).toList()),
        columns.stream().map(FitsColumn::unit).toList(),
        List.of(hdu.inherited("CREATOR")),
        values.stream().map(builder -> builder.build().toArray()).toList(),
        new int[0],
        hdu.text("EXTNAME"),
        (int) hdu.number("NSIDE", 0));
  }

  ByteSource source() {
    return names.source();
  }

  boolean hasNames() {
    return names.names().stream().anyMatch(name -> !name.isEmpty());
  }

  /** The column of ℓ, or −1 if there is none. */
  int multipoleColumn() {
    List<Integer> named = names.matching(MULTIPOLE_NAMES);
    if (!named.isEmpty()) {
      return named.get(0);
    }
    if (columns.size() > 2 && countsUp(0) && countsUp(1)) {
      return 1;
    }
    if (columns.size() < 2) {
      return -1;
    }
    // Row numbers, as pandas writes them, say nothing about where ℓ starts.
    boolean rowNumbers = hasNames() && names.matching(ROW_NUMBER_NAMES).contains(0);
    if (format != Format.TEXT) {
      // Those of Healpix.jl start at 1, where ℓ is 0.
      return countsUp(0) && !(rowNumbers && columns.get(0)[0] == 1) ? 0 : -1;
    }
    return !rowNumbers
            && Arrays.stream(columns.get(0)).filter(l -> l == Math.rint(l) && l > 1).count() * 2
                > columns.get(0).length - 4
        ? 0
        : -1;
  }

  /** The columns that hold values, as against ℓ, row numbers or text. */
  List<Integer> dataColumns() {
    int multipoles = multipoleColumn();
    return IntStream.range(0, columns.size())
        .filter(c -> c != multipoles && !(c == 0 && columns.size() > 1 && countsUp(0)))
        .filter(c -> Arrays.stream(columns.get(c)).anyMatch(Double::isFinite))
        .boxed()
        .toList();
  }

  boolean countsUp(int column) {
    double[] values = columns.get(column);
    return values.length > 2
        && values[0] == Math.rint(values[0])
        && IntStream.range(0, values.length).allMatch(i -> values[i] == values[0] + i);
  }

  /**
   * A column indexed by ℓ, with NaN where the file has no value.
   *
   * @param firstMultipole the ℓ of the first row, if the table has no ℓ column
   */
  double[] byMultipole(int column, int firstMultipole) {
    double[] values = columns.get(column);
    int multipoles = multipoleColumn();
    if (multipoles >= 0 && columns.get(multipoles).length != values.length) {
      throw source().refusal("its column of l does not have one number for each value.");
    }
    double highest =
        multipoles < 0
            ? firstMultipole + values.length
            : Arrays.stream(columns.get(multipoles)).filter(l -> l > 0).max().orElse(0);
    double[] indexed = new double[(int) Math.min(highest, Limits.TABLE_ROWS) + 2];
    Arrays.fill(indexed, Double.NaN);
    int last = 0;
    for (int row = 0; row < values.length; row++) {
      double l = multipoles < 0 ? firstMultipole + row : columns.get(multipoles)[row];
      if (!(l >= 0 && Math.abs(l - Math.rint(l)) < 1e-6)) {
        throw source()
            .refusal(
                "%s has %s where l should be a whole number. Binned values will not do: give one row for every l."
                    .formatted(place(row), Double.isNaN(l) ? "text" : String.valueOf(l)));
      }
      if (l <= Limits.TABLE_ROWS) {
        int multipole = (int) Math.rint(l);
        if (!Double.isNaN(indexed[multipole]) && indexed[multipole] != values[row]) {
          throw source()
              .refusal(
                  "%s repeats l = %s with another value. Remove the duplicate, or check the separator."
                      .formatted(place(row), multipole));
        }
        indexed[multipole] = values[row];
        last = Math.max(last, multipole);
      }
    }
    return Arrays.copyOf(indexed, last + 1);
  }

  private String place(int row) {
    return format == Format.TEXT ? "line " + lines[row] : "row " + (row + 1);
  }

  /** The values for ℓ from 0 to lmax, where only ℓ = 0 and 1 may be missing and are then zero. */
  static double[] upTo(ByteSource source, double[] values, int lmax) {
    int last = values.length - 1;
    int[] missing =
        IntStream.rangeClosed(2, Math.min(last, lmax))
            .filter(l -> !Double.isFinite(values[l]))
            .toArray();
    if (missing.length > 0) {
      throw source.refusal(
          "the values at l = %s%s are missing or not numbers. Every l from 2 to lmax = %s is needed; binned values are not interpolated."
              .formatted(
                  Arrays.stream(missing)
                      .limit(5)
                      .mapToObj(String::valueOf)
                      .collect(Collectors.joining(", ")),
                  missing.length > 5 ? ", ..." : "",
                  lmax));
    }
    if (last < lmax) {
      throw source.refusal(
          "it ends at l = %s, below lmax = %s. Extend the file, or lower lmax."
              .formatted(last, lmax));
    }
    return Arrays.stream(values, 0, lmax + 1).map(v -> Double.isFinite(v) ? v : 0).toArray();
  }
}
