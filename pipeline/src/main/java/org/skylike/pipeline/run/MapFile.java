package org.skylike.pipeline.run;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.io.Frame;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.io.MapRole;
import org.skylike.core.io.Ordering;
import org.skylike.core.io.TemperatureUnit;

/**
 * A run file's reference to a HEALPix map: the sky, a mask, a noise level or a template.
 *
 * @param key where the run file names it
 * @param unit overrides the header's
 * @param frame overrides the header's
 */
public record MapFile(
    String key,
    String location,
    HealpixMap.Request request,
    @Nullable TemperatureUnit unit,
    @Nullable Frame frame) {
  /** Reads the keys that every map has; {@code otherKeys} are left to the caller. */
  public static MapFile parse(Setting section, MapRole role, String... otherKeys) {
    List<String> known = new ArrayList<>(List.of("file", "column", "hdu", "ordering", "frame"));
    known.addAll(List.of(otherKeys));
    section.shortFor("file").allow(known);
    TemperatureUnit unit = section.get("unit").ifPresent(MapFile::parseUnit);
    if (unit != null && unit.squared() && role != MapRole.VARIANCE) {
      throw section.get("unit").refusal("must be K, mK or uK, not a square.");
    }
    return new MapFile(
        section.path(),
        section.get("file").location(),
        new HealpixMap.Request(
            role,
            section.get("column").ifPresent(Setting::text),
            section.get("hdu").ifPresent(Setting::text),
            section.get("ordering").ifPresent(s -> s.parsed(Ordering::parse, "ring or nested"))),
        unit,
        section
            .get("frame")
            .ifPresent(s -> s.parsed(Frame::parse, "galactic, ecliptic or equatorial")));
  }

  static TemperatureUnit parseUnit(Setting unit) {
    return unit.parsed(TemperatureUnit::parse, "K, mK or uK (thermodynamic)");
  }

  public BadInputException refusal(String problem) {
    return new BadInputException(location + ": " + problem);
  }
}
