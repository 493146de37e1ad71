package org.skylike.core.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.BadInputException;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Sweep;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Stokes;
import org.skylike.core.linalg.BatchKernels;
import org.skylike.core.linalg.Vectors;

/**
 * Maps of unknown amplitude that the likelihood ignores. They are held as an orthonormal basis T of
 * their span, so that ln|TᵀT| = 0. Monopoles and dipoles come first, and take no memory. Immutable.
 */
public final class Templates {
  /** Below this share of its norm, what is new in a template is rounding error. */
  private static final double DEPENDENT = 1e-7;

  private static final Templates NONE = new Templates(0, List.of(), List.of());

  /** Takes a stretch of one column. */
  public interface Visitor {
    /** For the values from {@code from} to {@code to}, with value i's entry at i − first. */
    void visit(int column, double[] entries, int first, int from, int to, double[] sums);
  }

  /** A column without the zeros at its ends; {@code first} is the value of its first entry. */
  private record Stored(int first, double[] entries) {
    int end() {
      return first + entries.length;
    }
  }

  private final int size;
  private final List<LowMultipoles> multipoles;
  private final List<Stored> stored;
  private final int count;

  private Templates(int size, List<LowMultipoles> multipoles, List<Stored> stored) {
    this.size = size;
    this.multipoles = multipoles;
    this.stored = stored;
    count = multipoles.stream().mapToInt(LowMultipoles::count).sum() + stored.size();
  }

  public static Templates none() {
    return NONE;
  }

  /** With the monopole of each temperature map. It must come before any given map. */
  public Templates withMonopole(DataLayout layout) {
    return withEach(layout, "monopole", 0, 1);
  }

  /** The same with the dipole. */
  public Templates withDipole(DataLayout layout) {
    return withEach(layout, "dipole", 1, LowMultipoles.TERMS);
  }

  /**
   * These templates and one more, in any unit.
   *
   * @throws BadInputException if it adds nothing on the observed pixels
   */
  public Templates with(String name, double[] map) {
    double[] rest = map.clone();
    // A second pass removes what rounding leaves of the first.
    for (int pass = 0; pass < 2; pass++) {
      subtract(overlaps(rest), rest);
    }
    double norm = Math.sqrt(Vectors.dot(rest, rest));
    requireIndependent(name, norm, Math.sqrt(Vectors.dot(map, map)));
    MathArrays.scaleInPlace(1 / norm, rest);
    int first = 0;
    while (rest[first] == 0) {
      first++;
    }
    List<Stored> longer = new ArrayList<>(stored);
    longer.add(new Stored(first, Arrays.copyOfRange(rest, first, Vectors.usedLength(rest))));
    return new Templates(map.length, multipoles, List.copyOf(longer));
  }

  public int count() {
    return count;
  }

  /** How many of the columns come from given maps. */
  public int given() {
    return stored.size();
  }

  /** The heap that they take. */
  public long bytes() {
    return Double.BYTES * stored.stream().mapToLong(column -> column.entries().length).sum();
  }

  /** One column of T, as a new array over the values. */
  public double[] column(int index) {
    double[] column = new double[size];
    sweep(
        0,
        (t, entries, first, from, to, unused) -> {
          if (t == index) {
            System.arraycopy(entries, from - first, column, from, to - from);
          }
        });
    return column;
  }

  /** Writes the entry of each column at one value. */
  public void row(int value, double[] row) {
    int t = 0;
    for (LowMultipoles some : multipoles) {
      some.row(value, row, t);
      t += some.count();
    }
    for (Stored column : stored) {
      boolean inside = value >= column.first() && value < column.end();
      row[t++] = inside ? column.entries()[value - column.first()] : 0;
    }
  }

  /** Tᵀx, for a vector over the values. */
  public double[] overlaps(double[] x) {
    return sweep(
        count,
        (t, entries, first, from, to, sums) ->
            sums[t] += Vectors.dot(entries, from - first, x, from, to - from));
  }

  /** Takes T times the amounts from a vector over the values. */
  public void subtract(double[] amounts, double[] x) {
    subtract(amounts, x, Lanes.scalar(1));
  }

  /** The same for a batch, with an amount for each column and lane. */
  public void subtract(double[] amounts, double[] batch, Lanes lanes) {
    BatchKernels kernels = BatchKernels.of(lanes);
    sweep(
        0,
        (t, entries, first, from, to, unused) ->
            kernels.subtractPart(entries, first, batch, amounts, t, from, to));
  }

  /** Shows a visitor every column, apart from stretches of zeros, and gives the totals of sums. */
  public double[] sweep(int sums, Visitor visitor) {
    return Sweep.overValues(count == 0 ? 0 : size)
        .runEach(
            sums,
            () -> {
              double[][] scratch = LowMultipoles.newScratch();
              return (from, to, own) -> visit(from, to, scratch, visitor, own);
            });
  }

  private void visit(int from, int to, double[][] scratch, Visitor visitor, double[] sums) {
    int t = 0;
    for (LowMultipoles some : multipoles) {
      int start = Math.max(from, some.segment().first());
      int end = Math.min(to, some.segment().end());
      if (start < end) {
        some.write(start, end, scratch);
        for (int k = 0; k < some.count(); k++) {
          visitor.visit(t + k, scratch[k], start, start, end, sums);
        }
      }
      t += some.count();
    }
    for (Stored column : stored) {
      int start = Math.max(from, column.first());
      int end = Math.min(to, column.end());
      if (start < end) {
        visitor.visit(t, column.entries(), column.first(), start, end, sums);
      }
      t++;
    }
  }

  /** Refuses a template of which only rounding error is left once the earlier ones are removed. */
  static void requireIndependent(String name, double left, double whole) {
    if (!(left > DEPENDENT * whole)) {
      throw new BadInputException(
          "marginalize: on the observed pixels, "
              + name
              + " is zero or a combination of the templates before it. Remove it from the list.");
    }
  }

  private Templates withEach(DataLayout layout, String name, int fromTerm, int toTerm) {
    if (!stored.isEmpty()) {
      throw new IllegalStateException("The " + name + " must come before any given map");
    }
    List<LowMultipoles> all = new ArrayList<>(multipoles);
    if (all.isEmpty()) {
      layout.segments().stream()
          .filter(segment -> segment.stokes() == Stokes.I)
          .forEach(segment -> all.add(new LowMultipoles(segment)));
    }
    for (int term = fromTerm; term < toTerm; term++) {
      int own = term;
      all.replaceAll(some -> some.with(name, own));
    }
    return new Templates(layout.size(), List.copyOf(all), stored);
  }
}
