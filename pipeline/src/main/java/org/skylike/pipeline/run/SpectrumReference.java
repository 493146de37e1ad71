package org.skylike.pipeline.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.skylike.core.io.SpectrumFile;
import org.skylike.core.io.SpectrumFile.Convention;

/** A run file's reference to a spectrum file. */
public record SpectrumReference(String location, SpectrumFile.Request request) {
  /** The keys that say how a spectrum file is read. */
  static final List<String> READING_KEYS =
      List.of("column", "hdu", "convention", "unit", "first_l");

  public static SpectrumReference parse(Setting section) {
    List<String> known = new ArrayList<>(List.of("file"));
    known.addAll(READING_KEYS);
    section.shortFor("file").allow(known);
    return new SpectrumReference(section.get("file").location(), parseRequest(section));
  }

  /** Reads the {@link #READING_KEYS} of a section. */
  static SpectrumFile.Request parseRequest(Setting section) {
    return new SpectrumFile.Request(
        section.get("column").ifPresent(Setting::text),
        section.get("hdu").ifPresent(Setting::text),
        section
            .get("convention")
            .ifPresent(
                s -> Convention.valueOf(s.choice(List.of("cl", "dl")).toUpperCase(Locale.ROOT))),
        section.get("unit").ifPresent(MapFile::parseUnit),
        section.get("first_l").ifPresent(s -> s.integer(0, 2)));
  }
}
