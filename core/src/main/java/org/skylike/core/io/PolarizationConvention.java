package org.skylike.core.io;

import java.util.Locale;
import java.util.Optional;

/** The sign of U. Everything inside skylike is COSMO, as in HEALPix. */
public enum PolarizationConvention {
  COSMO,
  IAU;

  public static Optional<PolarizationConvention> parse(String text) {
    return switch (text.strip().toUpperCase(Locale.ROOT)) {
      case "COSMO", "HEALPIX" -> Optional.of(COSMO);
      case "IAU" -> Optional.of(IAU);
      default -> Optional.empty();
    };
  }

  /** The factor between U in this convention and in COSMO. */
  public int signOfU() {
    return this == IAU ? -1 : 1;
  }
}
