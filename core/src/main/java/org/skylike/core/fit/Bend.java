package org.skylike.core.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.linalg.Matrices;
import org.skylike.core.linalg.Vectors;

/**
 * How far a model's spectra leave the plane that touches them at a centre, in σ. The {@link
 * ControlVariate} works within that plane. Off it, m realizations leave −2 ln L the error of their
 * plain mean, 2/√m for each σ.
 */
public final class Bend {
  private static final int DRAWS = 32;

  /** Draws so many times wider than the posterior stand for the ends of its intervals. */
  private static final double WIDTH = 1.5;

  private final FitProblem problem;
  private final ModeLikelihood modes;
  private final Domain domain;
  private final double[] centre;
  private final double[] origin;
  private final RealMatrix tangents;
  private final RealMatrix inverse;

  /** Distances are those of {@link ModeSums#place}. */
  public Bend(FitProblem problem, ModeLikelihood modes, double[] centre) {
    this.problem = problem;
    this.modes = modes;
    this.centre = centre;
    domain = new Domain(problem.parameters());
    origin = place(problem.covariance(centre));
    tangents = Matrices.of(domain.slopes(point -> place(problem.covariance(point)), centre));
    RealMatrix information = Matrices.product(tangents, tangents.transpose());
    inverse =
        Errors.pseudoInverse(
            information, Matrices.whitener(domain.floored(information, centre)).getData());
  }

  /** The rms distance of some points from the plane. */
  public double at(List<double[]> points) {
    return rms(changes(points).stream().map(this::offPlane));
  }

  /**
   * That distance over the whole one from the centre, where a posterior's intervals may end.
   *
   * @param axes as {@link Domain#axes}
   */
  double around(double[][] axes) {
    Random random = new Random(1);
    List<double[]> changes =
        changes(Stream.generate(() -> draw(axes, random)).limit(DRAWS).toList());
    // Between tight priors or bounds the spectra hardly move, and their direction does not matter.
    double whole = Math.max(WIDTH * Math.sqrt(axes.length), rms(changes.stream()));
    return rms(changes.stream().map(this::offPlane)) / whole;
  }

  private double[] draw(double[][] axes, Random random) {
    double[] point = centre.clone();
    for (double[] axis : axes) {
      Vectors.addScaled(point, WIDTH * random.nextGaussian(), axis);
    }
    for (int i = 0; i < point.length; i++) {
      FreeParameter parameter = problem.parameters().free().get(i);
      point[i] = Math.max(parameter.min(), Math.min(parameter.max(), point[i]));
    }
    return point;
  }

  /** From the centre to each point that has a likelihood. */
  private List<double[]> changes(List<double[]> points) {
    return points.stream()
        .map(problem::covarianceIfAny)
        .flatMap(Optional::stream)
        .map(point -> MathArrays.ebeSubtract(place(point), origin))
        .filter(change -> Arrays.stream(change).allMatch(Double::isFinite))
        .toList();
  }

  private double[] offPlane(double[] change) {
    return MathArrays.ebeSubtract(
        change, tangents.preMultiply(inverse.operate(tangents.operate(change))));
  }

  private static double rms(Stream<double[]> vectors) {
    return Math.sqrt(vectors.mapToDouble(v -> Vectors.dot(v, v)).average().orElse(0));
  }

  private double[] place(Covariance point) {
    return modes.at(point).place();
  }
}
