package org.skylike.core.spectral;

import java.util.Locale;

/** A Gaussian, isotropic field beside the CMB. */
public enum Foreground {
  DUST,
  SYNCHROTRON,
  /** Unresolved sources, the same in every channel. */
  SOURCES;

  /** The name in run files and results. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public boolean needsFrequency() {
    return this != SOURCES;
  }
}
