package org.skylike.core.model;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.skylike.core.io.ByteSource;
import org.skylike.core.io.SpectrumFile;
import org.skylike.core.io.SpectrumName;

/** A spectrum file's columns as the spectra of a sky. */
public record FileSpectra(SpectrumFile file) {
  /** Reads the spectra that a map {@link Spectrum#measuredBy measures}, and looks at no others. */
  public static FileSpectra read(
      ByteSource source,
      SpectrumFile.Request request,
      SpectrumFile.Role role,
      Set<Spectrum> wanted) {
    Set<SpectrumName> names = EnumSet.noneOf(SpectrumName.class);
    wanted.forEach(spectrum -> names.add(SpectrumName.valueOf(spectrum.name())));
    return new FileSpectra(SpectrumFile.read(source, request, role, names));
  }

  /** Refuses gaps, and spectra that no sky can have. */
  public CmbSpectra upTo(int lmax) {
    Map<Spectrum, double[]> columns = new EnumMap<>(Spectrum.class);
    file.allUpTo(lmax).forEach((name, cl) -> columns.put(Spectrum.valueOf(name.name()), cl));
    CmbSpectra spectra = new CmbSpectra(columns);
    Optional<String> flaw = spectra.flaw();
    if (flaw.isPresent()) {
      throw file.source()
          .refusal(
              "it has %s. Are its columns named rightly? It was read as: %s."
                  .formatted(flaw.get(), file.description()));
    }
    return spectra;
  }
}
