package org.skylike.core.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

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
    if (words.stream().anyMatch(word -> ONLY_IN_SENTENCES.matcher(word).matches())) {
      return true;
    }
    if (words.stream().anyMatch(word -> matches(MultipoleTable.MULTIPOLE_NAMES, word))) {
      return false;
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
