package org.skylike.core.io;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A beam b_ℓ or a pixel window w_ℓ from a text or FITS file.
 *
 * @param values indexed by ℓ; NaN where the file has none
 * @param nside the grid that the header says a pixel window is for, or 0
 * @param description how the file was understood, in one line
 */
public record WindowFile(
    ByteSource source, double[] values, int nside, String description, List<String> warnings) {
  /**
   * What the user says about the file. What is null or empty comes from the file.
   *
   * @param column a name, or a number from 1; it serves T, E and B alike
   * @param columns one each for T, E and B
   * @param normalize whether to scale the values to 1 at ℓ = 0
   * @param squared whether the file holds the square of the window
   */
  public record Request(
      @Nullable String column,
      List<String> columns,
      @Nullable String hdu,
      boolean normalize,
      @Nullable Boolean squared) {
    public static final Request AS_IS = new Request(null, List.of(), null, false, null);
  }

  /** The windows of the three fields. Where the file has fewer columns, one serves several. */
  public record Polarized(WindowFile t, WindowFile e, WindowFile b) {}

  /** Reads the window of temperature. */
  public static WindowFile read(ByteSource source, Request request) {
    return new WindowReader(source, request).temperature();
  }

  /** Without {@code needsTemperature} a file may lack that column, and E's then stands in. */
  public static Polarized readPolarized(
      ByteSource source, Request request, boolean needsTemperature) {
    return new WindowReader(source, request).polarized(needsTemperature);
  }

  public int lastMultipole() {
    return values.length - 1;
  }

  /** The values for ℓ from 0 to lmax. Gaps from ℓ = 2 up are refused. */
  public double[] upTo(int lmax) {
    double[] window = MultipoleTable.upTo(source, values, lmax);
    for (int l = 2; l <= lmax; l++) {
      if (Math.abs(window[l]) > 2) {
        throw source.refusal(
            "the value at l = "
                + l
                + " is "
                + window[l]
                + ", but a beam stays near or below 1. Is this the right column?");
      }
    }
    return window;
  }
}
