package org.skylike.core.io;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.MultipoleTable.Format;
import org.skylike.core.io.SpectrumFile.Role;

/**
 * Which multipole each row of a spectrum file holds.
 *
 * @param first the ℓ of the first row, if the table has no ℓ column
 * @param shift what to add to a column that was taken for ℓ but only numbers the rows
 */
record SpectrumRows(MultipoleTable table, int first, int shift) {
  private static final Pattern BIN_NAMES =
      Pattern.compile("bin\\w*|(?:l|ell)(?:min|max|lo|low|hi|high|eff|mid|mean|cent(?:re|er)|bin)");

  /**
   * Finds out.
   *
   * @param column one of a power spectrum
   * @param given the user's ℓ for the first row
   */
  static SpectrumRows of(
      MultipoleTable table,
      int column,
      @Nullable Integer given,
      Role role,
      Consumer<String> warnings) {
    ByteSource source = table.source();
    double[] values = table.columns().get(column);
    boolean startsAsMonopole = values.length > 2 && values[0] == 0 && values[1] == 0;
    int multipoles = table.multipoleColumn();
    if (multipoles >= 0) {
      int start = table.countsUp(multipoles) ? (int) table.columns().get(multipoles)[0] : -1;
      boolean fromOne = start == 1;
      boolean mayNumberRows = (start == 0 || fromOne) && !namesMultipoles(table);
      if ((fromOne || mayNumberRows) && given != null) {
        return new SpectrumRows(table, 0, given - start);
      }
      if (given != null) {
        throw source.refusal("it has a column of l, so `first_l` does not apply. Remove it.");
      }
      if (fromOne && startsAsMonopole && values[2] != 0) {
        boolean saysL = namesMultipoles(table);
        warnings.accept(
            "%s: column %s counts from 1, and the first two rows are zero, as at l = 0 and 1. It is read as %s beside `file`."
                .formatted(
                    source.name(),
                    table.names().label(multipoles),
                    saysL
                        ? "l, so there is no quadrupole; if it numbers the rows, add `first_l: 0`"
                        : "the row's number; if it is l, add `first_l: 1`"));
        return new SpectrumRows(table, 0, saysL ? 0 : -1);
      }
      if (mayNumberRows && role != Role.NOISE && values[0] != 0) {
        warnings.accept(
            "%s: column %s counts from %s and is read as l, but the first row is not zero, as a theory spectrum is below l = 2. If it numbers the rows of a table that starts at l = 2, add `first_l: 2` beside `file`; if it is l, add `first_l: %3$s`."
                .formatted(source.name(), table.names().label(multipoles), start));
      }
      return new SpectrumRows(table, 0, 0);
    }
    if (given != null || startsAsMonopole) {
      return new SpectrumRows(table, given == null ? 0 : given, 0);
    }
    if (table.format() == Format.TEXT) {
      throw source.refusal(
          "it has no column of whole multipoles l (ell), so its first row could be l = 0 or 2. Add the column, or `first_l`, `convention` and `unit` beside `file`.");
    }
    warnings.accept(
        source.name()
            + ": the first two rows are not zero. They are taken as l = 0 and 1; if the table starts at l = 2, add `first_l: 2`.");
    return new SpectrumRows(table, 0, 0);
  }

  /** A column indexed by ℓ, with NaN where the file has no value. */
  double[] read(int column) {
    double[] values = table.byMultipole(column, first);
    double[] shifted = new double[values.length + shift];
    Arrays.setAll(shifted, l -> l < shift ? Double.NaN : values[l - shift]);
    return shifted;
  }

  /** Refuses bins whose centres, edges or numbers might pass for multipoles or for power. */
  static void refuseBins(MultipoleTable table) {
    if (namesMultipoles(table)) {
      return;
    }
    List<double[]> columns = table.columns();
    if (!table.names().matching(BIN_NAMES).isEmpty()
        || startsWithCentres(table)
        || IntStream.range(1, columns.size())
            .anyMatch(c -> areEdges(columns.get(c - 1), columns.get(c)))) {
      throw table
          .source()
          .refusal(
              "its rows are bins of multipoles, and a binned spectrum is not interpolated. Give a theory spectrum with one row for every l, as `skylike spectrum` prints.");
    }
  }

  private static boolean namesMultipoles(MultipoleTable table) {
    return !table.names().matching(MultipoleTable.MULTIPOLE_NAMES).isEmpty();
  }

  private static boolean startsWithCentres(MultipoleTable table) {
    double[] first = table.columns().get(0);
    String name = table.names().names().get(0);
    return table.multipoleColumn() < 0
        && table.columns().size() > 1
        && first.length > 2
        && first[0] > 0
        && first[0] < first[first.length - 1] / 3
        && !table.countsUp(0)
        && SpectrumName.meaning(name).isEmpty()
        && IntStream.range(1, first.length).allMatch(row -> first[row] - first[row - 1] >= 0.99);
  }

  /** Each bin starts where the last one ended, and some hold several multipoles. */
  private static boolean areEdges(double[] low, double[] high) {
    return low.length > 2
        && low.length == high.length
        && IntStream.range(1, low.length)
            .allMatch(row -> low[row] == high[row - 1] || low[row] == high[row - 1] + 1)
        && IntStream.range(0, low.length).anyMatch(row -> high[row] > low[row] + 1);
  }
}
