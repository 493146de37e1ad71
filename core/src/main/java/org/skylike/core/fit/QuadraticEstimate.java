package org.skylike.core.fit;

import static org.skylike.core.covariance.Realizations.DATA;

import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.linalg.Matrices;

/**
 * One step of Fisher scoring from a round's centre, without any bound and without priors on the
 * bands. Band powers enter the covariance linearly, so for them it is the quadratic estimator: it
 * is unbiased, and may be negative. Other parameters keep their priors, and are marginalised.
 *
 * @param covariance of the point, with the Monte Carlo error of the realizations' mean
 * @param windows how the expected point changes with each of the true covariance's coordinates
 * @param totals of the measured bands, in their order: the signal and the noise, in the band's own
 *     unit, to which its error is proportional (Bond, Jaffe and Knox 2000)
 * @param leakage a bound on what shared solves have done to a band's error, as a fraction
 * @param measured the free bands that the data constrain
 */
public record QuadraticEstimate(
    double[] centre,
    double[] point,
    RealMatrix covariance,
    RealMatrix windows,
    List<FreeBand> measured,
    double[] totals,
    double leakage) {

  /** From a round that calibrated. */
  public static QuadraticEstimate of(
      FitContext context, RoundPlan plan, RoundSolves solves, SlopeCorrection correction) {
    ParameterSpace space = context.problem().parameters();
    List<FreeBand> bands = FreeBand.of(space);
    RealMatrix slopes = context.problem().slopes(plan.centre());
    Responses responses = new Responses(context, plan, solves, slopes);
    RealMatrix fisher = responses.fisher();
    RealMatrix priors = context.domain().priorPrecision();
    bands.forEach(band -> priors.setEntry(band.parameter(), band.parameter(), 0));
    // The plan's axes are as short as the priors make them, which could pass for no information.
    double[][] axes =
        Matrices.whitener(context.domain().floored(fisher.add(priors), plan.centre())).getData();
    RealMatrix inverse = Errors.pseudoInverse(fisher.add(priors), axes);
    boolean[] known = Errors.areConstrained(fisher.add(priors), axes, space.scales(plan.centre()));

    double[] ofDeterminant = correction.appliedTo(slopes.operate(solves.meanPull(plan.maps())));
    double[] means = space.free().stream().mapToDouble(FreeParameter::priorMean).toArray();
    RealVector score =
        new ArrayRealVector(
                MathArrays.ebeSubtract(slopes.operate(solves.pull(DATA, 0)), ofDeterminant))
            .mapDivide(2)
            .add(priors.operate(new ArrayRealVector(MathArrays.ebeSubtract(means, plan.centre()))));

    List<FreeBand> measured = bands.stream().filter(band -> known[band.parameter()]).toList();
    return new QuadraticEstimate(
        plan.centre(),
        MathArrays.ebeAdd(plan.centre(), inverse.operate(score).toArray()),
        inverse.add(Matrices.sandwich(inverse, correction.scatter(plan, fisher))),
        windows(inverse, responses),
        measured,
        totals(fisher, ofDeterminant, measured),
        responses.leakage());
  }

  /**
   * The responses are normalised by their own, unsymmetric, sums. A band's window then gives
   * exactly 1 for that band and 0 for the others, whatever their Monte Carlo noise.
   */
  private static RealMatrix windows(RealMatrix inverse, Responses responses) {
    RealMatrix skew =
        Matrices.product(inverse, responses.byParameter().subtract(responses.fisher()))
            .add(MatrixUtils.createRealIdentityMatrix(inverse.getRowDimension()));
    RealMatrix weights = new LUDecomposition(skew, 0).getSolver().solve(inverse);
    return Matrices.product(weights, responses.byCoordinate());
  }

  /** With the other parameters held: a free foreground or noise scale is noise to a band too. */
  private static double[] totals(RealMatrix fisher, double[] ofDeterminant, List<FreeBand> bands) {
    int[] own = bands.stream().mapToInt(FreeBand::parameter).toArray();
    double[] half = bands.stream().mapToDouble(b -> ofDeterminant[b.parameter()] / 2).toArray();
    return own.length == 0 ? half : Matrices.solve(fisher.getSubMatrix(own, own), half);
  }
}
