package org.skylike.pipeline.load;

import java.util.List;
import java.util.Set;
import org.skylike.core.BadInputException;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.model.Spectrum;
import org.skylike.pipeline.run.RunFile;
import org.skylike.pipeline.run.Sections;

/** A run's model and parameters without its map, and what there is to say about them. */
public record LoadedModel(ParameterSpace space, List<String> notes, List<String> warnings) {
  /**
   * Needs only {@code model}, {@code params} and {@code lmax}. A full run may leave lmax to its
   * default, and its files are then read.
   *
   * @param polarized whether the model is to give every spectrum, whatever the run's map measures
   */
  public static LoadedModel load(RunFile file, boolean polarized) {
    Sections run = file.sections();
    Inputs inputs = new Inputs();
    Set<Spectrum> fitted = run.spectra();
    int lmax = lmax(run, inputs);
    if (fitted.contains(Spectrum.TT)) {
      return build(run, lmax, polarized ? Spectrum.ALL : fitted, inputs);
    }
    try {
      return build(run, lmax, Spectrum.ALL, inputs);
    } catch (BadInputException withTemperature) {
      // The files of a run on Q and U need not hold TT.
      if (!polarized) {
        throw withTemperature;
      }
      inputs.warn("TT and TE are printed as zero. " + withTemperature.getMessage());
      return build(run, lmax, fitted, inputs);
    }
  }

  private static int lmax(Sections run, Inputs inputs) {
    if (run.lmax() != null
        || run.channels().stream().anyMatch(one -> one.noise() == null || one.windows() == null)) {
      return run.require(run.lmax(), "lmax", "2500");
    }
    int lmax = Setup.read(run, ObservedSky::hasMapFile, Purpose.READ, new Inputs()).lmax();
    inputs.note("lmax: " + lmax + ", chosen from the beam, the pixels and the noise");
    return lmax;
  }

  private static LoadedModel build(Sections run, int lmax, Set<Spectrum> wanted, Inputs inputs) {
    return new LoadedModel(
        Setup.space(run, Bands.read(run, inputs), lmax, wanted, inputs),
        inputs.notes(),
        inputs.warnings());
  }
}
