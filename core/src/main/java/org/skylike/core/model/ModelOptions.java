package org.skylike.core.model;

import java.util.Set;
import org.skylike.core.io.ByteSource;

/**
 * The {@code model} section of a run file. A value of the wrong kind is refused by name. A file is
 * written {@code key: {file: PATH}}, and its checksum goes into the result.
 */
public interface ModelOptions {
  /** A finite number, or {@code standard} if the key is absent. */
  double number(String key, double standard);

  /** A single value as text, or {@code standard} if the key is absent. */
  String text(String key, String standard);

  /**
   * TT as C_ℓ in µK² for ℓ from 0 to lmax, from a spectrum file; Planck 2018 if the key is absent.
   */
  double[] spectrum(String key);

  /** The same for all the spectra that the run fits, which are TT alone for a temperature map. */
  default CmbSpectra spectra(String key) {
    return CmbSpectra.temperature(spectrum(key));
  }

  /**
   * The same for a file of tensor spectra, which are zero beyond its end; those of r = 1 if the key
   * is absent.
   */
  default CmbSpectra tensorSpectra(String key) {
    return spectra(key);
  }

  /** The spectra that the run fits. A model may leave the others zero. */
  default Set<Spectrum> fitted() {
    return Spectrum.TEMPERATURE;
  }

  /** A file of any format, which must be given. */
  ByteSource file(String key);
}
