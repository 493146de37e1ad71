package org.skylike.pipeline.run;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.WindowFile;

/**
 * The {@code beam} and {@code pixel_window} sections.
 *
 * @param fwhmArcmin of a Gaussian beam, if there is no beam file
 * @param computePixelWindow whether the pixel window is computed, if there is no file for it
 */
public record WindowSection(
    @Nullable Reference beamFile,
    double fwhmArcmin,
    @Nullable Reference pixelFile,
    boolean computePixelWindow) {
  private static final double WIDEST_ARCMIN = 180 * 60;

  /** A run file's reference to a file of b_ℓ or w_ℓ. */
  public record Reference(String key, String location, WindowFile.Request request) {
    private static final List<String> KEYS = List.of("file", "column", "hdu", "normalize");

    public static Reference parse(Setting section) {
      section.allow(KEYS);
      return new Reference(
          section.path(),
          section.get("file").location(),
          new WindowFile.Request(
              section.get("column").ifPresent(Setting::text),
              section.get("hdu").ifPresent(Setting::text),
              section.get("normalize").isPresent() && section.get("normalize").flag()));
    }
  }

  static WindowSection parse(Setting beam, Setting pixelWindow) {
    beam.allow("fwhm_arcmin", "file", "column", "hdu", "normalize");
    Setting fwhm = beam.get("fwhm_arcmin");
    if (fwhm.isPresent() ? beam.keys().size() > 1 : !beam.get("file").isPresent()) {
      throw beam.refusal("needs either `fwhm_arcmin` alone (0 for no beam) or a `file`.");
    }
    boolean tabulated = pixelWindow.isSection();
    return new WindowSection(
        fwhm.isPresent() ? null : Reference.parse(beam),
        fwhm.isPresent() ? fwhm.between(0, WIDEST_ARCMIN) : 0,
        tabulated ? Reference.parse(pixelWindow) : null,
        !tabulated && pixelWindow.or(true).flag());
  }
}
