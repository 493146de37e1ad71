package org.skylike.pipeline.run;

import java.util.ArrayList;
import java.util.List;
import org.skylike.core.io.Limits;
import org.skylike.core.io.MapRole;

/** The {@code marginalize} section: the modes that are projected out. */
public record MarginalizeSection(boolean monopole, boolean dipole, List<MapFile> files) {
  private static final List<String> MODES = List.of("monopole", "dipole");

  static MarginalizeSection parse(Setting marginalize, List<ChannelSection> channels) {
    StokesChoice stokes = channels.get(0).stokes();
    List<Setting> items = marginalize.or(MODES).items();
    if (items.size() > Limits.TEMPLATES) {
      throw marginalize.refusal("has more entries than the limit of " + Limits.TEMPLATES + ".");
    }
    List<String> modes = new ArrayList<>();
    List<MapFile> files = new ArrayList<>();
    for (Setting item : items) {
      if (item.isSection()) {
        for (ChannelSection channel : channels) {
          if (channel.stokes() != stokes) {
            throw item.refusal(
                "is a template for every channel, but %s fits %s and %s fits %s. Give them one `map.stokes`, or remove it."
                    .formatted(channels.get(0).name(), stokes, channel.name(), channel.stokes()));
          }
        }
        // A template's amplitude is free, so its unit does not matter; it may still be given.
        files.add(MapFile.parse(item, MapRole.SKY, stokes, "unit"));
      } else {
        modes.add(item.choice(MODES));
      }
    }
    return new MarginalizeSection(
        modes.contains("monopole"), modes.contains("dipole"), List.copyOf(files));
  }

  /** The number of modes in a map; monopole and dipole belong to I alone. */
  public int count(StokesChoice stokes) {
    return (stokes.temperature() ? (monopole ? 1 : 0) + (dipole ? 3 : 0) : 0) + files.size();
  }
}
