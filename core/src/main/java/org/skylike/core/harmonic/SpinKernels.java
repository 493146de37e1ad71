package org.skylike.core.harmonic;

/**
 * The inner loops of {@link SpinCoupling}, on the cosines or the sines of one order. In every array
 * a degree follows the one before after two vectors.
 */
interface SpinKernels {
  /**
   * What one Stokes parameter takes from E and B, for {@code count} degrees.
   *
   * @param direct the field under the even weights: E for Q, and B for U
   * @param crossed the field under the odd weights, which {@code sign} multiplies
   */
  record Fields(
      double[] direct, int directAt, double[] crossed, int crossedAt, double sign, int count) {}

  /** Sets {@code count + 4} scalar degrees, starting two below the fields' first. */
  void mix(Fields fields, double[] weights, double[] scalar, int at);

  /** Adds the transpose of {@link #mix} to the fields. */
  void unmix(Fields fields, double[] weights, double[] scalar, int at);
}
