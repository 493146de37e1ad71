package org.skylike.core.signal;

/**
 * Where a {@link CorrelationTable} is sampled. Knots are even in the chord between two directions
 * up to 90°, and in the chord to the antipode beyond, which resolves both poles without an arc
 * cosine.
 *
 * @param half the number of pieces on each side of 90°
 */
public record Knots(int half, double perChord) {
  /** For subsets; errors stay under 1e-7 of the variance near lmax. */
  public static Knots forSubsets(int lmax) {
    return of(32, lmax);
  }

  /** For the dense likelihood, with errors under 4e-10. */
  public static Knots exact(int lmax) {
    return of(128, lmax);
  }

  /** Where a squared chord falls: the whole part numbers a piece, the rest is its argument. */
  public double position(double chordSquared) {
    return chordSquared <= 2
        ? perChord * Math.sqrt(chordSquared)
        : 2 * half - perChord * Math.sqrt(Math.max(0, 4 - chordSquared));
  }

  private static Knots of(int perRadianAndMultipole, int lmax) {
    int half = (int) Math.ceil(Math.sqrt(2) * perRadianAndMultipole * (lmax + 1));
    return new Knots(half, half / Math.sqrt(2));
  }
}
