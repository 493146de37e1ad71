package org.skylike.core.model;

import static org.skylike.core.linalg.Vectors.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.skylike.core.BadInputException;

/**
 * The part of their bounding box that scattered samples cover.
 *
 * <p>Their convex hull would be too strict: even samples drawn uniformly leave much of a box of six
 * dimensions outside it. So a plane that touches the hull cuts the box only if the part beyond it
 * is too large to be empty by chance.
 */
final class Coverage {
  private static final int PROBES = 2000;

  /** An empty part of the box that is larger than this is cut, however few the samples. */
  private static final double LARGEST_GAP = 0.1;

  private record Cut(double[] normal, double limit) {
    boolean excludes(double[] scaled) {
      return dot(normal, scaled) > limit;
    }
  }

  private final Box box;
  private final List<Cut> cuts = new ArrayList<>();
  private final double fraction;

  /** Refuses samples that lie in a plane, by the name of an axis that the others determine. */
  Coverage(Samples samples, List<String> names) {
    box = samples.box();
    double[][] points = Arrays.stream(samples.points()).map(box::scale).toArray(double[][]::new);
    DecompositionSolver scatter = scatter(points, names);
    RealVector centre = new ArrayRealVector(samples.dimension());
    for (double[] point : points) {
      centre.combineToSelf(1, 1.0 / points.length, new ArrayRealVector(point, false));
    }
    UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(1L);
    double[][] probes = new double[PROBES][];
    Arrays.setAll(probes, i -> random.doubles(samples.dimension(), -1, 1).toArray());

    // Beyond a facet of their hull, uniform samples leave room for about d more of themselves.
    double gap = Math.min(LARGEST_GAP, (3.0 * samples.dimension() + 12) / points.length);
    for (double[] probe : probes) {
      double[] normal = scatter.solve(new ArrayRealVector(probe).subtract(centre)).toArray();
      double reach = Arrays.stream(points).mapToDouble(p -> dot(normal, p)).max().orElseThrow();
      Cut cut = new Cut(normal, reach + 1e-9 * Math.sqrt(dot(normal, normal)));
      if (cut.excludes(probe)
          && Arrays.stream(probes).filter(cut::excludes).count() > gap * PROBES) {
        cuts.add(cut);
      }
    }
    fraction = Arrays.stream(probes).filter(this::coversScaled).count() / (double) PROBES;
  }

  boolean covers(double[] point) {
    return coversScaled(box.scale(point));
  }

  /** The share of the box's volume that is covered. */
  double fraction() {
    return fraction;
  }

  private boolean coversScaled(double[] scaled) {
    return cuts.stream().noneMatch(cut -> cut.excludes(scaled));
  }

  private static DecompositionSolver scatter(double[][] points, List<String> names) {
    try {
      var covariance = new Covariance(points).getCovarianceMatrix();
      return new CholeskyDecomposition(covariance, 1e-12, 1e-7).getSolver();
    } catch (NonPositiveDefiniteMatrixException e) {
      throw new BadInputException(
          "The column %s follows from the columns before it, so it cannot vary alone. Remove it."
              .formatted(names.get(e.getRow())),
          e);
    }
  }
}
