package org.skylike.core.signal;

/**
 * Where the rows of one site go in an array.
 *
 * @param at the place of the first entry
 * @param rowStep from one row to the next
 * @param columnStep from one column to the next
 */
public record Rows(double[] array, int at, int rowStep, int columnStep) {
  public int place(int row, int column) {
    return at + row * rowStep + column * columnStep;
  }
}
