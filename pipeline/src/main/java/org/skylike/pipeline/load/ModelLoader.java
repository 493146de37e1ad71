package org.skylike.pipeline.load;

import org.jspecify.annotations.Nullable;
import org.skylike.core.io.SpectrumFile;
import org.skylike.core.model.BandpowersModel;
import org.skylike.core.model.BuiltInSpectra;
import org.skylike.core.model.LcdmModel;
import org.skylike.core.model.SachsWolfeModel;
import org.skylike.core.model.SpectrumModel;
import org.skylike.core.model.TemplateModel;
import org.skylike.pipeline.run.ModelSection;
import org.skylike.pipeline.run.SpectrumReference;

/** Builds the model that a run names, reading its files. */
final class ModelLoader {
  private ModelLoader() {}

  static SpectrumModel load(ModelSection section, int lmax, Inputs inputs) {
    if (section instanceof ModelSection.Template template) {
      return new TemplateModel(spectrum(template.spectrum(), lmax, inputs), template.pivot());
    }
    if (section instanceof ModelSection.SachsWolfe) {
      return new SachsWolfeModel(lmax);
    }
    if (section instanceof ModelSection.Lcdm) {
      return new LcdmModel(lmax);
    }
    if (section instanceof ModelSection.Table table) {
      return TableIndex.model(table.index(), lmax, inputs);
    }
    if (section instanceof ModelSection.Bandpowers bands) {
      int[] edges = bands.edges().stream().mapToInt(Integer::intValue).toArray();
      return new BandpowersModel(spectrum(bands.spectrum(), lmax, inputs), edges);
    }
    return ProvidedModel.load((ModelSection.Provided) section, lmax, inputs);
  }

  /** C_ℓ in µK² for ℓ from 0 to lmax: the file's, or Planck's without one. */
  static double[] spectrum(@Nullable SpectrumReference reference, int lmax, Inputs inputs) {
    if (reference == null) {
      return BuiltInSpectra.planck2018(lmax);
    }
    SpectrumFile file = SpectrumFile.read(inputs.source(reference.location()), reference.request());
    inputs.note("spectrum: " + Inputs.fileName(reference.location()) + ", " + file.description());
    file.warnings().forEach(inputs::warn);
    return file.upTo(lmax);
  }
}
