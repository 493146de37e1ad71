package org.skylike.pipeline.tools;

import static java.util.stream.Collectors.joining;

import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.skylike.core.BadInputException;
import org.skylike.core.io.ByteSource;
import org.skylike.core.io.SpectrumFile;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.FileSpectra;
import org.skylike.core.model.Spectrum;

/** Says how a spectrum file is read for a map of I, and for a polarised one. */
record SpectrumInspection(ByteSource source, SpectrumFile.Request request, Inspection out) {
  void describe() {
    out.line("kind", "spectrum");
    try {
      temperature();
    } catch (BadInputException withoutTt) {
      try {
        polarization(Spectrum.POLARIZATION);
      } catch (BadInputException withoutEither) {
        throw withoutTt;
      }
      out.line("temperature", "%s", "not usable: " + withoutTt.getMessage());
      return;
    }
    try {
      polarization(Spectrum.ALL);
    } catch (BadInputException e) {
      out.line("polarisation", "%s", "not usable: " + e.getMessage());
    }
  }

  private void temperature() {
    SpectrumFile file = SpectrumFile.read(source, request);
    int usable = file.upTo(usable(file)).length - 1;
    out.line("read as", "%s", file.description());
    double[] cl = file.values();
    for (int l : Inspection.shown(cl)) {
      out.line("l = " + l, "D_l = %.6g uK^2, C_l = %.6g uK^2", dl(cl[l], l), cl[l]);
    }
    out.line("usable", "up to lmax = %d", usable);
    file.warnings().forEach(out::warn);
  }

  private void polarization(Set<Spectrum> wanted) {
    FileSpectra file = FileSpectra.read(source, request, SpectrumFile.Role.SKY, wanted);
    CmbSpectra spectra = file.upTo(usable(file.file()));
    out.line(
        "polarisation", "%s; usable up to lmax = %d", file.file().description(), spectra.lmax());
    for (int l : Inspection.shown(spectra.get(Spectrum.EE))) {
      out.line(
          "l = " + l,
          "D_l in uK^2: %s",
          spectra.present().stream()
              .filter(spectrum -> spectrum != Spectrum.TT)
              .map(s -> String.format(Locale.ROOT, "%s %.6g", s, dl(spectra.at(s, l), l)))
              .collect(joining(", ")));
    }
    file.file().warnings().forEach(out::warn);
  }

  /** A tail of gaps or negative power only limits lmax; the reader says so if it starts early. */
  private static int usable(SpectrumFile file) {
    int last = file.lastMultipole();
    int firstBad =
        IntStream.rangeClosed(2, last)
            .filter(
                l ->
                    file.columns().entrySet().stream()
                        .anyMatch(
                            column ->
                                !Double.isFinite(column.getValue()[l])
                                    || (column.getValue()[l] < 0 && !column.getKey().isCross())))
            .findFirst()
            .orElse(last + 1);
    return Math.max(firstBad - 1, Math.min(10, last));
  }

  private static double dl(double cl, int l) {
    return cl * l * (l + 1) / (2 * Math.PI);
  }
}
