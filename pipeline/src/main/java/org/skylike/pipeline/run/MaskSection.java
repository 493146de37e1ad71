package org.skylike.pipeline.run;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.MapRole;

/**
 * The {@code mask} section: a file, a Galactic cut, both or neither.
 *
 * @param threshold the least value that keeps a pixel; null if the file must hold only 0 and 1
 */
public record MaskSection(@Nullable MapFile file, @Nullable Double threshold, double cutDegrees) {
  static MaskSection parse(Setting mask) {
    mask.shortFor("file");
    boolean onlyCut = !mask.isPresent() || mask.keys().equals(List.of("galactic_cut_deg"));
    if (onlyCut) {
      mask.allow("file", "column", "hdu", "ordering", "frame", "threshold", "galactic_cut_deg");
    }
    MapFile file =
        onlyCut ? null : MapFile.parse(mask, MapRole.MASK, "threshold", "galactic_cut_deg");
    Setting cut = mask.get("galactic_cut_deg");
    return new MaskSection(
        file,
        mask.get("threshold").ifPresent(Setting::number),
        cut.isPresent() ? cut.between(0, 90) : 0);
  }
}
