package org.skylike.core.fit;

import static org.skylike.core.covariance.Realizations.DATA;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.RealMatrix;
import org.skylike.core.linalg.Matrices;
import org.skylike.core.linalg.Vectors;

/** What a round that calibrates has measured at its centre, and the errors that follow from it. */
final class Measurement {
  private static final String REFUTED =
      "The local subsets do not describe the realizations as closely as the control variate needs,"
          + " which can happen where the noise is tiny beside the signal. The fit went on without"
          + " it, and mc_error allows for that.";

  private final FitContext context;
  private final RoundPlan plan;
  private final Responses responses;
  private final RealMatrix fisher;
  private final MeasuredSlope slope;
  private final CalibratedDeterminant determinant;
  private final Peak peak;

  /**
   * Gathers the round's work.
   *
   * @param slopes as {@link FitProblem#slopes}, at the centre
   */
  Measurement(
      FitContext context,
      RoundPlan plan,
      RoundSolves solves,
      RealMatrix slopes,
      SubsetValues subset) {
    this.context = context;
    this.plan = plan;
    responses = new Responses(context, plan, solves, slopes);
    fisher = responses.fisher();
    slope = better(MeasuredSlope.plain(plan, solves, slopes), subset);
    determinant =
        CalibratedDeterminant.solve(context, plan, slope, fisher, subset.logDeterminants());
    ModeLikelihood modes = ModeLikelihood.of(context, plan, solves);
    double[] meanPull = solves.meanPull(plan.maps());
    if (slope.correction().isPresent()) {
      Vectors.addScaled(
          meanPull, 1, modes.pullChange(slope.correction().shift(), slopes, plan.axes()));
    }
    peak =
        new Peak(
            plan.centre(),
            solves.get(DATA, 0).chiSquared(),
            solves.pull(DATA, 0),
            meanPull,
            modeFactor(modes.fisher(modes.basis().centre().coordinates(), slopes)),
            fisher.getData(),
            responses.observedCurvature().getData());
  }

  Responses responses() {
    return responses;
  }

  RealMatrix fisher() {
    return fisher;
  }

  CalibratedDeterminant determinant() {
    return determinant;
  }

  Peak peak() {
    return peak;
  }

  /** The worst Monte Carlo error that a maximum at the centre would have, in σ. */
  double precision() {
    return precisionOf(slope);
  }

  /**
   * The errors at a maximum, given the Fisher matrix there and its relative error. A plain mean has
   * the error σ/√m. A smaller one takes the data's own curvature, which with few modes can differ
   * by a third from the expected.
   */
  Estimate estimate(double[] maximum, RealMatrix information, double fisherError) {
    SlopeCorrection correction = slope.correction();
    return Errors.estimate(
        context.domain(),
        plan,
        maximum,
        information,
        correction.scatter(plan, information),
        correction.isPresent()
            ? offBounds(curvatureAt(maximum), information, maximum)
            : information,
        fisherError);
  }

  private double precisionOf(MeasuredSlope measured) {
    RealMatrix scatter = measured.correction().scatter(plan, fisher);
    return Errors.estimate(context.domain(), plan, plan.centre(), fisher, scatter, fisher, 0)
        .precision();
  }

  /** The Hessian of −ln L near the centre: that of the modes, with what they missed there. */
  private RealMatrix curvatureAt(double[] point) {
    FitProblem problem = context.problem();
    ModeLikelihood modes = peak.likelihood(context);
    Stencil stencil = new Stencil(context.domain(), point, plan.axes());
    RealMatrix gradients =
        Matrices.of(
            stencil.points().stream()
                .map(
                    p ->
                        modes.gradient(problem.coordinates(p), modes.directions(problem.slopes(p))))
                .toArray(double[][]::new));
    double[][] hessian = new double[point.length][];
    Arrays.setAll(hessian, i -> stencil.gradient(gradients.getColumn(i)).toArray());
    return Matrices.symmetric(Matrices.of(hessian))
        .add(Matrices.of(peak.curvature()))
        .subtract(modes.centreCurvature(problem.slopes(plan.centre())))
        .scalarMultiply(0.5);
  }

  /** A parameter on its bound is not at a peak, so the curvature along it says nothing of one. */
  private RealMatrix offBounds(RealMatrix curvature, RealMatrix information, double[] point) {
    RealMatrix kept = curvature.copy();
    for (int i = 0; i < point.length; i++) {
      FreeParameter parameter = context.problem().parameters().free().get(i);
      if (point[i] <= parameter.min() || point[i] >= parameter.max()) {
        kept.setRow(i, information.getRow(i));
        kept.setColumn(i, information.getColumn(i));
      }
    }
    return kept;
  }

  List<String> warnings() {
    return slope.isRefuted() ? List.of(REFUTED) : List.of();
  }

  /** With enough realizations for the plain mean to reach the precision, it serves if need be. */
  private MeasuredSlope better(MeasuredSlope plain, SubsetValues subset) {
    if (subset.deviances().isEmpty()) {
      return plain;
    }
    MeasuredSlope controlled = plain.controlled(Stencil.of(context, plan), subset);
    Simulations asked = context.problem().settings().simulations();
    boolean fallsShort =
        !asked.isFixed()
            && !controlled.isRefuted()
            && plan.realizations() >= asked.count()
            && precisionOf(controlled) > asked.precision();
    return fallsShort ? plain : controlled;
  }

  /** What the count of modes must be multiplied by to give the measured information. */
  private double modeFactor(RealMatrix ofModes) {
    RealMatrix axes = Matrices.of(plan.axes());
    double ratio =
        Matrices.sandwich(axes, ofModes).getTrace() / Matrices.sandwich(axes, fisher).getTrace();
    return ratio > 0 && Double.isFinite(ratio) ? ratio : 1;
  }
}
