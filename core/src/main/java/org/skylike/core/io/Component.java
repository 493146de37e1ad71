package org.skylike.core.io;

/**
 * What one column of a polarised file is about: a Stokes parameter, or the covariance of two. In a
 * file of variances, Q stands for the column QQ.
 */
public enum Component {
  I,
  Q,
  U,
  IQ,
  IU,
  QU;

  /** The element of the covariance of two Stokes parameters, in either order. */
  public static Component of(Component first, Component second) {
    if (first == second) {
      return first;
    }
    return valueOf(first.compareTo(second) < 0 ? first.name() + second : second.name() + first);
  }

  public boolean isOffDiagonal() {
    return this == IQ || this == IU || this == QU;
  }

  /** Whether it changes sign with U. */
  public boolean isOddInU() {
    return this == U || this == IU || this == QU;
  }
}
