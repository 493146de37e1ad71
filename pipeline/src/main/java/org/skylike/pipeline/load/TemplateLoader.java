package org.skylike.pipeline.load;

import java.util.ArrayList;
import java.util.List;
import org.skylike.core.data.Templates;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.sphere.PixelSet;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.MarginalizeSection;

/** Makes the modes that a run projects out. */
final class TemplateLoader {
  private TemplateLoader() {}

  /** The maps of the template files, in their order. */
  static List<HealpixMap> readMaps(MarginalizeSection section, SkyMaps maps, Inputs inputs) {
    List<HealpixMap> read = new ArrayList<>();
    for (MapFile file : section.files()) {
      LoadedMap loaded = maps.read(file);
      inputs.note(loaded.describe());
      read.add(loaded.map());
    }
    return read;
  }

  static Templates templates(
      MarginalizeSection section, PixelSet pixels, List<double[]> foregrounds) {
    Templates templates = Templates.none();
    if (section.monopole()) {
      templates = templates.withMonopole(DataLayout.temperature(pixels));
    }
    if (section.dipole()) {
      templates = templates.withDipole(DataLayout.temperature(pixels));
    }
    for (int i = 0; i < section.files().size(); i++) {
      templates = templates.with(section.files().get(i).location(), foregrounds.get(i));
    }
    return templates;
  }
}
