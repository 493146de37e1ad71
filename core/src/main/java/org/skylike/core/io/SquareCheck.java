package org.skylike.core.io;

import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.skylike.core.io.MultipoleTable.Format;

/** Tells from its headings whether a column holds the square of a window. */
record SquareCheck(ByteSource source, MultipoleTable table, Consumer<String> warn) {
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

  /**
   * Refuses a square, and warns of what may be one.
   *
   * @param beams how many columns start as a beam does
   */
  void check(int column, int beams) {
    String name = table.names().names().get(column);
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
            && table.names().matching(Pattern.compile("(b|beam)1")).isEmpty())
        || (byTitle && (saysBeam ? table.dataColumns().size() : beams) == 1)) {
      throw source.refusal(
          "column %s is squared, by its %s, and b_l itself is needed. Add `squared: true` beside `file` to take the square root, or `squared: false` if it is b_l."
              .formatted(table.names().label(column), byExtension ? "EXTNAME" : "heading"));
    }
    if (!remarks.isEmpty() && !saysBeam) {
      warn.accept(
          source.name()
              + ": a remark speaks of a square, and the values are read as b_l itself. Add `squared: true` beside `file` if they are b_l^2, or `squared: false`.");
    } else if (CAPITAL_W.matcher(heading).matches()) {
      warn.accept(
          source.name()
              + ": W_l often means b_l^2, and the values are read as b_l itself. Add `squared: true` beside `file` if they are the square, or `squared: false`.");
    }
  }

  /** A column's name, or the line above the only column of a text table. */
  private String heading(int column) {
    String name = table.names().names().get(column);
    List<String> preamble = table.preamble();
    return name.isEmpty()
            && table.format() == Format.TEXT
            && table.dataColumns().size() == 1
            && !preamble.isEmpty()
        ? preamble.get(preamble.size() - 1).strip()
        : name;
  }
}
