package org.skylike.core.fit;

import static org.skylike.core.covariance.Realizations.DATA;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.skylike.core.linalg.Matrices;

/**
 * The likelihood on a grid over one or two parameters, as −2 ln(L/L_max) with the priors.
 *
 * <p>A calibrated surface solves χ² and a determinant at every point. Otherwise the surface is the
 * Gaussian of the Fisher matrix, marginalised over any other parameters.
 */
public final class SurfaceGrid {
  private static final int MOST_PIXELS_UNASKED = 100_000;
  private static final double SIGMAS = 3;
  private static final int POINTS_ON_LINE = 31;
  private static final int POINTS_ON_SIDE = 15;

  private final FitProblem problem;
  private final Estimate estimate;
  private final List<SurfaceAxis> axes;
  private final int[] varied;

  /** The grid that the user asked for, or one that covers 3σ of the first parameters. */
  public SurfaceGrid(FitProblem problem, Estimate estimate) {
    this.problem = problem;
    this.estimate = estimate;
    axes =
        problem.surface().isEmpty()
            ? IntStream.range(0, Math.min(2, estimate.point().length))
                .mapToObj(this::covering)
                .toList()
            : problem.surface();
    varied = axes.stream().mapToInt(a -> problem.parameters().names().indexOf(a.name())).toArray();
  }

  /** Whether a problem's surface is calibrated rather than Gaussian. */
  public static boolean isCalibrated(FitProblem problem) {
    int dimension = problem.parameters().dimension();
    if (!problem.settings().calibrateSurface()) {
      return false;
    }
    return problem.surface().isEmpty()
        ? dimension <= 2 && problem.observation().size() < MOST_PIXELS_UNASKED
        : problem.surface().size() == dimension;
  }

  public List<SurfaceAxis> axes() {
    return axes;
  }

  /** The values on the axes at each node; the last axis runs fastest. */
  public List<double[]> nodes() {
    List<double[]> nodes = new ArrayList<>();
    SurfaceAxis first = axes.get(0);
    for (int i = 0; i < first.count(); i++) {
      if (axes.size() == 1) {
        nodes.add(new double[] {first.value(i)});
      } else {
        for (int j = 0; j < axes.get(1).count(); j++) {
          nodes.add(new double[] {first.value(i), axes.get(1).value(j)});
        }
      }
    }
    return nodes;
  }

  /** The points that need a solve and a determinant: every node, or none if it is Gaussian. */
  public List<double[]> pointsToSolve() {
    return isCalibrated(problem) ? nodes().stream().map(this::point).toList() : List.of();
  }

  /**
   * −2 ln(L/L_max) at each node, from the surface round.
   *
   * @param subset ln|M′| at the round's determinant points
   */
  double[] deltas(RoundSolves grid, double[] subset, CalibratedDeterminant determinant) {
    if (!isCalibrated(problem)) {
      return gaussian();
    }

    List<double[]> points = new ArrayList<>(pointsToSolve());
    points.add(0, estimate.point());
    double[] values = new double[points.size()];
    Arrays.setAll(
        values,
        i ->
            grid.get(DATA, i).chiSquared()
                + determinant.logDeterminant(points.get(i), subset[i])
                + problem.parameters().priorPenalty(points.get(i)));
    return Arrays.stream(values).skip(1).map(value -> value - values[0]).toArray();
  }

  private double[] gaussian() {
    int[] known =
        IntStream.range(0, varied.length)
            .filter(k -> Double.isFinite(estimate.sigma()[varied[k]]))
            .toArray();
    if (known.length == 0) {
      return new double[nodes().size()];
    }
    int[] rows = Arrays.stream(known).map(k -> varied[k]).toArray();
    RealMatrix precision =
        Matrices.inverse(Matrices.of(estimate.covariance()).getSubMatrix(rows, rows));
    return nodes().stream()
        .map(
            node ->
                Arrays.stream(known)
                    .mapToDouble(k -> node[k] - estimate.point()[varied[k]])
                    .toArray())
        .mapToDouble(offset -> Matrices.quadratic(precision, new ArrayRealVector(offset)))
        .toArray();
  }

  private double[] point(double[] node) {
    double[] point = estimate.point().clone();
    for (int k = 0; k < node.length; k++) {
      point[varied[k]] = node[k];
    }
    return point;
  }

  private SurfaceAxis covering(int index) {
    FreeParameter parameter = problem.parameters().free().get(index);
    double sigma = estimate.sigma()[index];
    double scale = new Domain(problem.parameters()).scales(estimate.point())[index];
    double reach = SIGMAS * Math.min(sigma, scale);
    double min = Math.max(parameter.min(), estimate.point()[index] - reach);
    double max = Math.min(parameter.max(), estimate.point()[index] + reach);
    int count = estimate.point().length == 1 ? POINTS_ON_LINE : POINTS_ON_SIDE;
    return new SurfaceAxis(parameter.name(), min, max, count);
  }
}
