package org.skylike.core.model;

import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/** A power spectrum of the fields T, E and B, or the cross-spectrum of two of them. */
public enum Spectrum {
  TT,
  EE,
  BB,
  TE,
  TB,
  EB;

  /** What a map of I measures. */
  public static final Set<Spectrum> TEMPERATURE = Collections.unmodifiableSet(EnumSet.of(TT));

  /** What a map of Q and U measures. */
  public static final Set<Spectrum> POLARIZATION =
      Collections.unmodifiableSet(EnumSet.of(EE, BB, EB));

  /** What a map of I, Q and U measures. */
  public static final Set<Spectrum> ALL =
      Collections.unmodifiableSet(EnumSet.allOf(Spectrum.class));

  /** The spectra of a map that has I, or Q and U, or all three. */
  public static Set<Spectrum> measuredBy(boolean temperature, boolean polarization) {
    if (!polarization) {
      return TEMPERATURE;
    }
    return temperature ? ALL : POLARIZATION;
  }

  /** Whether it relates two different fields, and so may be negative. */
  public boolean isCross() {
    return first() != second();
  }

  /** The power spectrum of its first field: TT for TE. */
  public Spectrum first() {
    return switch (this) {
      case TT, TE, TB -> TT;
      case EE, EB -> EE;
      case BB -> BB;
    };
  }

  /** The power spectrum of its second field: EE for TE. */
  public Spectrum second() {
    return switch (this) {
      case TT -> TT;
      case EE, TE -> EE;
      case BB, TB, EB -> BB;
    };
  }
}
