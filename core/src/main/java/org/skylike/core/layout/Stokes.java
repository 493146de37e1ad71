package org.skylike.core.layout;

/**
 * What a value measures. Each has its field in harmonic space: T for I, and E and B for Q and U.
 */
public enum Stokes {
  I("T"),
  Q("E"),
  U("B");

  private final String field;

  Stokes(String field) {
    this.field = field;
  }

  /** T, E or B. */
  public String field() {
    return field;
  }

  public boolean isPolarized() {
    return this != I;
  }
}
