package org.skylike.core.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.lanes.Sweep;
import org.skylike.core.layout.Segment;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.sphere.Directions;

/**
 * Combinations of the monopole and the dipole that are orthonormal on one segment's pixels. Each is
 * four numbers, the weights of 1, x, y and z, so none is stored as a map. Immutable.
 */
final class LowMultipoles {
  /** The monopole is term 0, and the dipole the rest. */
  static final int TERMS = 4;

  private static final int MOST_PASSES = 3;

  private final Segment segment;
  private final Directions directions;
  private final List<double[]> weights;

  /** None yet. */
  LowMultipoles(Segment segment) {
    this(segment, new Directions(segment.pixels().grid()), List.of());
  }

  private LowMultipoles(Segment segment, Directions directions, List<double[]> weights) {
    this.segment = segment;
    this.directions = directions;
    this.weights = weights;
  }

  Segment segment() {
    return segment;
  }

  int count() {
    return weights.size();
  }

  /** These and what is new in one more term. */
  LowMultipoles with(String name, int term) {
    double[] rest = new double[TERMS];
    rest[term] = 1;
    double whole = 0;
    double norm = 0;
    // Where most of it cancels, a further pass removes what rounding has left.
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      double[] products = products(rest);
      for (int k = 0; k < count(); k++) {
        Vectors.addScaled(rest, -products[k], weights.get(k));
      }
      double removed = Vectors.dot(products, 0, products, 0, count());
      whole = Math.max(whole, Math.sqrt(products[count()]));
      norm = Math.sqrt(products[count()] - removed);
      if (2 * removed <= products[count()]) {
        break;
      }
    }
    Templates.requireIndependent(name, norm, whole);
    return plus(MathArrays.scale(1 / norm, rest));
  }

  /** Writes each one's entry at a value into {@code row}, from place {@code at} on. */
  void row(int value, double[] row, int at) {
    if (value < segment.first() || value >= segment.end()) {
      Arrays.fill(row, at, at + count(), 0);
      return;
    }
    double[] xyz = new double[3];
    directions.write(segment.pixels().indices()[value - segment.first()], xyz, 0);
    for (int k = 0; k < count(); k++) {
      row[at + k] = entry(weights.get(k), xyz, 0);
    }
  }

  /** Room for what {@link #write} gives of a slice: the columns, and then the directions. */
  static double[][] newScratch() {
    double[][] scratch = new double[TERMS + 2][Sweep.VALUES_PER_SLICE];
    scratch[TERMS + 1] = new double[3 * Sweep.VALUES_PER_SLICE];
    return scratch;
  }

  /** Writes each one's entries at a slice of the segment's values into its row of the scratch. */
  void write(int from, int to, double[][] scratch) {
    double[] xyz = scratch[TERMS + 1];
    directions.write(
        segment.pixels().indices(), from - segment.first(), to - segment.first(), xyz, 0);
    for (int k = 0; k < count(); k++) {
      double[] own = weights.get(k);
      double[] column = scratch[k];
      for (int i = 0; i < to - from; i++) {
        column[i] = entry(own, xyz, 3 * i);
      }
    }
  }

  private static double entry(double[] weights, double[] xyz, int at) {
    return weights[0] + weights[1] * xyz[at] + weights[2] * xyz[at + 1] + weights[3] * xyz[at + 2];
  }

  private LowMultipoles plus(double[] more) {
    List<double[]> longer = new ArrayList<>(weights);
    longer.add(more);
    return new LowMultipoles(segment, directions, List.copyOf(longer));
  }

  /** The products of another combination with each of these, and then with itself. */
  private double[] products(double[] other) {
    LowMultipoles all = plus(other);
    return Sweep.overValues(segment.size())
        .runEach(
            all.count(),
            () -> {
              double[][] columns = newScratch();
              return (from, to, sums) -> {
                all.write(segment.first() + from, segment.first() + to, columns);
                for (int k = 0; k < sums.length; k++) {
                  sums[k] += Vectors.dot(columns[k], 0, columns[count()], 0, to - from);
                }
              };
            });
  }
}
