package org.skylike.core.harmonic;

/**
 * The inner loops of the Fourier stage. A point is a complex vector in {@code work}: the real parts
 * of all lanes, then the imaginary parts. Tables hold (cos, sin) pairs.
 */
interface FourierKernels {
  /**
   * Joins each four transforms of {@code part} points into one, with the kernel exp(+2πi jk/n).
   *
   * @param twiddles exp(2πi rj/n) for r = 1, 2, 3, for each j below {@code part}
   */
  void join4(double[] work, int at, int part, int blocks, double[] twiddles);

  /** The conjugate transpose of {@link #join4}. */
  void split4(double[] work, int at, int part, int blocks, double[] twiddles);

  /** As {@link #join4}, for two transforms and r = 1. */
  void join2(double[] work, int at, int part, int blocks, double[] twiddles);

  /** The conjugate transpose of {@link #join2}. */
  void split2(double[] work, int at, int part, int blocks, double[] twiddles);

  /** Copies points, times the table's entries, or their conjugates if {@code sign} is −1. */
  void multiply(double[] work, int from, int to, double[] table, double sign);

  /**
   * Adds the phases of {@code count} orders, from a multiple of the ring's length, to the spectrum
   * of north + i south.
   *
   * @param stride from one order's quad to the next
   * @param sign multiplies the ring's shifts
   */
  void fold(
      double[] work, int phases, int stride, int count, int spectrum, RingPlan ring, double sign);

  /** Sets phases to the transpose of {@link #fold}. */
  void unfold(
      double[] work, int phases, int stride, int count, int spectrum, RingPlan ring, double sign);

  /**
   * Copies one part, real or imaginary, of the observed points of a ring to the maps, where the
   * first pixel of the set is value {@code firstValue}.
   */
  void toMaps(
      double[] work, int part, int[] pixels, RingPair.Span span, double[] maps, int firstValue);

  /** The reverse of {@link #toMaps}; points that are not observed are left alone. */
  void fromMaps(
      double[] work, int part, int[] pixels, RingPair.Span span, double[] maps, int firstValue);
}
