package org.skylike.pipeline.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.skylike.core.io.SpectrumFile;
import org.skylike.core.io.SpectrumFile.Convention;
import org.skylike.core.io.TemperatureUnit;
import org.skylike.core.model.Spectrum;

/** A run file's reference to a spectrum file. */
public record SpectrumReference(String location, SpectrumFile.Request request) {
  /** The keys that say how a spectrum file is read. */
  static final List<String> READING_KEYS =
      List.of("column", "columns", "hdu", "convention", "unit", "first_l");

  public static SpectrumReference parse(Setting section) {
    List<String> known = new ArrayList<>(List.of("file"));
    known.addAll(READING_KEYS);
    section.shortFor("file").allow(known);
    return new SpectrumReference(section.get("file").location(), parseRequest(section));
  }

  /** Reads the {@link #READING_KEYS} of a section. */
  static SpectrumFile.Request parseRequest(Setting section) {
    if (section.get("column").isPresent() && section.get("columns").isPresent()) {
      throw section.refusal("has both `column` and `columns`. Remove `column`.");
    }
    Setting unit = section.get("unit");
    boolean dimensionless = unit.isPresent() && unit.text().equalsIgnoreCase("dimensionless");
    return new SpectrumFile.Request(
        section.get("column").ifPresent(Setting::text),
        parseNames(section.get("columns"), List.of(SpectrumFile.Request.SKIP)),
        section.get("hdu").ifPresent(Setting::text),
        section
            .get("convention")
            .ifPresent(
                s ->
                    Convention.valueOf(
                        s.choice(List.of("cl", "dl", "llcl")).toUpperCase(Locale.ROOT))),
        dimensionless
            ? null
            : unit.ifPresent(s -> s.parsed(TemperatureUnit::parse, "K, mK, uK or dimensionless")),
        dimensionless,
        section.get("first_l").ifPresent(s -> s.integer(0, 2)));
  }

  /** A list, which may be absent, of spectra that each stand once and of some other words. */
  static List<String> parseNames(Setting list, List<String> others) {
    List<String> known =
        Stream.concat(Spectrum.ALL.stream().map(Spectrum::name), others.stream()).toList();
    List<String> names = new ArrayList<>();
    for (Setting item : list.isPresent() ? list.items() : List.<Setting>of()) {
      String name =
          item.parsed(
              text -> known.stream().filter(text::equalsIgnoreCase).findFirst(),
              "one of " + String.join(", ", known));
      if (names.contains(name) && !others.contains(name)) {
        throw list.refusal("lists " + name + " twice.");
      }
      names.add(name);
    }
    return List.copyOf(names);
  }
}
