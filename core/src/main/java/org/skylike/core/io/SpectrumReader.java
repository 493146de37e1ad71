package org.skylike.core.io;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.skylike.core.io.SpectrumFile.Convention;
import org.skylike.core.io.SpectrumFile.Role;

/** Reads the wanted spectra from a table, and checks that their numbers bear out the reading. */
final class SpectrumReader {
  /** D_ℓ of any sky's TT is far above this in µK², and far below it in K² or without dimension. */
  private static final double FAINTEST = 1e-4;

  /** The same for EE. */
  private static final double FAINTEST_POLARIZATION = 1e-6;

  /** From ℓ = 2 to 30 the sky's D_ℓ stays level in TT and EE, and its C_ℓ falls 150-fold. */
  private static final int SHAPE_MULTIPOLE = 30;

  private final MultipoleTable table;
  private final SpectrumFile.Request request;
  private final Role role;
  private final ByteSource source;
  private final Set<String> warnings = new LinkedHashSet<>();

  SpectrumReader(ByteSource source, SpectrumFile.Request request, Role role) {
    HduChoice choice =
        HduChoice.of(source, request.hdu(), "tables", hdu -> MultipoleTable.mayBe(hdu) ? 0 : -1);
    warnings.addAll(choice.warnings());
    this.table = MultipoleTable.read(source, choice.hdu());
    this.request = request;
    this.role = role;
    this.source = source;
  }

  SpectrumFile read(Set<SpectrumName> wanted) {
    SpectrumRows.refuseBins(table);
    SpectrumColumns finder = new SpectrumColumns(table, request, role);
    Map<SpectrumName, Integer> columns = finder.find(wanted);
    SpectrumName leading = wanted.contains(SpectrumName.TT) ? SpectrumName.TT : SpectrumName.EE;
    int first = Objects.requireNonNull(columns.get(leading));
    SpectrumRows rows =
        SpectrumRows.of(table, first, request.firstMultipole(), role, warnings::add);
    double[] given = rows.read(first);
    var scales = new SpectrumScale.Finder(table, request, warnings::add);
    SpectrumScale firstScale = scales.first(first, finder.isCustomary(first));
    if (request.convention() == null && given.length > SHAPE_MULTIPOLE) {
      checkShape(given[2] / given[SHAPE_MULTIPOLE], firstScale, leading);
    }
    if (!firstScale.unitIsStated()) {
      checkSize(given, leading);
    }

    Map<SpectrumName, double[]> spectra = new EnumMap<>(SpectrumName.class);
    Map<String, Map<SpectrumName, Integer>> byScale = new LinkedHashMap<>();
    columns.forEach(
        (spectrum, column) -> {
          SpectrumScale scale = column == first ? firstScale : scales.further(column, firstScale);
          double[] values = spectrum == leading ? given : rows.read(column);
          for (int l = 0; l < values.length; l++) {
            values[l] *= l < 2 ? 0 : scale.factor(l);
          }
          spectra.put(spectrum, values);
          byScale
              .computeIfAbsent(scale.describe(), words -> new EnumMap<>(SpectrumName.class))
              .put(spectrum, column);
        });
    warnOfDoubts(wanted, columns);
    String description =
        byScale.entrySet().stream()
                .map(entry -> describe(entry.getValue(), entry.getKey(), wanted))
                .collect(joining("; "))
            + ", up to l = "
            + (given.length - 1);
    return new SpectrumFile(source, role, spectra, description, List.copyOf(warnings));
  }

  private String describe(
      Map<SpectrumName, Integer> columns, String scale, Set<SpectrumName> wanted) {
    if (wanted.size() == 1) {
      return "column " + table.names().label(columns.values().iterator().next()) + " is " + scale;
    }
    return columns.entrySet().stream()
            .map(entry -> entry.getKey() + " in column " + (entry.getValue() + 1))
            .collect(joining(", "))
        + ", as "
        + scale;
  }

  private void warnOfDoubts(Set<SpectrumName> wanted, Map<SpectrumName, Integer> columns) {
    int faint = Headings.outshoneTemperature(table.names().names(), table.columns());
    if (request.column() == null && Objects.equals(columns.get(SpectrumName.TT), faint)) {
      warnings.add(
          "%s: TT is read from column %s, which is far fainter than column %s. If that line is a title, delete it; if not, confirm with `column` beside `file`."
              .formatted(source.name(), table.names().label(faint), table.names().label(1)));
    }
    for (SpectrumName usual : List.of(SpectrumName.BB, SpectrumName.TE)) {
      if (role != Role.NOISE && wanted.contains(usual) && !columns.containsKey(usual)) {
        warnings.add("%s: it has no %s, which is taken as zero.".formatted(source.name(), usual));
      }
    }
    if (table.preamble().contains("healpy")
        && request.columns().isEmpty()
        && columns.entrySet().stream()
            .filter(entry -> entry.getKey().isParityOdd())
            .flatMapToDouble(entry -> Arrays.stream(table.columns().get(entry.getValue())))
            .anyMatch(value -> value != 0)) {
      warnings.add(
          source.name()
              + ": its columns are read by name, TB from C-T and EB from C-G. But healpy's anafast gives EB before TB, and write_cl keeps that order; if this file was made so, add `columns: [TT, EE, BB, TE, EB, TB]` beside `file`.");
    }
  }

  /**
   * A convention that rests on custom alone is refused when the numbers contradict it.
   *
   * @param fall the value at ℓ = 2 over that at {@link #SHAPE_MULTIPOLE}
   */
  private void checkShape(double fall, SpectrumScale scale, SpectrumName spectrum) {
    if (role == Role.NOISE) {
      // As D_ℓ, white noise rises 150-fold.
      if (scale.convention() == Convention.DL && !scale.conventionIsStated() && fall > 0.1) {
        warnings.add(
            source.name()
                + ": its layout means D_l, and it is read so, but its values do not rise as the D_l of white noise does. Add `convention: cl` beside `file` if it holds N_l, or `convention: dl`.");
      }
      return;
    }
    if (scale.convention() != Convention.CL && fall > 50 && Double.isFinite(fall)) {
      if (!scale.conventionIsStated()) {
        throw source.refusal(
            "its layout means D_l, but its values fall as C_l does. Add `convention: cl` or `convention: dl` beside `file`.");
      }
      warnings.add(
          source.name() + ": it says D_l, but its values fall as C_l does. Set `convention`.");
    }
    // Without reionisation even the C_ℓ of EE rises.
    double lowest = spectrum == SpectrumName.TT ? 0 : 0.1;
    if (scale.convention() == Convention.CL && fall > lowest && fall < 3) {
      warnings.add(
          source.name()
              + ": it is read as C_l, but its values are level as D_l is. Set `convention`.");
    }
  }

  private void checkSize(double[] values, SpectrumName spectrum) {
    double largest = Arrays.stream(values).skip(2).filter(Double::isFinite).max().orElse(0);
    if (largest > 0 && largest < (spectrum == SpectrumName.TT ? FAINTEST : FAINTEST_POLARIZATION)) {
      throw source.refusal(
          String.format(
              Locale.ROOT,
              "its layout means uK^2, but its largest value is %.2g. Add %s beside `file`; CLASS writes spectra without dimension unless told otherwise.",
              largest,
              SpectrumScale.UNITS));
    }
  }
}
