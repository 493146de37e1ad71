package org.skylike.core.io;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.skylike.core.BadInputException;
import org.skylike.core.io.MultipoleTable.Format;
import org.skylike.core.io.SpectrumFile.Role;

/** Decides which column of a table holds which spectrum. Only TT is ever found by its place. */
final class SpectrumColumns {
  private final MultipoleTable table;
  private final SpectrumFile.Request request;
  private final Role role;
  private final List<Integer> data;
  private final Map<SpectrumName, Integer> listed = new EnumMap<>(SpectrumName.class);

  SpectrumColumns(MultipoleTable table, SpectrumFile.Request request, Role role) {
    this.table = table;
    this.request = request;
    this.role = role;
    data = table.dataColumns();
    if (!request.columns().isEmpty()) {
      readList(request.columns());
    }
  }

  /** The column of each wanted spectrum that the table holds. It must hold those that are vital. */
  Map<SpectrumName, Integer> find(Set<SpectrumName> wanted) {
    Map<SpectrumName, Integer> found = new EnumMap<>(SpectrumName.class);
    if (role == Role.NOISE && listed.isEmpty() && (data.size() == 1 || request.column() != null)) {
      int column = table.names().choose(request.column(), data, List.of());
      wanted.stream().filter(s -> !s.isCross()).forEach(spectrum -> found.put(spectrum, column));
      return found;
    }
    // TT comes last, so that a file without names gets the advice that serves every spectrum.
    for (SpectrumName spectrum : wanted) {
      if (spectrum != SpectrumName.TT) {
        named(spectrum).ifPresent(column -> found.put(spectrum, column));
      }
    }
    for (SpectrumName vital :
        role == Role.SKY ? List.of(SpectrumName.EE) : List.of(SpectrumName.EE, SpectrumName.BB)) {
      if (wanted.contains(vital) && !found.containsKey(vital)) {
        throw missing(vital);
      }
    }
    if (wanted.contains(SpectrumName.TT)) {
      found.put(SpectrumName.TT, temperature());
    }
    return found;
  }

  /** Whether text is laid out as CAMB's and CLASS's is, which means D_ℓ in µK². */
  boolean isCustomary(int column) {
    return table.format() == Format.TEXT
        && (isCambLayout() || SpectrumName.byLetters(heading(column)).isPresent());
  }

  private void readList(List<String> names) {
    if (names.size() != data.size()) {
      throw table
          .source()
          .refusal(
              "`columns` has %s names, but the columns of values are %s. Name each of them in turn, leaving out l, with `%s` for one that is not to be used."
                  .formatted(names.size(), labels(data), SpectrumFile.Request.SKIP));
    }
    for (int i = 0; i < names.size(); i++) {
      if (!names.get(i).equals(SpectrumFile.Request.SKIP)) {
        SpectrumName spectrum = SpectrumName.valueOf(names.get(i));
        SpectrumName headed = SpectrumName.meaning(heading(data.get(i))).orElse(spectrum);
        // healpy's write_cl can leave these two under each other's names.
        boolean swapped = spectrum.isParityOdd() && headed.isParityOdd();
        if (headed != spectrum && !swapped) {
          throw table
              .source()
              .refusal(
                  "`columns` calls column %s %s. It lists the columns in the file's order, and is not needed where they have names: remove it."
                      .formatted(table.names().label(data.get(i)), spectrum));
        }
        listed.put(spectrum, data.get(i));
      }
    }
  }

  private Optional<Integer> named(SpectrumName spectrum) {
    if (!request.columns().isEmpty()) {
      return Optional.ofNullable(listed.get(spectrum));
    }
    for (Pattern pattern : spectrum.patterns()) {
      List<Integer> found =
          table.names().matching(pattern).stream().filter(data::contains).toList();
      if (found.size() > 1) {
        throw table
            .source()
            .refusal(
                "%s could be any of the columns %s. %s"
                    .formatted(spectrum, labels(found), adviceToList()));
      }
      if (found.size() == 1) {
        return Optional.of(found.get(0));
      }
    }
    return Optional.empty();
  }

  private int temperature() {
    if (!request.columns().isEmpty()) {
      return named(SpectrumName.TT).orElseThrow(() -> missing(SpectrumName.TT));
    }
    if (request.column() == null
        && !data.isEmpty()
        && (isCambLayout() || table.format() == Format.FITS_IMAGE)) {
      return data.get(0);
    }
    List<Pattern> names = new ArrayList<>(SpectrumName.TT.patterns());
    names.add(SpectrumName.POWER);
    if (request.column() == null
        && !data.isEmpty()
        && data.stream().map(this::heading).allMatch(SpectrumColumns::namesAnother)) {
      throw table.source().refusal("it holds only " + labels(data) + ", and TT is needed.");
    }
    return table.names().choose(request.column(), data, names);
  }

  private static boolean namesAnother(String heading) {
    return SpectrumName.meaning(heading).orElse(SpectrumName.TT) != SpectrumName.TT
        || SpectrumName.LENSING.matcher(ColumnNames.plain(heading)).matches();
  }

  private BadInputException missing(SpectrumName spectrum) {
    String problem;
    if (!request.columns().isEmpty()) {
      problem = "`columns` has no %s, which this run needs.".formatted(spectrum);
    } else if (data.size() < 2
        || data.stream().allMatch(c -> SpectrumName.meaning(heading(c)).isPresent())) {
      problem =
          "it has no %s, which a fit of Q and U needs. Give a file with columns headed EE and BB, as `skylike spectrum --polarized` prints."
              .formatted(spectrum);
    } else {
      problem =
          "no column is headed %s, which a fit of Q and U needs, and programs differ in their order. %s"
              .formatted(spectrum, adviceToList());
    }
    return table.source().refusal(problem);
  }

  private String adviceToList() {
    return "Name the %s columns of values in turn beside `file`, as in `columns: [TT, EE, BB, TE]`, with `%s` for one that is not to be used."
        .formatted(data.size(), SpectrumFile.Request.SKIP);
  }

  /** ℓ and three or more columns, with no heading that might put TT anywhere but first. */
  private boolean isCambLayout() {
    return table.format() == Format.TEXT
        && !table.hasNames()
        && table.multipoleColumn() >= 0
        && data.size() >= 3
        && (!listed.isEmpty()
            || table.preamble().stream().noneMatch(SpectrumColumns::namesAnotherSpectrumFirst));
  }

  private static boolean namesAnotherSpectrumFirst(String line) {
    return Arrays.stream(line.split("[\\s,;:|]+"))
        .filter(
            word ->
                SpectrumName.byLetters(word).isPresent()
                    || SpectrumName.LENSING.matcher(ColumnNames.plain(word)).matches())
        .findFirst()
        .filter(SpectrumColumns::namesAnother)
        .isPresent();
  }

  private String heading(int column) {
    return table.names().names().get(column);
  }

  private String labels(List<Integer> columns) {
    return columns.stream().limit(30).map(table.names()::label).collect(joining(", "));
  }
}
