package org.skylike.pipeline.load;

import java.util.Set;
import org.skylike.core.BadInputException;
import org.skylike.core.model.BandpowersModel;
import org.skylike.core.model.LcdmModel;
import org.skylike.core.model.SachsWolfeModel;
import org.skylike.core.model.Spectrum;
import org.skylike.core.model.SpectrumModel;
import org.skylike.core.model.TemplateModel;
import org.skylike.pipeline.run.ModelSection;

/** Builds the model that a run names, for the spectra that it fits. */
final class ModelLoader {
  private ModelLoader() {}

  static SpectrumModel load(ModelSection section, int lmax, Set<Spectrum> fitted, Inputs inputs) {
    SpectrumLoader files = new SpectrumLoader(lmax, fitted, inputs);
    if (section instanceof ModelSection.Template template) {
      return new TemplateModel(
          files.sky(template.spectrum()), files.tensor(template.tensor()), template.pivot());
    }
    if (section instanceof ModelSection.SachsWolfe) {
      if (fitted.contains(Spectrum.EE)) {
        throw new BadInputException(
            "The model sachs-wolfe has no EE, which Q and U need. Use the model template, lcdm, table or bandpowers.");
      }
      return new SachsWolfeModel(lmax);
    }
    if (section instanceof ModelSection.Lcdm) {
      return new LcdmModel(lmax, fitted);
    }
    if (section instanceof ModelSection.Table table) {
      return TableIndex.model(table.index(), lmax, fitted, inputs);
    }
    if (section instanceof ModelSection.Bandpowers bands) {
      return bandpowers(bands, files);
    }
    return ProvidedModel.load((ModelSection.Provided) section, files);
  }

  private static BandpowersModel bandpowers(ModelSection.Bandpowers bands, SpectrumLoader files) {
    for (Spectrum spectrum : bands.spectra()) {
      if (!files.fitted().contains(spectrum)) {
        throw new BadInputException(
            "`model.spectra` lists %s, but the map measures only %s. Remove it, or set `map.stokes` to IQU; for `skylike spectrum`, add --polarized."
                .formatted(spectrum, files.fitted()));
      }
    }
    int[] edges = bands.edges().stream().mapToInt(Integer::intValue).toArray();
    return new BandpowersModel(files.sky(bands.spectrum()), edges, bands.spectra());
  }
}
