package org.skylike.core.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.Covariance;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.linalg.Matrices;

/**
 * The slope of ln|M| at a round's centre. Each realization measures it, as minus the slope of its
 * χ². The slope of its −2 ln L under the local subsets has the mean zero, since each subset's
 * covariance is exact, and scatters nearly alike. Adding it leaves only the difference.
 *
 * @param byMap what each realization gives, over the parameters
 * @param isRefuted whether that mean was not zero, so that nothing was added
 */
record MeasuredSlope(double[][] byMap, SlopeCorrection correction, boolean isRefuted) {
  /** How seldom a sound control variate is refuted. */
  private static final double FALSE_ALARMS = 1e-5;

  /** A mean slope that would move the maximum by 0.005σ, for one step of the stencil. */
  private static final double NEGLIGIBLE = 0.01 * ResponseGrid.STEP;

  /** Without the control variate. */
  static MeasuredSlope plain(RoundPlan plan, RoundSolves solves, RealMatrix slopes) {
    double[][] byMap =
        Arrays.stream(plan.maps())
            .mapToObj(map -> slopes.operate(solves.pull(map, 0)))
            .toArray(double[][]::new);
    return new MeasuredSlope(byMap, SlopeCorrection.NONE, false);
  }

  /** With it, if the subsets' likelihood is known for each realization. */
  MeasuredSlope controlled(Stencil stencil, SubsetValues subset) {
    int count = byMap.length;
    if (subset.deviances().size() < count) {
      return this;
    }
    RealMatrix alongSteps = Matrices.product(stencil.steps(), Matrices.of(byMap).transpose());
    RealMatrix companions = MatrixUtils.createRealMatrix(alongSteps.getRowDimension(), count);
    for (int k = 0; k < count; k++) {
      companions.setColumnVector(k, stencil.alongSteps(subset.deviances().get(k)));
    }
    double[][] changes = new double[alongSteps.getRowDimension()][];
    for (int a = 0; a < changes.length; a++) {
      if (ControlVariate.chance(companions.getRow(a), NEGLIGIBLE) < FALSE_ALARMS / changes.length) {
        return new MeasuredSlope(byMap, SlopeCorrection.NONE, true);
      }
      double[] own = alongSteps.getRow(a);
      changes[a] = MathArrays.ebeSubtract(ControlVariate.applied(own, companions.getRow(a)), own);
    }
    RealMatrix shifts =
        Matrices.product(Matrices.inverseOfSteps(stencil.steps()), Matrices.of(changes))
            .transpose();
    RealMatrix corrected = Matrices.of(byMap).add(shifts);
    RealMatrix scatter =
        new Covariance(corrected)
            .getCovarianceMatrix()
            .scalarMultiply(ControlVariate.widening(count) / (4 * count));
    return new MeasuredSlope(
        corrected.getData(), new SlopeCorrection(mean(shifts), scatter.getData()), false);
  }

  double[] mean() {
    return mean(Matrices.of(byMap));
  }

  private static double[] mean(RealMatrix rows) {
    return IntStream.range(0, rows.getColumnDimension())
        .mapToDouble(i -> StatUtils.mean(rows.getColumn(i)))
        .toArray();
  }
}
