package org.skylike.core.posterior;

/**
 * The data's power against the model's in a band of one spectrum. Powers are means of D_ℓ in µK²,
 * without beam or noise.
 *
 * @param channel counted from 0
 * @param spectrum such as TT or EB
 * @param last included
 * @param pull the misfit as a normal deviate
 */
public record BandFit(
    int channel,
    String spectrum,
    int first,
    int last,
    double model,
    double measured,
    double sigma,
    double pull) {}
