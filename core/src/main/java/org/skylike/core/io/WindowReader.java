package org.skylike.core.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.skylike.core.io.MultipoleTable.Format;

/** Finds the windows in a table, and refuses what only looks like one. */
final class WindowReader {
  private static final String WINDOW = "(b|bl|bell|beam|w|wl|window|pixwin)";
  private static final List<Pattern> T_NAMES =
      List.of(
          named("temperature|temp|t|tt|i|int|intensity|tt2tt"),
          Pattern.compile("[bwp](l|ell)?|beam(l|ell|tf|transfer|window)?|window|pixwin|transfer"));
  private static final Pattern E_NAMES = named("e|ee|grad|gradient|emodes?|ee2ee");
  private static final Pattern B_NAMES = named("b|bb|curl|bmodes?|bb2bb");
  private static final Pattern P_NAMES = named("p|pp|pol|polari[sz]ation");

  private static final Pattern SQUARED_NAME =
      Pattern.compile(
          "(?i)(?!.*exp\\().*(\\^ ?\\{?2|\\*\\* ?2|²|squared|_sq\\b|[teb]{2}_?2_?[teb]{2}|\\b[bw]_?(l|ell)_?(2|sq)\\b|\\bb2_?(l|ell)\\b|\\b(b_?l?)\\*b).*");

  /** Plain names of a square; `b2` may also be the second of several beams. */
  private static final Pattern POWER_NAME =
      Pattern.compile("(b|beam)2|(beam)?power(window|beam|transfer)(function)?|beampower");

  /** Some authors write W_ℓ for b_ℓ, and others for its square. */
  private static final Pattern CAPITAL_W = Pattern.compile("\\$?W[_({\\\\]*(l|L|ell|ELL|ℓ)[)}$]*");

  private static final String SQUARE =
      "((?<!chi[- ])\\bsquared\\b|\\bsquare of\\b|\\b[bw][_(]?\\{?\\\\?(l|ell|ℓ)[)}]?\\|? ?(\\^ ?\\{?2|\\*\\* ?2|²))";
  private static final Pattern SQUARED_TITLE = Pattern.compile("(?i).*" + SQUARE + ".*");
  private static final Pattern OPENS_WITH_SQUARE =
      Pattern.compile("(?i)\\W*(the |beam |window |function )*(w\\S* ?= ?\\|?)?" + SQUARE + ".*");

  /** With one of these, a title says that the file is not squared, or how it is applied. */
  private static final Pattern DENIAL =
      Pattern.compile(
          "(?i).*(\\b(not|non|root|sqrt|be|divide|multipl(y|ies))\\b|\\b[cd]_?\\\\?(l|ell)\\b).*");

  /** With one of these, a title may only be explaining how the beam is used. */
  private static final Pattern HEDGE =
      Pattern.compile("(?i).*(\\b(not|non|no|be|is|by|root|sqrt|for|to|get)\\b|[=*] *[a-z(]).*");

  private static final Pattern ANGLE_NAME =
      Pattern.compile(
          "(theta|θ|angle|angular|radius|radial|offset|separation|distance).*|r?(rad|radians?|deg|degrees?|arcmin(utes?)?|arcsec(onds?)?)|r|th|ang|rho|.+(deg|arcmin|arcsec)");
  private static final Pattern PROFILE_TITLE =
      Pattern.compile(
          "(?i).*(\\b(radial|beam) profile|\\bb ?\\((theta|θ|r)\\)|\\b(vs\\.?|versus|against|function of|off-axis) (angle|theta|radius)).*");
  private static final Pattern HARMONIC_TITLE =
      Pattern.compile(
          "(?i).*(\\bb_?\\(?l\\b|\\bell\\b|\\bl\\b|ℓ|multipole|transfer|window|transform).*");

  /** How far from 1 a beam may start: calibration moves it by a few parts in a thousand. */
  private static final double TOLERANCE = 0.02;

  private final ByteSource source;
  private final WindowFile.Request request;
  private final MultipoleTable table;
  private final ColumnNames names;
  private final List<Integer> data;
  private final Set<String> warnings = new LinkedHashSet<>();

  WindowReader(ByteSource source, WindowFile.Request request) {
    this.source = source;
    this.request = request;
    HduChoice choice = HduChoice.of(source, request.hdu(), "beams", this::rank);
    warnings.addAll(choice.warnings());
    table = MultipoleTable.read(source, choice.hdu());
    names = table.names();
    data = table.dataColumns();
    refuseProfile();
    refuseOtherAxis();
  }

