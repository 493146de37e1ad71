package org.skylike.pipeline.run;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.Limits;
import org.skylike.core.io.MapRole;
import org.skylike.core.sphere.Healpix;

/**
 * What describes one map: its {@code map}, {@code mask}, {@code noise}, {@code beam} and {@code
 * pixel_window}. Not every command needs them all.
 *
 * @param grid the grid that the run file gives for the map
 */
public record ChannelSection(
    @Nullable MapFile map,
    @Nullable Healpix grid,
    MaskSection mask,
    @Nullable NoiseSection noise,
    @Nullable WindowSection windows) {
  /** Reads these keys of a section, and leaves its others to the caller. */
  static ChannelSection parse(Setting channel) {
    Setting map = channel.get("map").shortFor("file");
    boolean onlyGrid = map.keys().equals(List.of("nside"));
    return new ChannelSection(
        onlyGrid
            ? null
            : map.ifPresent(s -> MapFile.parse(s, MapRole.SKY, "unit", "nside")),
        map.get("nside").ifPresent(ChannelSection::parseGrid),
        MaskSection.parse(channel.get("mask")),
        channel.get("noise").ifPresent(NoiseSection::parse),
        channel
            .get("beam")
            .ifPresent(beam -> WindowSection.parse(beam, channel.get("pixel_window"))));
  }

  private static Healpix parseGrid(Setting nside) {
    int value = nside.integer(1, Limits.NSIDE);
    if (Integer.bitCount(value) != 1) {
      throw nside.refusal("must be a power of two, not " + value + ".");
    }
    return new Healpix(value);
  }
}
