package org.skylike.core.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.skylike.core.io.MultipoleTable.Format;

/** Tells whether a window's rows are the multipoles that they are taken for. */
record WindowAxisCheck(ByteSource source, MultipoleTable table, Consumer<String> warn) {
  private static final Pattern ANGLE_NAME =
      Pattern.compile(
          "(theta|θ|angle|angular|radius|radial|offset|separation|distance).*|r?(rad|radians?|deg|degrees?|arcmin(utes?)?|arcsec(onds?)?)|r|th|ang|rho|.+(deg|arcmin|arcsec)");
  private static final Pattern PROFILE_TITLE =
      Pattern.compile(
          "(?i).*(\\b(radial|beam) profile|\\bb ?\\((theta|θ|r)\\)|\\b(vs\\.?|versus|against|function of|off-axis) (angle|theta|radius)).*");
  private static final Pattern HARMONIC_TITLE =
      Pattern.compile(
          "(?i).*(\\bb_?\\(?l\\b|\\bell\\b|\\bl\\b|ℓ|multipole|transfer|window|transform).*");

  void refuseProfile() {
    if (!table.names().matching(MultipoleTable.MULTIPOLE_NAMES).isEmpty()) {
      return;
    }
    List<String> preamble = table.preamble();
    List<String> firstHeadings =
        new ArrayList<>(List.of(table.names().names().get(0), table.units().get(0)));
    if (!preamble.isEmpty()
        && table.columns().size() > 1
        && !HARMONIC_TITLE.matcher(preamble.get(preamble.size() - 1)).matches()) {
      firstHeadings.add(
          preamble
              .get(preamble.size() - 1)
              .replaceFirst("(?i)^columns?\\W*", "")
              .replaceFirst("(?s)[\\s,;|(\\[].*", ""));
    }
    boolean byTitle =
        preamble.stream().anyMatch(line -> PROFILE_TITLE.matcher(line).matches())
            && preamble.stream().noneMatch(line -> HARMONIC_TITLE.matcher(line).matches());
    if (byTitle
        || firstHeadings.stream()
            .anyMatch(name -> ANGLE_NAME.matcher(ColumnNames.plain(name)).matches())) {
      throw source.refusal(
          "this is a beam profile against angle, by its heading, and b_l against the multipole l is needed. Transform it, as healpy.beam2bl does, and head the columns `l b_l`.");
    }
  }

  /**
   * Without a column of ℓ the rows are counted, which is wrong if they have an axis of their own.
   */
  void refuseOtherAxis() {
    if (table.multipoleColumn() >= 0 || table.dataColumns().size() < 2) {
      return;
    }
    for (int column : table.dataColumns()) {
      if (!table.countsUp(column) && isAxis(table.columns().get(column), column == 0)) {
        throw source.refusal(
            "column %s rises like an angle or the centres of bins, and b_l at every multipole l is needed. Transform a profile against angle, as healpy.beam2bl does, and head the columns `l b_l`."
                .formatted(table.names().label(column)));
      }
    }
  }

  /** Errors may rise too, but they neither come first nor rise evenly. */
  private static boolean isAxis(double[] x, boolean isFirst) {
    return x.length > 3
        && IntStream.range(1, x.length).allMatch(i -> x[i] > x[i - 1])
        && ((isFirst && Arrays.stream(x).anyMatch(value -> value != Math.rint(value)))
            || IntStream.range(1, x.length)
                .allMatch(i -> Math.abs((x[i] - x[i - 1]) / (x[1] - x[0]) - 1) < 0.01));
  }

  /**
   * Rows without ℓ are counted from 0. At first ln b falls as ℓ(ℓ+1), so its second step is twice
   * its first from ℓ = 0, but 3/2 of it from ℓ = 1 and 4/3 from ℓ = 2.
   */
  void checkFirstRow(double[] values) {
    if (table.multipoleColumn() >= 0 || values.length < 3) {
      return;
    }
    double step = Math.log(values[0] / values[1]);
    double growth = Math.log(values[1] / values[2]) / step;
    for (int first = 1; first <= 2 && step > 1e-6; first++) {
      if (Math.abs(growth - (first + 2.0) / (first + 1)) < 0.08) {
        String doubt =
            "it has no column of l, and its values fall as if they began at l = %s, not 0. Add a column `l`."
                .formatted(first);
        // It also starts just as far below 1 as such a beam would.
        if (Math.abs(-Math.log(values[0]) / step - first / 2.0) < 0.1) {
          throw source.refusal(doubt);
        }
        warn.accept(source.name() + ": " + doubt);
      }
    }
  }

  /** A window falls as ℓ(ℓ+1) at first, by 2 and then 6 parts; a profile as θ², by 1 and then 4. */
  void warnOfShape(double[] values) {
    if (!table.names().matching(MultipoleTable.MULTIPOLE_NAMES).isEmpty()
        || (table.multipoleColumn() < 0 && table.format() != Format.TEXT)) {
      return;
    }
    if (fallsBy(4, values, 0)) {
      warn.accept(
          source.name()
              + ": it falls like a beam profile against angle, not like b_l. If it is b_l, give two columns headed `l b_l`.");
    } else if (Double.isNaN(values[0]) && fallsBy(3, values, 1)) {
      warn.accept(
          source.name()
              + ": its first column counts from 1 and is read as l, but the values fall as if they began at l = 0. Head the columns `index b_l` if it numbers the rows, or else `l b_l`.");
    }
  }

  /** Whether the fall over two steps is this multiple of that over one. */
  private static boolean fallsBy(double ratio, double[] values, int from) {
    return values.length > from + 2
        && values[from + 1] < values[from]
        && Math.abs((values[from] - values[from + 2]) / (values[from] - values[from + 1]) - ratio)
            < 0.1;
  }
}
