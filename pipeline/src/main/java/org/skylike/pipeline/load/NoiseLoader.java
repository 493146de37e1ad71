package org.skylike.pipeline.load;

import java.util.function.IntToDoubleFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.io.MapRole;
import org.skylike.core.io.TemperatureUnit;
import org.skylike.core.random.RandomStreams;
import org.skylike.core.sphere.PixelSet;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.NoiseSection;

/** Finds the noise of each pixel. */
final class NoiseLoader {
  private NoiseLoader() {}

  /**
   * The map's own noise variance in µK² by RING pixel, or NaN where the pixel was not observed. Ask
   * only about pixels that are in use: a negative value is refused.
   */
  static IntToDoubleFunction readVariance(NoiseSection noise, SkyMaps maps, Inputs inputs) {
    MapFile file = noise.file();
    double level = noise.level();
    if (file == null) {
      return pixel -> level * level;
    }
    LoadedMap source = maps.read(file);
    HealpixMap map = source.map();
    MapRole role = file.request().role();
    TemperatureUnit unit = role == MapRole.HITS ? TemperatureUnit.MICROKELVIN : source.unit(inputs);
    inputs.note(
        source.describe() + (role == MapRole.HITS ? ", sigma0 " + level + " uK" : ", " + unit));
    return pixel -> {
      double value = map.value(pixel) * unit.factor();
      if (value < 0) {
        throw source.refusal(
            "column %s is negative (%s) at RING pixel %s, which is in use. Is this the right column for `%s`? If so, mask such pixels."
                .formatted(
                    map.description().column(),
                    Inputs.rounded(map.value(pixel)),
                    pixel,
                    file.key()));
      }
      double variance =
          switch (role) {
            case HITS -> level * level / value;
            case RMS -> value * value;
            default -> value;
          };
      return variance > 0 && Double.isFinite(variance) ? variance : Double.NaN;
    };
  }

  /** Adds noise in µK that is a pure function of the seed and the RING pixel, whatever the mask. */
  static void addNoise(NoiseSection noise, long seed, PixelSet pixels, double[] temperature) {
    for (int i = 0; i < temperature.length; i++) {
      UniformRandomProvider stream = RandomStreams.of(seed, "added noise", pixels.indices()[i], 0);
      temperature[i] += noise.addedRms() * ZigguratSampler.NormalizedGaussian.of(stream).sample();
    }
  }
}
