package org.skylike.core.signal;

/** The covariance by ℓ between two sets of fields, which need not be symmetric. */
@FunctionalInterface
public interface CrossSpectra {
  /** Between a field of the first set and one of the second. */
  double[] get(int own, int other);
}
