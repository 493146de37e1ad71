package org.skylike.pipeline.load;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.SpectrumFile;
import org.skylike.core.io.SpectrumFile.Role;
import org.skylike.core.model.BuiltInSpectra;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.FileSpectra;
import org.skylike.core.model.Spectrum;
import org.skylike.pipeline.run.SpectrumReference;

/** Reads the spectra that a run fits from the files that it names, up to lmax. */
record SpectrumLoader(int lmax, Set<Spectrum> fitted, Inputs inputs) {
  /** The file's, or Planck's without one. */
  CmbSpectra sky(@Nullable SpectrumReference file) {
    return file == null
        ? BuiltInSpectra.planck2018(lmax, fitted)
        : read(file, Role.SKY, "spectrum");
  }

  /** The file's, or those of r = 1 without one. */
  CmbSpectra tensor(@Nullable SpectrumReference file) {
    return file == null ? BuiltInSpectra.tensor(lmax, fitted) : read(file, Role.TENSOR, "tensor");
  }

  /** N_ℓ. */
  CmbSpectra noise(SpectrumReference file) {
    return read(file, Role.NOISE, "noise.spectrum");
  }

  private CmbSpectra read(SpectrumReference reference, Role role, String label) {
    FileSpectra spectra =
        FileSpectra.read(inputs.source(reference.location()), reference.request(), role, fitted);
    SpectrumFile file = spectra.file();
    inputs.note(label + ": " + Inputs.fileName(reference.location()) + ", " + file.description());
    file.warnings().forEach(inputs::warn);
    return spectra.upTo(lmax);
  }
}
