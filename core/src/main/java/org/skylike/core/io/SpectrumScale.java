package org.skylike.core.io;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.io.MultipoleTable.Format;
import org.skylike.core.io.SpectrumFile.Convention;

/**
 * What turns one column's numbers into C_ℓ in µK².
 *
 * @param unit null if the column is without dimension
 * @param conventionIsStated whether the file or the user said so, as against custom
 * @param unitIsStated the same for the unit
 */
record SpectrumScale(
    Convention convention,
    @Nullable TemperatureUnit unit,
    boolean conventionIsStated,
    boolean unitIsStated) {
  /** The units that a refusal offers. */
  static final String UNITS = "`unit: K`, `mK`, `uK` or `dimensionless`";

  private static final double CMB_MICROKELVIN = 2.7255e6;

  private static final String L = "(?:l|ell|ℓ)";
  private static final String L_PLUS_1 = "\\(\\s*\\\\?" + L + "\\s*\\+\\s*1\\.?\\s*\\)";
  private static final String L_L_PLUS_1 =
      "(?:%1$s\\s*\\*?\\s*%2$s|%2$s\\s*\\*?\\s*\\\\?%1$s)".formatted(L, L_PLUS_1);
  private static final String OTHER_WEIGHT =
      "(?:(?<![a-z_{])"
          + L
          + "\\s*(?:\\^\\{?2\\}?|\\*\\*2|²|(?=\\*\\s*C))|\\(2\\s*\\*?\\s*\\\\?"
          + L
          + "\\s*\\+\\s*1\\))";
  private static final String TIMES_C = "[\\s*$]*C";
  private static final String SUBSCRIPT = "_?\\{?\\\\?" + L + "s?(?:(?![a-su-z])|(?=[eb]x?[teb]))";
  private static final String PAIR = "(?:TT|EE|BB|TE|TB|EB)";

  private static final Pattern SAYS_DL = caseless("(?<![a-z])D" + SUBSCRIPT + "|^D_?" + PAIR);
  private static final Pattern SAYS_CL =
      caseless("(?<![a-z])[CN]" + SUBSCRIPT + "|^[CN]_?" + PAIR + "|^" + PAIR + "[CN]_?l");
  private static final Pattern WEIGHTED = caseless(L_L_PLUS_1);
  private static final Pattern WEIGHTED_POWER =
      caseless(
          "%1$s(?:%2$s|\\s*\\*\\s*%3$s)|(?:C%4$s[\\s*]*|(?:multiplied|scaled|weighted) by\\s+)\\\\?%1$s"
              .formatted(L_L_PLUS_1, TIMES_C, PAIR, SUBSCRIPT));
  private static final Pattern ODDLY_WEIGHTED = caseless(OTHER_WEIGHT);
  private static final Pattern ODDLY_WEIGHTED_POWER = caseless(OTHER_WEIGHT + TIMES_C);
  private static final Pattern TWO_PI =
      caseless("(?:2(?:\\.0*)?|two)[\\s*/·_]*\\\\?(?:[a-z]+\\.)?(?:pi|π)|6\\.28");
  private static final Pattern NO_TWO_PI =
      caseless("\\b(?:no|not|without)\\b[a-z ]{0,20}(?:1/)?\\(?(?:" + TWO_PI.pattern() + ")");
  private static final Pattern ANY_PI = caseless("(?<![a-z])pi(?![a-z])|π");
  private static final Pattern SAYS_DIMENSIONLESS =
      caseless("(?:^\\W*|[\\[(]|units?:\\s*)dimensionless");
  private static final Pattern SAYS_ROOT =
      caseless(
          "(?:sqrt|√|square root of)[\\s({\\[\\\\]*(?:[CD]%1$s|%2$s(?:%3$s|\\s*/)|%4$s)|[CD]%1$s(?:\\s*/\\s*2\\s*\\\\?(?:pi|π))?[)}\\]]*(?:\\^|\\*\\*)[({]?(?:1/2|0?\\.5)"
              .formatted(SUBSCRIPT, L_L_PLUS_1, TIMES_C, PAIR));

  private static Pattern caseless(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }

  /** C_ℓ in µK² for a value of 1, at ℓ ≥ 2. */
  double factor(int l) {
    double size = unit == null ? CMB_MICROKELVIN * CMB_MICROKELVIN : unit.withSquare(true).factor();
    return size
        * switch (convention) {
          case CL -> 1;
          case DL -> 2 * Math.PI / (l * (l + 1.0));
          case LLCL -> 1 / (l * (l + 1.0));
        };
  }

  /** As in "D_l in uK^2". */
  String describe() {
    String quantity =
        switch (convention) {
          case CL -> "C_l";
          case DL -> "D_l";
          case LLCL -> "l(l+1)C_l";
        };
    return quantity
        + (unit == null ? " without dimension (T = 2.7255 K)" : " in " + unit.withSquare(true));
  }

  /** Finds the scales of a table's columns: from the user, else the file, else custom. */
  record Finder(MultipoleTable table, SpectrumFile.Request request, Consumer<String> warnings) {
    /**
     * The scale of the first column that is read.
     *
     * @param customary whether its layout means D_ℓ in µK²
     */
    SpectrumScale first(int column, boolean customary) {
      Convention said = convention(column);
      Convention convention = said;
      if (convention == null && (customary || table.format() == Format.FITS_TABLE)) {
        convention = customary ? Convention.DL : Convention.CL;
      }
      Optional<SpectrumScale> scale =
          convention == null ? Optional.empty() : inStatedUnit(column, convention, said != null);
      if (scale.isPresent()) {
        return scale.get();
      }
      if (convention != null && customary && !saysCl(column)) {
        return new SpectrumScale(convention, TemperatureUnit.MICROKELVIN, said != null, false);
      }
      throw table
          .source()
          .refusal(
              convention == null || table.format() == Format.TEXT
                  ? "the file does not give both its convention (C_l or D_l) and its unit. Add `convention: cl` or `dl`, and "
                      + UNITS
                      + ", beside `file`."
                  : "the header gives no temperature unit. Add " + UNITS + " beside `file`.");
    }

    /** The scale of a further column, which is the first's wherever it says nothing itself. */
    SpectrumScale further(int column, SpectrumScale first) {
      Convention said = convention(column);
      Convention convention = said != null ? said : first.convention();
      return inStatedUnit(column, convention, said != null)
          .orElse(new SpectrumScale(convention, first.unit(), said != null, false));
    }

    private boolean saysCl(int column) {
      String name = name(column);
      return says(SAYS_CL, name) && !says(WEIGHTED, name) && !says(SAYS_DL, name) && !isClass();
    }

    /** CLASS heads its D_ℓ with "[l(l+1)/2pi] C_l's". */
    private boolean isClass() {
      return remarks().contains("[l(l+1)/2pi]");
    }

    private @Nullable Convention convention(int column) {
      if (request.convention() != null) {
        return request.convention();
      }
      String name = name(column);
      String remarks = remarks();
      boolean namesPower = says(SAYS_DL, name) || says(SAYS_CL, name);
      if (says(SAYS_ROOT, namesPower ? name : name + remarks)) {
        throw table
            .source()
            .refusal(
                "it speaks of the square root of a spectrum. Square the values if need be, and add `convention: cl` or `dl`, and "
                    + UNITS
                    + ", beside `file`.");
      }
      if (says(SAYS_DL, name) || (says(WEIGHTED, name) && says(TWO_PI, name))) {
        return Convention.DL;
      }
      if (says(WEIGHTED, name) || says(ODDLY_WEIGHTED, name)) {
        return withoutTwoPi(
            "its heading '" + name + "'", says(WEIGHTED, name) && !says(ANY_PI, name + remarks));
      }
      if (isClass()) {
        return Convention.DL;
      }
      if (says(SAYS_CL, name)) {
        return Convention.CL;
      }
      boolean mentionsDl =
          says(SAYS_DL, remarks)
              || (says(WEIGHTED, remarks) && says(TWO_PI, remarks) && !says(NO_TWO_PI, remarks));
      if (!mentionsDl && (says(WEIGHTED_POWER, remarks) || says(ODDLY_WEIGHTED_POWER, remarks))) {
        return withoutTwoPi(
            "a remark above the table", says(WEIGHTED_POWER, remarks) && !says(ANY_PI, remarks));
      }
      return null;
    }

    private Convention withoutTwoPi(String place, boolean isPlain) {
      if (!isPlain) {
        throw table
            .source()
            .refusal(
                place
                    + " names a quantity that may be none of C_l, D_l = l(l+1)C_l/2pi and l(l+1)C_l. Convert it to one of them if need be, and add `convention: cl`, `dl` or `llcl` beside `file`.");
      }
      warnings.accept(
          table.source().name()
              + ": it says l(l+1)C_l, and is read so, without 2pi. Add `convention: dl` beside `file` if it holds D_l, or `convention: llcl` to confirm.");
      return Convention.LLCL;
    }

    private Optional<SpectrumScale> inStatedUnit(
        int column, Convention convention, boolean conventionIsStated) {
      boolean dimensionless =
          says(SAYS_DIMENSIONLESS, table.units().get(column))
              || table.preamble().stream().anyMatch(line -> says(SAYS_DIMENSIONLESS, line));
      boolean given = request.unit() != null || request.dimensionless();
      TemperatureUnit stated = dimensionless ? null : statedUnit(column, given).orElse(null);
      if (!given && !dimensionless && stated == null) {
        return Optional.empty();
      }
      TemperatureUnit unit = given ? request.unit() : stated;
      if ((dimensionless || stated != null) && !label(stated).equals(label(unit))) {
        warnings.accept(
            "%s: the file says %s, but is read as %s."
                .formatted(table.source().name(), label(stated), label(unit)));
      }
      return Optional.of(new SpectrumScale(convention, unit, conventionIsStated, true));
    }

    private static String label(@Nullable TemperatureUnit unit) {
      return unit == null ? "dimensionless" : unit.withSquare(true).toString();
    }

    /** From the column's own unit, else its heading, else the remarks. */
    private Optional<TemperatureUnit> statedUnit(int column, boolean given) {
      String cell = table.units().get(column);
      // A factor in brackets is squared with the unit, as in (10^-6 K)^2.
      boolean isScaled = !cell.startsWith("(") && SpectrumUnits.altered(cell).isPresent();
      Optional<TemperatureUnit> own = isScaled ? Optional.empty() : TemperatureUnit.parse(cell);
      if (own.isPresent()) {
        return own;
      }
      boolean isForeign =
          table.format() != Format.TEXT
              && !TemperatureUnit.isUnstated(cell)
              && SpectrumUnits.in(name(column)).size() != 1;
      if (!given && (isScaled || isForeign)) {
        throw unknownUnit(cell);
      }
      return unitIn(name(column), given).or(() -> unitIn(remarks(), given));
    }

    private Optional<TemperatureUnit> unitIn(String text, boolean given) {
      List<TemperatureUnit> units = SpectrumUnits.in(text);
      Optional<String> unknown =
          SpectrumUnits.altered(text)
              .or(() -> units.isEmpty() ? SpectrumUnits.named(text) : Optional.empty());
      if (unknown.isEmpty() && units.size() < 2) {
        return units.stream().findFirst();
      }
      if (given) {
        return Optional.empty();
      }
      if (unknown.isEmpty()) {
        throw table
            .source()
            .refusal(
                "it names the units %s and %s. Add the right one beside `file`: %s."
                    .formatted(units.get(0), units.get(1), UNITS));
      }
      if (!TemperatureUnit.parse(unknown.get()).equals(Optional.of(TemperatureUnit.MICROKELVIN))) {
        throw unknownUnit(unknown.get());
      }
      // That is a common shorthand for the customary unit.
      warnings.accept(
          table.source().name()
              + ": it says uK, where a power has uK^2. Square the values if they are amplitudes; else confirm with `unit: uK` beside `file`.");
      return Optional.empty();
    }

    private BadInputException unknownUnit(String unit) {
      return table
          .source()
          .refusal(
              "its unit '%s' is not a squared temperature that skylike knows. Convert the values to thermodynamic K^2, mK^2 or uK^2 if need be, and add %s beside `file`."
                  .formatted(unit, UNITS));
    }

    private String name(int column) {
      return table.names().names().get(column);
    }

    private String remarks() {
      return "\n" + String.join("\n", table.preamble());
    }

    private static boolean says(Pattern pattern, String text) {
      return pattern.matcher(text).find();
    }
  }
}
