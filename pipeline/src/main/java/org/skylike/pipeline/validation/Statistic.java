package org.skylike.pipeline.validation;

/**
 * A summary of many fits.
 *
 * @param error its sampling error
 * @param ideal what an unbiased fit with correct errors gives on average
 */
public record Statistic(String name, double value, double error, double ideal, Test test) {
  private static final double ALLOWED_ERRORS = 3;

  /** How a value must compare with its ideal. */
  public enum Test {
    EQUAL,
    AT_LEAST,
    NONE
  }

  /** Whether it passes its test within three sampling errors. One that is undefined does not. */
  public boolean holds() {
    return switch (test) {
      case EQUAL -> Math.abs(value - ideal) <= ALLOWED_ERRORS * error;
      case AT_LEAST -> value >= ideal - ALLOWED_ERRORS * error;
      case NONE -> true;
    };
  }
}
