package org.skylike.pipeline.run;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.MapRole;

/**
 * The {@code mask} or {@code polarization_mask} section: a file, a Galactic cut, both or neither.
 *
 * @param stokes those that it could serve, and that its {@code columns} stand for
 * @param threshold the least value that keeps a pixel; null if the file must hold only 0 and 1
 * @param resample whether the file may have another Nside than the map
 */
public record MaskSection(
    String key,
    StokesChoice stokes,
    @Nullable MapFile file,
    @Nullable Double threshold,
    boolean resample,
    double cutDegrees) {
  private static final String[] OWN_KEYS = {"threshold", "resample", "galactic_cut_deg"};

  static MaskSection parse(Setting mask, StokesChoice stokes) {
    mask.shortFor("file");
    boolean onlyCut = !mask.isPresent() || mask.keys().equals(List.of("galactic_cut_deg"));
    if (onlyCut) {
      mask.allow(Stream.concat(MapFile.KEYS.stream(), Stream.of(OWN_KEYS)).toList());
    }
    MapFile file = onlyCut ? null : MapFile.parse(mask, MapRole.MASK, stokes, OWN_KEYS);
    Setting cut = mask.get("galactic_cut_deg");
    return new MaskSection(
        mask.path(),
        stokes,
        file,
        mask.get("threshold").ifPresent(Setting::number),
        mask.get("resample").isTrue(),
        cut.isPresent() ? cut.between(0, 90) : 0);
  }
}
