package org.skylike.core.solve;

import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.NotConvergedException;

/**
 * Bounds on vᵀ ln(A) v from the scalars of conjugate gradients on A x = v, which are the Lanczos
 * matrix in factored form (Golub and Meurant 1994; Borrill 1998).
 *
 * <p>The Gauss–Radau rule is a lower bound only if its fixed node lies under the whole spectrum,
 * which no Ritz value can promise. So the node is put where A would be as good as singular. That
 * costs little, since the logarithm grows so slowly.
 */
final class Quadrature extends StoppingRule {
  /** The eigenvalues of G M Gᵀ have a mean of 1. */
  static final double NODE = 1e-12;

  private final double width;
  private double inverseNorms;

  /**
   * A lane before its first step.
   *
   * @param width about how far apart the bounds may be when it stops
   */
  Quadrature(double width, int maxIterations) {
    super(maxIterations);
    this.width = width;
  }

  @Override
  boolean isEnough() {
    // 1/Σ(1/ρ) is the weight that a rule can give to a node at zero.
    inverseNorms += 1 / norm(count());
    return count() > 0 && -Math.log(NODE) / inverseNorms <= width;
  }

  @Override
  String shortfall() {
    return "did not converge";
  }

  @Override
  double longestStep() {
    return 1 / NODE;
  }

  /** The bounds, with {@code offset} added to both. */
  Bracket bracket(double offset) {
    double[] lengths = IntStream.range(0, count()).mapToDouble(this::stepLength).toArray();
    double gauss = count() == 0 ? 0 : rule(lengths);
    double radau =
        norm(count()) == 0
            ? gauss
            : rule(MathArrays.concatenate(lengths, new double[] {radauStep(NODE)}));
    return new Bracket(offset + Math.min(gauss, radau), offset + gauss, count());
  }

  private double rule(double[] lengths) {
    double[] diagonal = new double[lengths.length];
    double[] beside = new double[lengths.length - 1];
    diagonal[0] = 1 / lengths[0];
    for (int k = 0; k < beside.length; k++) {
      double turn = turn(k);
      beside[k] = Math.sqrt(turn) / lengths[k];
      diagonal[k + 1] = 1 / lengths[k + 1] + turn / lengths[k];
    }
    EigenDecomposition nodes = new EigenDecomposition(diagonal, beside);
    double sum = 0;
    for (int i = 0; i < diagonal.length; i++) {
      double share = nodes.getEigenvector(i).getEntry(0);
      sum += share * share * Math.log(Math.max(NODE, nodes.getRealEigenvalue(i)));
    }
    return norm(0) * sum;
  }

  @Override
  NotConvergedException failure(String what) {
    return new NotConvergedException(
        "The Lanczos quadrature of the determinant "
            + what
            + " after "
            + count()
            + " iterations. Check the units of the map and the noise, add white noise with"
            + " noise.add_rms, or raise method.max_iterations.");
  }
}
