package org.skylike.core.io;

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

  /** How far from 1 a beam may start: calibration moves it by a few parts in a thousand. */
  private static final double TOLERANCE = 0.02;

  private final ByteSource source;
  private final WindowFile.Request request;
  private final MultipoleTable table;
  private final ColumnNames names;
  private final List<Integer> data;
  private final WindowAxisCheck axis;
  private final Set<String> warnings = new LinkedHashSet<>();

  WindowReader(ByteSource source, WindowFile.Request request) {
    this.source = source;
    this.request = request;
    HduChoice choice = HduChoice.of(source, request.hdu(), "beams", this::rank);
    warnings.addAll(choice.warnings());
    table = MultipoleTable.read(source, choice.hdu());
    names = table.names();
    data = table.dataColumns();
    axis = new WindowAxisCheck(source, table, warnings::add);
    axis.refuseProfile();
    axis.refuseOtherAxis();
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
    new SquareCheck(source, table, warnings::add).check(column, withoutErrors(data).size());
    return values;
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
    axis.checkFirstRow(values);
    axis.warnOfShape(values);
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
}
