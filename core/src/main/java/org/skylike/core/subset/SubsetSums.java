package org.skylike.core.subset;

import java.util.Arrays;
import java.util.List;

/**
 * What some local subsets add up to at one point. Their right-hand sides are some templates T, and
 * then some maps Δ.
 */
final class SubsetSums {
  private final int templates;
  private final double[] products;
  private final double[] squares;
  private double logVariances;

  SubsetSums(int templates, int maps) {
    this.templates = templates;
    products = new double[templates * (templates + 1) / 2];
    squares = new double[maps];
  }

  /** The sums are compensated, since they are differenced over a very short step. */
  static SubsetSums total(List<SubsetSums> parts) {
    SubsetSums total = new SubsetSums(parts.get(0).templates, parts.get(0).squares.length);
    total.logVariances = parts.stream().mapToDouble(part -> part.logVariances).sum();
    Arrays.setAll(total.products, i -> parts.stream().mapToDouble(p -> p.products[i]).sum());
    Arrays.setAll(total.squares, i -> parts.stream().mapToDouble(p -> p.squares[i]).sum());
    return total;
  }

  /** Takes in the first of the members' rows of a factored subset, from one lane. */
  void add(BlockMatrix matrix, int rows, int lane) {
    double product = 1;
    for (int row = 0; row < rows; row++) {
      product *= matrix.inverseDeviation(row, lane);
      // One logarithm serves many rows, but a longer product could overflow.
      if ((row + 1) % Block.ROWS == 0 || row + 1 == rows) {
        logVariances -= 2 * Math.log(product);
        product = 1;
      }
      int next = 0;
      for (int s = 0; s < templates; s++) {
        for (int t = 0; t <= s; t++) {
          products[next++] += matrix.whitened(s, row, lane) * matrix.whitened(t, row, lane);
        }
      }
      for (int map = 0; map < squares.length; map++) {
        double whitened = matrix.whitened(templates + map, row, lane);
        squares[map] += whitened * whitened;
      }
    }
  }

  /** Σ ln(conditional variance). */
  double logVariances() {
    return logVariances;
  }

  /** (G T)ᵀG T: the lower triangle by rows. */
  double[] products() {
    return products;
  }

  /** |GΔ|² of each map. */
  double[] squares() {
    return squares;
  }
}
