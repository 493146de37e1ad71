package org.skylike.core.io;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;

/** Chooses among the columns of a file, by the same rule for every kind of file. */
record ColumnNames(ByteSource source, List<String> names) {
  private static final Pattern BRACKETED_UNIT = Pattern.compile("\\[[^\\]]*\\]|\\s\\(.*\\)\\S*$");

  /** A name in lower case, without its unit or punctuation: "D_ℓ TT [µK²]" is "dltt". */
  static String plain(String name) {
    String bare = BRACKETED_UNIT.matcher(name).replaceAll("");
    return Normalizer.normalize(bare, Normalizer.Form.NFKC)
        .toLowerCase(Locale.ROOT)
        .replaceAll("[^\\p{L}\\d+]", "");
  }

  /** The columns whose plain name matches. */
  List<Integer> matching(Pattern pattern) {
    return IntStream.range(0, names.size())
        .filter(i -> pattern.matcher(plain(names.get(i))).matches())
        .boxed()
        .toList();
  }

  /**
   * The column that the user asked for, else the one with an expected name, else the only one.
   *
   * @param wanted a name, or a number from 1
   * @param expected patterns for plain names, the best first
   */
  int choose(@Nullable String wanted, List<Integer> candidates, List<Pattern> expected) {
    if (wanted != null) {
      return named(wanted, candidates);
    }
    List<Integer> found = best(candidates, expected);
    if (found.size() == 1) {
      return found.get(0);
    }
    if (found.size() > 1) {
      throw ambiguous("several columns could be meant", candidates);
    }
    if (candidates.size() != 1) {
      throw ambiguous("no name says which column to use", candidates);
    }
    return candidates.get(0);
  }

  /** The candidates that match the first of the patterns that any matches. */
  List<Integer> best(List<Integer> candidates, List<Pattern> expected) {
    return expected.stream()
        .map(pattern -> matching(pattern).stream().filter(candidates::contains).toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  /** Some columns, for a message. */
  String labels(List<Integer> columns) {
    return columns.stream().limit(30).map(this::label).collect(Collectors.joining(", "));
  }

  /** "2 (RMS)", or "2" for a column without a name. */
  String label(int column) {
    return (column + 1) + (names.get(column).isEmpty() ? "" : " (" + names.get(column) + ")");
  }

  private int named(String wanted, List<Integer> candidates) {
    boolean isNumber = wanted.matches("\\d{1,6}");
    List<Integer> found =
        candidates.stream()
            .filter(
                i ->
                    isNumber
                        ? i + 1 == Integer.parseInt(wanted)
                        : names.get(i).equalsIgnoreCase(wanted.strip()))
            .toList();
    if (found.isEmpty() && !isNumber) {
      found = candidates.stream().filter(i -> plain(names.get(i)).equals(plain(wanted))).toList();
    }
    if (found.size() != 1) {
      throw ambiguous(
          (found.isEmpty() ? "no data column is '" : "several columns are '") + wanted + "'",
          candidates);
    }
    return found.get(0);
  }

  private BadInputException ambiguous(String problem, List<Integer> candidates) {
    if (candidates.isEmpty()) {
      return source.refusal(
          "it has no column of plain numbers to use. Is one missing, or do its cells hold text or units?");
    }
    return source.refusal(
        "%s. Set `column` to the name or number of one of: %s."
            .formatted(problem, labels(candidates)));
  }
}