  /** A field's name, alone or beside a word for a window. */
  private static Pattern named(String field) {
    return Pattern.compile("%1$s?(%2$s)|(%2$s)%1$s".formatted(WINDOW, field));
  }

  /**
   * Tables with the names of a beam come first; maps, and tables of a few numbers, do not count.
   */
  private int rank(FitsHdu hdu) {
    List<FitsColumn> numeric = hdu.columns().stream().filter(FitsColumn::isNumeric).toList();
    if (!MultipoleTable.mayBe(hdu)) {
      return -1;
    }
    if (numeric.stream().allMatch(column -> column.repeat() * hdu.rows() < 3)) {
      return 0;
    }
    String wanted = request.column();
    boolean isNamed =
        numeric.stream()
            .map(column -> ColumnNames.plain(column.name()))
            .anyMatch(
                name ->
                    (wanted != null && !wanted.matches("\\d+"))
                        ? name.equals(ColumnNames.plain(wanted))
                        : T_NAMES.stream().anyMatch(known -> known.matcher(name).matches()));
    boolean couldBe = numeric.size() <= 2 || hdu.text("EXTNAME").matches("(?i).*(beam|window).*");
    return isNamed || !hdu.isTable() || (couldBe && (wanted == null || wanted.matches("\\d+")))
        ? 2
        : 1;
  }

  WindowFile temperature() {
    int column = temperatureColumn(data);
    if (table.format() == Format.FITS_IMAGE
        && data.size() > 1
        && !isChosen()
        && !hasEqualEAndB(data)) {
      warnings.add(
          "%s: the image has %s lines, and the first is used. Set `column` beside `file` to the number of the right one."
              .formatted(source.name(), data.size()));
    }
    return window(column, scale(column));
  }

  WindowFile.Polarized polarized(boolean needsTemperature) {
    List<Integer> columns = polarizedColumns(needsTemperature);
    // Only temperature has an ℓ = 0, so its scale is that of all.
    double scale = scale(columns.get(0));
    List<WindowFile> windows = columns.stream().map(column -> window(column, scale)).toList();
    for (WindowFile window : windows.subList(1, windows.size())) {
      double peak = Arrays.stream(window.values()).skip(2).filter(Double::isFinite).max().orElse(0);
      if (peak
          < Math.abs(windows.get(0).values()[Math.min(2, windows.get(0).lastMultipole())]) / 2) {
        throw source.refusal(
            "%s, is no window for polarisation: it stays far below that of temperature. Set `column` beside `file` to one that serves T, E and B alike."
                .formatted(window.description()));
      }
    }
    return new WindowFile.Polarized(windows.get(0), windows.get(1), windows.get(2));
  }

  private boolean isChosen() {
    return request.column() != null || !request.columns().isEmpty();
  }

  private int temperatureColumn(List<Integer> candidates) {
    if (isChosen()) {
      return names.choose(
          request.columns().isEmpty() ? request.column() : request.columns().get(0), data, T_NAMES);
    }
    if (table.format() == Format.FITS_IMAGE && !candidates.isEmpty()) {
      return candidates.get(0);
    }
    return names.choose(
        null,
        names.best(candidates, T_NAMES).isEmpty() ? withoutErrors(candidates) : candidates,
        T_NAMES);
  }

  /** Those of T, E and B. */
  private List<Integer> polarizedColumns(boolean needsTemperature) {
    if (!request.columns().isEmpty()) {
      return request.columns().stream()
          .map(column -> names.choose(column, data, List.of()))
          .toList();
    }
    if (request.column() != null) {
      return Collections.nCopies(3, temperatureColumn(data));
    }
    List<Pattern> eNames = List.of(E_NAMES, P_NAMES);
    if (names.best(data, eNames).isEmpty() || data.size() == 1) {
      return columnsByPlace();
    }
    int e = names.choose(null, data, eNames);
    // "B" alone is the beam itself, unless an "E" stands beside it.
    boolean ownB =
        !names.best(data, List.of(E_NAMES)).isEmpty()
            && !names.best(data, List.of(B_NAMES)).isEmpty();
    int b = ownB ? names.choose(null, data, List.of(B_NAMES)) : e;
    List<Integer> rest = data.stream().filter(column -> column != e && column != b).toList();
    return List.of(rest.isEmpty() && !needsTemperature ? e : temperatureColumn(rest), e, b);
  }

