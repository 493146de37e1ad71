package org.skylike.core.spectral;

import java.util.Optional;

/**
 * One of the maps that are fitted together.
 *
 * @param bandpass empty if its frequency is not known
 */
public record Channel(String name, Optional<Bandpass> bandpass) {}
