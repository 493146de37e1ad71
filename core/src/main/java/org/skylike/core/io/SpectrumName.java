package org.skylike.core.io;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** A spectrum that a file's column may hold, with the headings that people give it. */
@SuppressWarnings("ImmutableEnumChecker") // The list of patterns cannot be modified.
public enum SpectrumName {
  TT("temperature|temp|t"),
  EE("gradient|grad|emodes?"),
  BB("curl|bmodes?"),
  TE("gt|tg|ex?t|tecross(?:corr)?"),
  TB("ct|tc|bx?t|tbcross(?:corr)?"),
  EB("cg|gc|bx?e|ebcross(?:corr)?");

  private static final String SYMBOL = "(?:[cdn](?:l|ell)s?)?";

  /** C_ℓ or D_ℓ, of no stated field. */
  static final Pattern POWER = Pattern.compile("[cdn](?:l|ell)s?");

  /** The spectrum of the lensing potential. */
  static final Pattern LENSING = Pattern.compile(SYMBOL + "(?:pp|phiphi)" + SYMBOL);

  private final List<Pattern> patterns;

  SpectrumName(String otherNames) {
    String pair = name().toLowerCase(Locale.ROOT);
    patterns =
        List.of(
            Pattern.compile(
                "(?:lensed|total)?(?:ll\\+1)?[cdn]?%s%sx?%s%s(?:2pi|2π)?(?:(?:u|mu|μ|m)?k2)?"
                    .formatted(SYMBOL, pair.charAt(0), pair.charAt(1), SYMBOL)),
            Pattern.compile("(?:" + otherNames + ")" + SYMBOL));
  }

  /** What its {@link ColumnNames#plain} headings match, the likeliest first. */
  List<Pattern> patterns() {
    return patterns;
  }

  /** Whether it relates two different fields, and so may be negative. */
  public boolean isCross() {
    return name().charAt(0) != name().charAt(1);
  }

  boolean isParityOdd() {
    return this == TB || this == EB;
  }

  /** The spectrum that a heading names. */
  static Optional<SpectrumName> meaning(String heading) {
    String plain = ColumnNames.plain(heading);
    return Arrays.stream(values())
        .filter(name -> name.patterns.stream().anyMatch(p -> p.matcher(plain).matches()))
        .findFirst();
  }

  /** The spectrum that a word names by its two letters, as CAMB and CLASS do. */
  static Optional<SpectrumName> byLetters(String word) {
    String plain = ColumnNames.plain(word);
    return Arrays.stream(values())
        .filter(name -> name.patterns.get(0).matcher(plain).matches())
        .findFirst();
  }
}