  /** HEALPix's order: T and P; or T, E and B, which healpy follows with TE. */
  private List<Integer> columnsByPlace() {
    List<Integer> beams = withoutErrors(data);
    boolean unnamed = beams.stream().allMatch(column -> names.names().get(column).isEmpty());
    if (!unnamed || beams.size() < 2) {
      return Collections.nCopies(3, temperatureColumn(data));
    }
    if (beams.size() > 4) {
      throw source.refusal(
          "no name says which columns are T, E and B. Set `columns` beside `file` to three of: "
              + names.labels(data)
              + ".");
    }
    List<Integer> chosen =
        List.of(beams.get(0), beams.get(1), beams.get(Math.min(2, beams.size() - 1)));
    if (hasEqualEAndB(beams)) {
      return chosen;
    }
    warnings.add(
        "%s: its columns have no names, and are taken as T, E and B in HEALPix's order. Confirm with `columns: [%s]` beside `file`."
            .formatted(source.name(), names.labels(chosen)));
    return chosen;
  }

  /** The mark of one polarised beam, as against several beams. */
  private boolean hasEqualEAndB(List<Integer> columns) {
    return (columns.size() == 3 || columns.size() == 4)
        && Arrays.equals(table.columns().get(columns.get(1)), table.columns().get(columns.get(2)));
  }

  /** A column of errors beside the beam gives itself away by not starting at 1. */
  private List<Integer> withoutErrors(List<Integer> candidates) {
    List<Integer> beams =
        candidates.stream().filter(column -> startsAtOne(table.byMultipole(column, 0))).toList();
    return beams.isEmpty() ? candidates : beams;
  }

  private static boolean startsAtOne(double[] values) {
    int lowest = lowestMultipole(values);
    return Arrays.stream(values).limit(3).anyMatch(b -> Math.abs(b - 1) < 5 * TOLERANCE)
        || (lowest >= 0 && Math.abs(atZero(values, lowest) - 1) <= TOLERANCE);
  }

  private WindowFile window(int column, double scale) {
    double[] values = values(column);
    String description =
        "column %s, up to l = %s".formatted(names.label(column), values.length - 1)
            + (Boolean.TRUE.equals(request.squared()) ? ", its square root" : "")
            + (request.normalize() ? String.format(Locale.ROOT, ", divided by %.6g", scale) : "");
    return new WindowFile(
        source,
        Arrays.stream(values).map(b -> b / scale).toArray(),
        table.nside(),
        description,
        List.copyOf(warnings));
  }

  private double[] values(int column) {
    double[] values = table.byMultipole(column, 0);
    if (request.squared() != null) {
      // Rounding leaves the far tail of a square a little below zero.
      return request.squared()
          ? Arrays.stream(values).map(b -> Math.sqrt(Math.max(0, b))).toArray()
          : values;
    }
    String name = names.names().get(column);
    List<String> remarks =
        table.preamble().stream()
            .filter(
                line -> SQUARED_TITLE.matcher(line).matches() && !DENIAL.matcher(line).matches())
            .toList();
    boolean saysBeam = ColumnNames.plain(name).matches("b(l|ell)");
    boolean byTitle =
        remarks.stream()
            .anyMatch(
                line ->
                    !HEDGE.matcher(line).matches()
                        || (!saysBeam && OPENS_WITH_SQUARE.matcher(line).matches()));
    String extension = table.extension();
    boolean byExtension =
        SQUARED_NAME.matcher(extension).matches()
            && !DENIAL.matcher(extension.replace('_', ' ')).matches();
    String heading = heading(column);
    if (SQUARED_NAME.matcher(name).matches()
        || byExtension
        || (POWER_NAME.matcher(ColumnNames.plain(heading)).matches()
            && names.matching(Pattern.compile("(b|beam)1")).isEmpty())
        || (byTitle && (saysBeam ? data : withoutErrors(data)).size() == 1)) {
      throw source.refusal(
          "column %s is squared, by its %s, and b_l itself is needed. Add `squared: true` beside `file` to take the square root, or `squared: false` if it is b_l."
              .formatted(names.label(column), byExtension ? "EXTNAME" : "heading"));
    }
    if (!remarks.isEmpty() && !saysBeam) {
      warnings.add(
          source.name()
              + ": a remark speaks of a square, and the values are read as b_l itself. Add `squared: true` beside `file` if they are b_l^2, or `squared: false`.");
    } else if (CAPITAL_W.matcher(heading).matches()) {
      warnings.add(
          source.name()
              + ": W_l often means b_l^2, and the values are read as b_l itself. Add `squared: true` beside `file` if they are the square, or `squared: false`.");
    }
    return values;
  }

