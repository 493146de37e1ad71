package org.skylike.pipeline.run;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.WindowFile;
import org.skylike.core.signal.GaussianBeam;

/**
 * The {@code beam} and {@code pixel_window} sections.
 *
 * @param gaussian the beam, if there is no beam file
 * @param computePixelWindow whether the pixel window is computed, if there is no file for it
 */
public record WindowSection(
    @Nullable Reference beamFile,
    GaussianBeam gaussian,
    @Nullable Reference pixelFile,
    boolean computePixelWindow) {
  private static final double WIDEST_ARCMIN = 180 * 60;

  /** A run file's reference to a file of b_ℓ or w_ℓ. */
  public record Reference(String key, String location, WindowFile.Request request) {
    private static final List<String> KEYS =
        List.of("file", "column", "columns", "hdu", "normalize", "squared");

    public static Reference parse(Setting section) {
      List<String> columns = MapFile.parseColumns(section.allow(KEYS));
      if (!columns.isEmpty() && columns.size() != 3) {
        throw section
            .get("columns")
            .refusal("must list three, for T, E and B. One may stand twice.");
      }
      return new Reference(
          section.path(),
          section.get("file").location(),
          new WindowFile.Request(
              section.get("column").ifPresent(Setting::text),
              columns,
              section.get("hdu").ifPresent(Setting::text),
              section.get("normalize").isTrue(),
              section.get("squared").ifPresent(Setting::flag)));
    }
  }

  static WindowSection parse(Setting beam, Setting pixelWindow) {
    beam.allow(Stream.concat(Stream.of("fwhm_arcmin"), Reference.KEYS.stream()).toList());
    Setting fwhm = beam.get("fwhm_arcmin");
    if (fwhm.isPresent() ? beam.keys().size() > 1 : !beam.get("file").isPresent()) {
      throw beam.refusal("needs either `fwhm_arcmin` alone (0 for no beam) or a `file`.");
    }
    boolean tabulated = pixelWindow.isSection();
    return new WindowSection(
        fwhm.isPresent() ? null : Reference.parse(beam),
        new GaussianBeam(fwhm.isPresent() ? fwhm.between(0, WIDEST_ARCMIN) : 0),
        tabulated ? Reference.parse(pixelWindow) : null,
        !tabulated && pixelWindow.or(true).flag());
  }
}
