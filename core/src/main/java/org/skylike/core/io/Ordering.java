package org.skylike.core.io;

import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.skylike.core.sphere.Healpix;

/** The two ways to number HEALPix pixels. */
public enum Ordering {
  RING,
  NESTED;

  public static Optional<Ordering> parse(String text) {
    return switch (text.strip().toUpperCase(Locale.ROOT)) {
      case "RING" -> Optional.of(RING);
      case "NEST", "NESTED" -> Optional.of(NESTED);
      default -> Optional.empty();
    };
  }

  /** The run file's ordering, else the header's; it is never guessed. */
  static Ordering resolve(
      ByteSource source, @Nullable Ordering given, String header, Healpix grid) {
    Ordering ordering = given != null ? given : parse(header).orElse(null);
    if (ordering == null) {
      throw source.refusal(
          (header.isEmpty() ? "the header has no ORDERING" : "the ORDERING is '" + header + "'")
              + ". Add `ordering: ring` or `ordering: nested` beside `file`.");
    }
    if (ordering == NESTED && !grid.hasNested()) {
      throw source.refusal(
          "a NESTED Nside must be a power of two, not %s. If the file is in RING order, add `ordering: ring` beside `file`."
              .formatted(grid.nside()));
    }
    return ordering;
  }
}
