package org.skylike.pipeline.load;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.skylike.core.BadInputException;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.Degeneracies;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.fit.SurfaceAxis;
import org.skylike.pipeline.run.ChannelSection;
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
    return load(file, Purpose.READ);
  }

  /** The same, but a run whose work cannot fit the heap is refused before its maps are read. */
  public static LoadedRun load(RunFile file, Purpose purpose) {
    Sections run = file.sections();
    Inputs inputs = new Inputs();
    run.channels().forEach(channel -> mapOf(run, channel));
    Setup setup = Setup.read(run, any -> true, purpose, inputs);
    ParameterSpace space = setup.space();
    List<SurfaceAxis> surface = run.surface().within(space);
    List<Observation> parts = new ArrayList<>();
    for (ChannelStart start : setup.starts(inputs)) {
      parts.add(
          inputs.within(
              start.setup().channel(),
              own -> checkAndAddNoise(run, start, parts.size(), space, own)));
    }
    FitProblem problem = new FitProblem(setup.joined(parts, true), space, run.settings(), surface);
    ModelChecks.againstMap(problem, inputs);
    Degeneracies.of(problem).forEach(inputs::warn);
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

  private static MapFile mapOf(Sections run, ChannelSection channel) {
    return run.require(channel.map(), channel.key("map"), "{file: sky.fits}");
  }

  private static Observation checkAndAddNoise(
      Sections run, ChannelStart start, int index, ParameterSpace space, Inputs inputs) {
    MapFile map = mapOf(run, start.setup().section());
    ObservedSky sky = start.setup().sky();
    // The check comes first, or the added noise would hide a map that is far too faint.
    boolean noiseSuits = Preflight.check(start, map, inputs);
    Levels added = sky.noise().section().added();
    if (!added.isZero()) {
      sky.noise().addTo(sky.values(), run.settings().seed(), index);
      inputs.note(
          "noise.add_rms: %s uK added to the map and the model, from seed %s"
              .formatted(added, run.settings().seed()));
      checkNoiseScale(space, inputs);
    }
    if (sky.layout().isPolarized() && noiseSuits) {
      SignCheck.check(start, map, sky.noise().section(), inputs);
    }
    return start.observation();
  }

  private static void checkNoiseScale(ParameterSpace space, Inputs inputs) {
    if (space.names().contains("noise_scale")
        || space.model().noiseScale(space.modelValues(space.start())) != 1) {
      inputs.warn(
          "noise_scale also multiplies `noise.add_rms` in the model, but the map gets that noise unscaled. So it is not the scale of the map's own noise, and can bias the fit. Remove one of the two.");
    }
  }
}
