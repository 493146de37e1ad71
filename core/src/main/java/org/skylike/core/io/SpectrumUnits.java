package org.skylike.core.io;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Finds what a spectrum's heading or remarks say of its unit. */
final class SpectrumUnits {
  private static final String PREFIX = "(?:\\\\?mu|micro|milli|[uµμmn])[ -]?";
  private static final String KELVIN = "(?<!\\p{L})(?:" + PREFIX + ")?(?:K|kelvin)";
  private static final String SQUARE = "[\\])]?(?:\\^2|\\*\\*2|²|2|.squared)(?!\\d)";
  private static final String SQUARED = KELVIN + "(?:_?cmb)?" + SQUARE;
  private static final String POWER_OF_TEN =
      "(?<![\\w.])(?:10 ?(?:\\^|\\*\\*) ?\\(?[-+−]?\\d+\\)?|10[-⁻]?[⁰¹²³⁴-⁹]+|10-\\d+|1(?:\\.0*)?e[-+]?\\d+|100+)";

  private static final Pattern LATEX = Pattern.compile("\\\\(?:mathrm|text|rm|up|[,;! ])|[{}$~]");
  private static final Pattern SQUARED_UNIT = caseless(SQUARED);

  /** Scaled, in antenna temperature, or per another area than a steradian. */
  private static final Pattern ALTERED =
      caseless(
          String.join(
              "|",
              POWER_OF_TEN + " ?(?:[*x×·]|\\\\times)? ?\\(?" + SQUARED,
              KELVIN + "(?:" + SQUARE + ")?[_ ,(-]*(?:RJ|ant(?:enna)?|Rayleigh)(?!\\p{L})\\S*",
              SQUARED + "[ .*·-]*(?:arcmin|arcsec|deg)\\S*"));

  /** After "units:", in brackets, or as in "D_l in mK" and "TT_mK". */
  private static final Pattern NAMED =
      caseless(
          String.join(
              "|",
              "(?<=\\bunits? ?[:=] ?)[^\\s,;][^\\n,;]*",
              "(?<=[\\[(])(?:(?:"
                  + PREFIX
                  + ")?(?-i:K)(?:_?cmb)?(?=[\\])])|[^\\])\\n]*Jy[^\\])\\n]*)",
              "(?<=\\bin |\\bunits of |_)(?-i:(?:" + PREFIX + ")K|[kM]?Jy)(?!\\p{L})",
              "(?<=\\bin |\\bunits of )(?-i:K)(?![\\p{L}-])"));

  private SpectrumUnits() {}

  private static Pattern caseless(String regex) {
    return Pattern.compile(regex, Pattern.CASE_INSENSITIVE);
  }

  /** The different squared temperatures that a text names. */
  static List<TemperatureUnit> in(String text) {
    return SQUARED_UNIT
        .matcher(plain(text))
        .results()
        .flatMap(found -> TemperatureUnit.parse(found.group()).stream())
        .distinct()
        .toList();
  }

  /** A unit that looks like a squared temperature, and is something else. */
  static Optional<String> altered(String text) {
    return ALTERED.matcher(plain(text)).results().map(MatchResult::group).findFirst();
  }

  /** Whatever a text gives as a unit, understood or not. */
  static Optional<String> named(String text) {
    return NAMED
        .matcher(plain(text))
        .results()
        .map(found -> found.group().strip())
        .filter(unit -> !TemperatureUnit.isUnstated(unit))
        .findFirst();
  }

  private static String plain(String text) {
    return LATEX.matcher(text).replaceAll("").replaceAll("[ \\t]+", " ");
  }
}
