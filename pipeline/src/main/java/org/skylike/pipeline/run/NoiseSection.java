package org.skylike.pipeline.run;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.MapRole;

/**
 * The {@code noise} section. Levels are in µK.
 *
 * @param level the rms of every pixel, or with a hits map that of one observation
 * @param addedRms white noise that is added to the map and to the model
 */
public record NoiseSection(@Nullable MapFile file, double level, double addedRms) {
  private static final List<String> KINDS = List.of("rms", "rms_map", "variance_map", "hits_map");

  static NoiseSection parse(Setting noise) {
    noise.allow("rms", "rms_map", "variance_map", "hits_map", "sigma0", "add_rms");
    List<String> given = noise.keys().stream().filter(KINDS::contains).toList();
    double added = noise.get("add_rms").isPresent() ? noise.get("add_rms").between(0, 1e12) : 0;
    if (given.size() > 1) {
      throw noise.refusal(
          "has both %s and %s. Keep one; `--set noise.%s=null` removes the first."
              .formatted(given.get(0), given.get(1), given.get(0)));
    }
    String kind = given.isEmpty() ? "rms" : given.get(0);
    if (noise.get("sigma0").isPresent() && !kind.equals("hits_map")) {
      throw noise.get("sigma0").refusal("goes with `hits_map` only. Remove it.");
    }
    Setting value = noise.get(kind);
    return switch (kind) {
      case "rms_map" -> new NoiseSection(MapFile.parse(value, MapRole.RMS, "unit"), 0, added);
      case "variance_map" ->
          new NoiseSection(MapFile.parse(value, MapRole.VARIANCE, "unit"), 0, added);
      case "hits_map" ->
          new NoiseSection(
              MapFile.parse(value, MapRole.HITS), noise.get("sigma0").positive(), added);
      default -> {
        double rms = value.isPresent() ? value.between(0, 1e12) : 0;
        if (rms == 0 && added == 0) {
          throw noise.refusal(
              "needs an rms above zero, or rms_map, variance_map or hits_map. For a smoothed map with no noise to speak of, use add_rms.");
        }
        yield new NoiseSection(null, rms, added);
      }
    };
  }
}