  /** A column's name, or the line above the only column of a text table. */
  private String heading(int column) {
    String name = names.names().get(column);
    List<String> preamble = table.preamble();
    return name.isEmpty()
            && table.format() == Format.TEXT
            && data.size() == 1
            && !preamble.isEmpty()
        ? preamble.get(preamble.size() - 1).strip()
        : name;
  }

  /** What the values are divided by, once it is clear that they start as a beam does. */
  private double scale(int column) {
    double[] values = values(column);
    int lowest = lowestMultipole(values);
    if (lowest < 0) {
      throw source.refusal(
          "the values at l = 0, 1 and 2 are all zero or missing. A beam starts at 1.");
    }
    double start = values[lowest];
    boolean isOne = Math.abs(start - 1) <= 1e-6;
    if (table.multipoleColumn() < 0 && table.format() == Format.TEXT && !isOne && lowest < 2) {
      throw source.refusal(
          "it has no column of whole multipoles l, and does not start with b_0 = 1. Give two columns: l and b_l.");
    }
    checkFirstRow(values);
    warnOfShape(values);
    if (request.normalize()) {
      return isOne ? start : atZero(values, lowest);
    }
    // By ℓ = 2 a wide beam has fallen a little.
    double allowed = lowest == 2 && start < 1 ? 5 * TOLERANCE : TOLERANCE;
    if (Math.abs(start - 1) > allowed && Math.abs(atZero(values, lowest) - 1) > TOLERANCE) {
      throw source.refusal(
          String.format(
              Locale.ROOT,
              "it is not normalised: the value at l = %d is %.6g, not 1. Add `normalize: true` beside `file` to scale it to 1 at l = 0.",
              lowest,
              start));
    }
    return 1;
  }

  /** COBE's beam has a zero at ℓ = 0, and some files start at ℓ = 2. −1 if it starts later. */
  private static int lowestMultipole(double[] values) {
    return IntStream.range(0, Math.min(3, values.length))
        .filter(l -> Double.isFinite(values[l]) && values[l] != 0)
        .findFirst()
        .orElse(-1);
  }

  /** b_0, from the Gaussian through the first two values: any beam starts as one. */
  private static double atZero(double[] values, int lowest) {
    double fall = lowest + 1 < values.length ? values[lowest + 1] / values[lowest] : 1;
    return fall > 0.5 && fall < 1 ? values[lowest] * Math.pow(fall, -lowest / 2.0) : values[lowest];
  }

  private void refuseProfile() {
    if (!names.matching(MultipoleTable.MULTIPOLE_NAMES).isEmpty()) {
      return;
    }
    List<String> preamble = table.preamble();
    List<String> firstHeadings =
        new ArrayList<>(List.of(names.names().get(0), table.units().get(0)));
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
  private void refuseOtherAxis() {
    if (table.multipoleColumn() >= 0 || data.size() < 2) {
      return;
    }
    for (int column : data) {
      if (!table.countsUp(column) && isAxis(table.columns().get(column), column == 0)) {
        throw source.refusal(
            "column %s rises like an angle or the centres of bins, and b_l at every multipole l is needed. Transform a profile against angle, as healpy.beam2bl does, and head the columns `l b_l`."
                .formatted(names.label(column)));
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
  private void checkFirstRow(double[] values) {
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
        warnings.add(source.name() + ": " + doubt);
      }
    }
  }

  /** A window falls as ℓ(ℓ+1) at first, by 2 and then 6 parts; a profile as θ², by 1 and then 4. */
  private void warnOfShape(double[] values) {
    if (!names.matching(MultipoleTable.MULTIPOLE_NAMES).isEmpty()
        || (table.multipoleColumn() < 0 && table.format() != Format.TEXT)) {
      return;
    }
    if (fallsBy(4, values, 0)) {
      warnings.add(
          source.name()
              + ": it falls like a beam profile against angle, not like b_l. If it is b_l, give two columns headed `l b_l`.");
    } else if (Double.isNaN(values[0]) && fallsBy(3, values, 1)) {
      warnings.add(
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
