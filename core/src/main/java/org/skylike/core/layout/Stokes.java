package org.skylike.core.layout;

import java.util.List;

/**
 * What a value measures. Each has its field in harmonic space: T for I, and E and B for Q and U.
 */
public enum Stokes {
  I("T"),
  Q("E"),
  U("B");

  public static final List<Stokes> ALL = List.of(I, Q, U);

  private final String field;

  Stokes(String field) {
    this.field = field;
  }

  /** T, E or B. */
  public String field() {
    return field;
  }

  /** Its row in a pixel's 3×3 block. */
  public int index() {
    return ALL.indexOf(this);
  }

  public boolean isPolarized() {
    return this != I;
  }
}
