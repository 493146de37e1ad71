package org.skylike.pipeline.run;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.io.Frame;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.io.MapRole;
import org.skylike.core.io.MapUnit;
import org.skylike.core.io.Ordering;
import org.skylike.core.io.PolarizationConvention;
import org.skylike.core.spectral.Bandpass;

/**
 * A run file's reference to a file over HEALPix pixels: the sky, a mask, noise or a template.
 *
 * @param key where the run file names it
 * @param columns empty, or one for each thing that is read from it
 * @param unit overrides the header's, as do the frame and the convention
 * @param bandUnit stands for the unit if its size depends on the band, as that of K_RJ does
 * @param thermodynamic whether the unit is spelled as a CMB temperature, as in K_CMB
 */
public record MapFile(
    String key,
    String location,
    HealpixMap.Request request,
    List<String> columns,
    @Nullable MapUnit unit,
    @Nullable String bandUnit,
    boolean thermodynamic,
    @Nullable Frame frame,
    @Nullable PolarizationConvention convention) {
  /** The keys that every such file has. */
  static final List<String> KEYS =
      List.of("file", "column", "columns", "hdu", "ordering", "frame", "polarization_convention");

  /**
   * Reads the {@link #KEYS}, and {@code unit} if it is among the other keys, which are otherwise
   * left to the caller.
   */
  public static MapFile parse(Setting section, MapRole role, String... otherKeys) {
    section.shortFor("file").allow(Stream.concat(KEYS.stream(), Stream.of(otherKeys)).toList());
    Setting unit = section.get("unit");
    boolean ofBand = unit.isPresent() && MapUnit.needsFrequency(unit.text());
    return new MapFile(
        section.path(),
        section.get("file").location(),
        new HealpixMap.Request(
            role,
            section.get("column").ifPresent(Setting::text),
            section.get("hdu").ifPresent(Setting::text),
            section.get("ordering").ifPresent(s -> s.parsed(Ordering::parse, "ring or nested"))),
        parseColumns(section),
        ofBand ? null : unit.ifPresent(s -> parseUnit(s, role)),
        ofBand ? unit.text() : null,
        unit.isPresent() && unit.text().matches("(?i).*(cmb|thermo).*"),
        section
            .get("frame")
            .ifPresent(s -> s.parsed(Frame::parse, "galactic, ecliptic or equatorial")),
        section
            .get("polarization_convention")
            .ifPresent(s -> s.parsed(PolarizationConvention::parse, "cosmo or iau")));
  }

  /** The same, for a file that gives a column to each of some Stokes parameters. */
  public static MapFile parse(
      Setting section, MapRole role, StokesChoice stokes, String... otherKeys) {
    MapFile file = parse(section, role, otherKeys);
    int count = stokes.parameters().size();
    if (!file.columns.isEmpty() && file.columns.size() != count) {
      throw section
          .get("columns")
          .refusal(
              "lists %s, but needs one for each of %s. Is `map.stokes` right?"
                  .formatted(file.columns.size(), stokes.parameters()));
    }
    if (role == MapRole.SKY
        && count > 1
        && (file.request.column() != null
            || file.columns.stream().distinct().count() < file.columns.size())) {
      throw section.refusal(
          "gives one column to several of %s. Set `columns` to a list with a different one for each, and no `column`."
              .formatted(stokes.parameters()));
    }
    return file;
  }

  /** The list under {@code columns}, which may be absent. */
  static List<String> parseColumns(Setting section) {
    if (!section.get("columns").isPresent()) {
      return List.of();
    }
    if (section.get("column").isPresent()) {
      throw section.refusal("has both `column` and `columns`. Remove one.");
    }
    return section.get("columns").items().stream().map(Setting::text).toList();
  }

  private static MapUnit parseUnit(Setting setting, MapRole role) {
    MapUnit unit =
        setting.parsed(
            MapUnit::parse, "K, mK or uK (thermodynamic), or with a frequency K_RJ or MJy/sr");
    boolean fits =
        switch (unit.form()) {
          case TEMPERATURE -> true;
          case DEPTH -> role == MapRole.RMS;
          case VARIANCE, INVERSE_VARIANCE -> role == MapRole.VARIANCE;
        };
    if (!fits) {
      throw setting.refusal("must be K, mK or uK, not the unit of " + unit.form().quantity() + ".");
    }
    return unit;
  }

  /** The unit that the run file gives, in a map's band. */
  public Optional<MapUnit> unitIn(Optional<Bandpass> band) {
    if (bandUnit == null) {
      return Optional.ofNullable(unit);
    }
    Optional<MapUnit> converted = band.flatMap(known -> MapUnit.parse(bandUnit, known));
    if (converted.isEmpty()) {
      throw refusal(
          "`%s.unit` is %s, which only a frequency turns into thermodynamic (CMB) temperature. Give the map's `frequency_ghz` or `bandpass`."
              .formatted(key, bandUnit));
    }
    return converted;
  }

  public BadInputException refusal(String problem) {
    return new BadInputException(location + ": " + problem);
  }
}
