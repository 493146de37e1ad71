package org.skylike.core.posterior;

/**
 * The true likelihood at one point: χ² with its slope, and the slope of ln|M|.
 *
 * @param determinantSlope empty if no realizations were drawn at the point
 * @param slopeErrors the Monte Carlo error of the latter, along each of the point's axes of 1σ
 */
public record Evaluation(
    double[] at,
    double chiSquared,
    double[] chiSquaredSlope,
    double[] determinantSlope,
    double[] slopeErrors) {}
