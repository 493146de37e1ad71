package org.skylike.core.data;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.BadInputException;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Stokes;
import org.skylike.core.linalg.Vectors;

/**
 * Maps of unknown amplitude that the likelihood ignores. They are held as an orthonormal basis T of
 * their span, so that ln|TᵀT| = 0. Immutable.
 */
public final class Templates {
  /** Below this share of its norm, what is new in a template is rounding error. */
  private static final double DEPENDENT = 1e-7;

  private static final Templates NONE = new Templates(List.of());

  private final List<double[]> basis;

  /** For each column, the place after its last entry that is not zero. */
  private final int[] ends;

  private Templates(List<double[]> basis) {
    this.basis = basis;
    ends = basis.stream().mapToInt(Vectors::usedLength).toArray();
  }

  public static Templates none() {
    return NONE;
  }

  /** With the monopole of each temperature map. */
  public Templates withMonopole(DataLayout layout) {
    return withEach(layout, "monopole", 1, (directions, at) -> 1);
  }

  /** With the dipole of each temperature map. */
  public Templates withDipole(DataLayout layout) {
    return withEach(layout, "dipole", 3, (directions, at) -> directions[at]);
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
      for (double[] column : basis) {
        Vectors.addScaled(rest, -Vectors.dot(column, rest), column);
      }
    }
    double norm = Math.sqrt(Vectors.dot(rest, rest));
    if (!(norm > DEPENDENT * Math.sqrt(Vectors.dot(map, map)))) {
      throw new BadInputException(
          "marginalize: on the observed pixels, "
              + name
              + " is zero or a combination of the templates before it. Remove it from the list.");
    }
    MathArrays.scaleInPlace(1 / norm, rest);
    List<double[]> longer = new ArrayList<>(basis);
    longer.add(rest);
    return new Templates(List.copyOf(longer));
  }

  public int count() {
    return basis.size();
  }

  /** One column of T, over the values; shared, so never modified. */
  public double[] column(int index) {
    return basis.get(index);
  }

  /** From this value on a column is zero, as a monopole is in Q and U. */
  public int end(int index) {
    return ends[index];
  }

  private interface Shape {
    double at(double[] directions, int place);
  }

  private Templates withEach(DataLayout layout, String name, int axes, Shape shape) {
    Templates all = this;
    for (Segment segment : layout.segments()) {
      if (segment.stokes() == Stokes.I) {
        double[] directions = axes == 1 ? new double[0] : segment.pixels().directions();
        for (int axis = 0; axis < axes; axis++) {
          double[] map = new double[layout.size()];
          for (int i = 0; i < segment.size(); i++) {
            map[segment.first() + i] = shape.at(directions, 3 * i + axis);
          }
          all = all.with(name, map);
        }
      }
    }
    return all;
  }
}
