package org.skylike.core.signal;

import org.skylike.core.model.CmbSpectra;

/**
 * One term of the sky's spectra: between channels a and b it is {@code own[a] * other[b]} times the
 * spectra. The arrays are shared, so never modified.
 *
 * @param component the one that channel a sees in it
 */
record Emission(String component, CmbSpectra spectra, double[] own, double[] other) {}
