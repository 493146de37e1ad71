package org.skylike.core.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds column names in a line above a table. */
final class Headings {
  private static final Pattern CLASS_NUMBER = Pattern.compile("(^|\\s)\\d+:");
  private static final Pattern LABEL = Pattern.compile("(?i)^(columns?|fields)\\s*:");
  private static final Pattern WIDE_GAP = Pattern.compile("\\s{2,}|\\t");

  private static final Pattern KNOWN =
      Pattern.compile("(?:[cd](?:l|ell)s?)?(?:tt|ee|bb|te)(?:[cd](?:l|ell))?|[bcdnw](?:l|ell)");

  /** Other words that head a column of a spectrum or beam. */
  private static final Pattern USUAL =
      Pattern.compile(
          "[ebiqu]|[tepd]x?[tepd]|[te]phi|phi[te]?|(?:d|sigma)?(?:err|error|sigma|std|rms|var)s?|beam|window|noise");

  private static final Pattern WORD = Pattern.compile("[\\p{L}-]+[.:]?|\\d+");
  private static final Pattern ONLY_IN_SENTENCES =
      Pattern.compile("and|are|as|at|by|for|from|in|is|of|the|then|to|versus|vs|with");

  /** A line about one column, as in "Column 2: TT". */
  private static final Pattern LEGEND = Pattern.compile("(?i)col(umn|\\.)? \\d");

  private Headings() {}

  /**
   * Which of some lines names the columns of a spectrum or beam, or −1 if none does. A title or a
   * row of units may also have as many words as the table has columns.
   */
  static int likeliest(List<List<String>> lines, List<double[]> columns) {
    int best = -1;
    long mostKnown = 0;
    for (int i = 0; i < lines.size(); i++) {
      long known = lines.get(i).stream().filter(Headings::isKnown).count();
      if (known > mostKnown && !isTitle(lines.get(i), columns)) {
        mostKnown = known;
        best = i;
      }
    }
    return best;
  }

  private static boolean isKnown(String name) {
    return matches(MultipoleTable.MULTIPOLE_NAMES, name)
        || matches(KNOWN, name)
        || (name.length() > 2 && SpectrumName.meaning(name).isPresent());
  }

  /**
   * A line that does not name ℓ must have a column's name, not a mere word, over all the values.
   */
  private static boolean isTitle(List<String> words, List<double[]> columns) {
    if (words.stream().anyMatch(word -> ONLY_IN_SENTENCES.matcher(word).matches())
        || LEGEND.matcher(String.join(" ", words)).lookingAt()) {
      return true;
    }
    for (int c = 0; c < words.size(); c++) {
      if (matches(MultipoleTable.MULTIPOLE_NAMES, words.get(c))) {
        // As in "Low l TT power spectrum".
        return counts(columns.get(0)) && isMostlyFractions(columns.get(c));
      }
    }
    if (outshoneTemperature(words, columns) >= 0) {
      return true;
    }
    for (int c = 0; c < words.size(); c++) {
      String word = words.get(c);
      boolean isSpectrum = SpectrumName.meaning(word).isPresent();
      if (c == 0 && words.size() > 1 && counts(columns.get(0))) {
        if (isSpectrum) {
          return true;
        }
      } else if (WORD.matcher(word).matches()
          && !(isSpectrum || isKnown(word) || matches(USUAL, word))
          && !matches(SpectrumName.LENSING, word)
          && Arrays.stream(columns.get(c)).anyMatch(Double::isFinite)) {
        return true;
      }
    }
    return false;
  }

  /**
   * The column under "TT", if it is far fainter than the first after ℓ, whose word names no
   * spectrum; else −1. So a title falls on a table in CAMB's order.
   */
  static int outshoneTemperature(List<String> words, List<double[]> columns) {
    if (words.size() < 3
        || !counts(columns.get(0))
        || counts(columns.get(1))
        || SpectrumName.meaning(words.get(1)).isPresent()
        || matches(USUAL, words.get(1))) {
      return -1;
    }
    return IntStream.range(2, words.size())
        .filter(c -> SpectrumName.meaning(words.get(c)).equals(Optional.of(SpectrumName.TT)))
        .filter(c -> 10 * largest(columns.get(c)) < largest(columns.get(1)))
        .findFirst()
        .orElse(-1);
  }

  private static double largest(double[] column) {
    return Arrays.stream(column).filter(Double::isFinite).map(Math::abs).max().orElse(0);
  }

  /** Unlike the centres of bins, which are whole or half. */
  private static boolean isMostlyFractions(double[] column) {
    return Arrays.stream(column).filter(v -> Math.abs(2 * v - Math.rint(2 * v)) > 1e-5).count() * 2
        > column.length;
  }

  /** Whether a column holds multipoles or row numbers. */
  private static boolean counts(double[] column) {
    return column.length > 1
        && column[0] != column[1]
        && Arrays.stream(column).filter(Double::isFinite).allMatch(l -> l == Math.rint(l));
  }

  private static boolean matches(Pattern pattern, String name) {
    return pattern.matcher(ColumnNames.plain(name)).matches();
  }

  /** One name for each column, if the line can be cut into that many. */
  static Optional<List<String>> of(String line, Separator separator, int width) {
    String text = LABEL.matcher(line).replaceFirst("");
    List<List<String>> cuts = new ArrayList<>();
    if (text.strip().startsWith("1:")) {
      cuts.add(CLASS_NUMBER.splitAsStream(text.strip()).skip(1).map(String::strip).toList());
    }
    cuts.add(separator == Separator.SPACES ? words(text) : separator.split(text));
    cuts.add(Separator.COMMA.split(text));
    cuts.add(WIDE_GAP.splitAsStream(text.strip()).toList());
    if (separator == Separator.TAB || separator.split(text).size() == 1) {
      cuts.add(words(text));
    }
    return cuts.stream().filter(names -> names.size() == width).findFirst();
  }

  /** The words of a line, where a unit in brackets stays with the word before it. */
  static List<String> words(String line) {
    List<String> words = new ArrayList<>();
    boolean open = false;
    for (String word : Separator.SPACES.split(line)) {
      boolean bracket = word.startsWith("[") || word.startsWith("(");
      if ((open || bracket) && !words.isEmpty()) {
        words.set(words.size() - 1, words.get(words.size() - 1) + " " + word);
        open = !word.contains("]") && !word.contains(")");
      } else {
        words.add(word.replaceFirst("[,;]$", ""));
      }
    }
    return words;
  }
}
