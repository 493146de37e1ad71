package org.skylike.pipeline.load;

import java.util.List;
import java.util.Map;
import org.skylike.core.BadInputException;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.pipeline.run.Levels;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.RunFile;
import org.skylike.pipeline.run.Sections;

/**
 * A run with its files read and checked.
 *
 * @param notes what was understood, in a few lines
 * @param checksums the SHA-256 of every input file, by location
 */
public record LoadedRun(
    FitProblem problem, List<String> notes, List<String> warnings, Map<String, String> checksums) {
  /**
   * Reads the files of a run. The same files give the same problem, to the bit.
   *
   * @throws BadInputException if a file is unreadable, ambiguous or at odds with the others
   */
  public static LoadedRun load(RunFile file) {
    Sections run = file.sections();
    Inputs inputs = new Inputs();
    MapFile map = run.require(run.channel().map(), "map", "{file: sky.fits}");
    Setup setup = Setup.read(run, true, inputs);
    ObservedSky sky = setup.sky();
    FitProblem problem =
        new FitProblem(
            setup.observation(true),
            setup.space(),
            run.settings(),
            run.surface().within(setup.space()));
    // The check comes first, or the added noise would hide a map that is far too faint.
    boolean noiseSuits = Preflight.check(problem, setup, map, inputs);
    Levels added = sky.noise().section().added();
    if (!added.isZero()) {
      sky.noise().addTo(sky.values(), run.settings().seed());
      inputs.note(
          "noise.add_rms: %s uK added to the map and the model, from seed %s"
              .formatted(added, run.settings().seed()));
      checkNoiseScale(setup.space(), inputs);
    }
    if (sky.layout().isPolarized() && noiseSuits) {
      SignCheck.check(problem, map, sky.noise().section(), inputs);
    }
    ModelChecks.againstMap(problem, inputs);
    run.settings().solver().warning(problem.observation()).ifPresent(inputs::warn);
    return new LoadedRun(problem, inputs.notes(), inputs.warnings(), inputs.checksums());
  }

  /**
   * The model and its parameters, which need only {@code model}, {@code params} and {@code lmax}. A
   * full run may leave lmax to its default, and its files are then read.
   */
  public static ParameterSpace parameters(RunFile run) {
    return LoadedModel.load(run, false).space();
  }

  private static void checkNoiseScale(ParameterSpace space, Inputs inputs) {
    if (space.names().contains("noise_scale")
        || space.model().noiseScale(space.modelValues(space.start())) != 1) {
      inputs.warn(
          "noise_scale also multiplies `noise.add_rms` in the model, but the map gets that noise unscaled. So it is not the scale of the map's own noise, and can bias the fit. Remove one of the two.");
    }
  }
}
