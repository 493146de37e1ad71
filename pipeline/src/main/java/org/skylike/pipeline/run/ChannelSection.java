package org.skylike.pipeline.run;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.Limits;
import org.skylike.core.io.MapRole;
import org.skylike.core.layout.Stokes;
import org.skylike.core.sphere.Healpix;

/**
 * What describes one map: its {@code map}, masks, {@code noise}, {@code beam} and {@code
 * pixel_window}. Not every command needs them all.
 *
 * @param grid the grid that the run file gives for the map
 * @param polarizationMask replaces the mask for Q and U
 */
public record ChannelSection(
    @Nullable MapFile map,
    @Nullable Healpix grid,
    StokesChoice stokes,
    MaskSection mask,
    @Nullable MaskSection polarizationMask,
    @Nullable NoiseSection noise,
    @Nullable WindowSection windows) {
  /** The keys of {@code map} that say something without a file. */
  private static final List<String> WITHOUT_FILE = List.of("nside", "stokes");

  /** Reads these keys of a section, and leaves its others to the caller. */
  static ChannelSection parse(Setting channel) {
    Setting map = channel.get("map").shortFor("file");
    StokesChoice stokes = StokesChoice.parse(map.get("stokes"));
    boolean hasFile = map.keys().isEmpty() || !WITHOUT_FILE.containsAll(map.keys());
    return new ChannelSection(
        hasFile
            ? map.ifPresent(s -> MapFile.parse(s, MapRole.SKY, stokes, "unit", "nside", "stokes"))
            : null,
        map.get("nside").ifPresent(nside -> new Healpix(nside.integer(1, Limits.NSIDE))),
        stokes,
        MaskSection.parse(channel.get("mask"), stokes),
        channel.get("polarization_mask").ifPresent(s -> MaskSection.parse(s, StokesChoice.QU)),
        channel.get("noise").ifPresent(noise -> NoiseSection.parse(noise, stokes)),
        channel
            .get("beam")
            .ifPresent(beam -> WindowSection.parse(beam, channel.get("pixel_window"))));
  }

  /** The mask that serves a Stokes parameter. */
  public MaskSection maskOf(Stokes parameter) {
    return parameter.isPolarized() && polarizationMask != null ? polarizationMask : mask;
  }
}
