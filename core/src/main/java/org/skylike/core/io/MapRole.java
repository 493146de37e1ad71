package org.skylike.core.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** What a map is used for, which decides the columns that are taken when none is named. */
public enum MapRole {
  /** The sky or a template, in temperature or polarisation. */
  SKY("", ""),
  MASK("mask|binarymask", "tmask(t|i|int|temp)?|mask(t|i|int|temp)|(i|temperature)mask"),
  RMS(
      "(noise)?(rms|sigma|serror|error|err|std|depth)",
      "(t|i|ii|temp|temperature|noise)?(rms|sigma|serror|error|err|std|depth)(t|i)?"),
  /** Also a covariance between Stokes parameters, and its inverse. */
  VARIANCE(
      "(noise)?(cov|var|variance)",
      "(t|tt|i|ii|temp|temperature|noise)?(cov|var|variance)(t|tt|i|ii)?|ii"),
  /** Also any weight, such as an inverse variance. */
  HITS("n?(obs|hits?)|hit(s?map|counts?)|counts?", "ivar|inv(erse)?(cov|var|variance)|weights?");

  private static final Pattern TEMPERATURE_NAMES =
      Pattern.compile("temperature|temp|t|i|istokes|stokesi|signal|intensity|[ti]map|tcmb");
  private static final String POLARIZATION = "(p|pp|pol|polari[sz]ation)";

  /** Names that hold for any Stokes parameter. */
  private final String common;

  /** The same with those that stand for temperature. */
  private final Pattern ofIntensity;

  MapRole(String common, String further) {
    this.common = "(" + common + ")";
    ofIntensity = Pattern.compile(common.isEmpty() ? "(?!)" : common + "|" + further);
  }

  /** The role that a column's name stands for; none for the names that any map may have. */
  public static Optional<MapRole> suggestedBy(String column) {
    // Without its punctuation, I_VAR would pass for this too.
    if (column.strip().matches("(?i)ivar(iance)?|icov|wh?t|wgt")) {
      return Optional.of(HITS);
    }
    String name =
        ColumnNames.plain(column)
            .replaceFirst("(?<=...)map$", "")
            .replaceFirst("sig(ma)?(2|sq|squared)$", "var")
            .replaceFirst("stdd?ev", "std");
    return Arrays.stream(values())
        .filter(
            role ->
                Arrays.stream(Component.values())
                    .flatMap(component -> role.ownNames(component).stream())
                    .anyMatch(names -> names.matcher(name).matches()))
        .findFirst();
  }

  /** Patterns for the plain names that say this role, the best first. */
  List<Pattern> ownNames(Component component) {
    String letters = component.name().toLowerCase(Locale.ROOT);
    if (this == SKY || (component.isOffDiagonal() && this != VARIANCE)) {
      return List.of();
    }
    if (component.isOffDiagonal()) {
      return List.of(
          Pattern.compile("%1$s?%2$s|%2$s%1$s".formatted(common, letters.replace("i", "[it]"))));
    }
    if (component == Component.I) {
      // Hits come before weights, in a file that has both.
      return this == HITS ? List.of(Pattern.compile(common), ofIntensity) : List.of(ofIntensity);
    }
    return List.of(
        Pattern.compile(
            beside(letters + "{1,2}") + (this == VARIANCE ? "|" + letters + letters : "")),
        Pattern.compile(beside(POLARIZATION)),
        Pattern.compile(common));
  }

  /** A file of I, Q and U masks or noise levels names its columns as a map's are named. */
  List<Pattern> columnNames(Component component) {
    List<Pattern> names = new ArrayList<>(ownNames(component));
    if (component == Component.I) {
      names.add(TEMPERATURE_NAMES);
    } else if (!component.isOffDiagonal()) {
      if (isShared()) {
        names.add(ofIntensity);
      }
      names.add(
          Pattern.compile(
              "(stokes|pol|map)?"
                  + component.name().toLowerCase(Locale.ROOT)
                  + "(stokes|pol|polari[sz]ation|map|cmb|signal)?"));
      if (this != SKY) {
        names.add(Pattern.compile(POLARIZATION));
      }
      if (isShared()) {
        names.add(TEMPERATURE_NAMES);
      }
    }
    return names;
  }

  /** Whether the only column of a file serves a component, although its name does not say so. */
  boolean takesOnlyColumn(Component component, String column) {
    if (component == Component.I || isShared()) {
      return true;
    }
    return this != SKY
        && !component.isOffDiagonal()
        && !ofIntensity.matcher(ColumnNames.plain(column)).matches();
  }

  /** Whether one map commonly serves I, Q and U alike. */
  private boolean isShared() {
    return this == MASK || this == HITS;
  }

  private String beside(String letters) {
    return letters + common + "|" + common + letters;
  }
}
