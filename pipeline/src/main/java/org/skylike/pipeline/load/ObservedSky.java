package org.skylike.pipeline.load;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.skylike.core.data.Templates;
import org.skylike.core.io.Frame;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.io.TemperatureUnit;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;
import org.skylike.pipeline.files.Locations;
import org.skylike.pipeline.run.ChannelSection;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.NoiseSection;
import org.skylike.pipeline.run.Sections;

/**
 * What the maps of a run come to: the pixels in use and the values on them, before any added noise.
 *
 * @param temperature in µK
 * @param variance of the map's own noise, in µK²
 * @param foregrounds the maps of the template files, as they were read
 */
public record ObservedSky(
    PixelSet pixels,
    Optional<Frame> frame,
    double[] temperature,
    double[] variance,
    List<double[]> foregrounds,
    Templates templates) {
  /** A reason to drop pixels, in the words of the note that counts them. */
  private record Filter(String reason, IntPredicate keeps) {}

  /**
   * Reads the maps. Without {@code withMap} the sky map is left unread, and the temperature zero.
   */
  public static ObservedSky read(Sections run, NoiseSection noise, boolean withMap, Inputs inputs) {
    ChannelSection channel = run.channel();
    SkyMaps maps = new SkyMaps(inputs);
    if (channel.grid() != null) {
      maps.requireGrid(channel.grid(), "`map.nside`");
    }
    IntToDoubleFunction temperature = withMap ? readTemperature(run, maps, inputs) : pixel -> 0;
    if (!withMap && channel.map() != null && channel.map().frame() != null) {
      maps.requireFrame(channel.map().frame(), "`map.frame`");
    }
    IntPredicate unmasked = MaskLoader.readFile(channel.mask(), maps, inputs);
    IntToDoubleFunction variance = NoiseLoader.readVariance(noise, maps, inputs);
    List<HealpixMap> templates = TemplateLoader.readMaps(run.marginalize(), maps, inputs);
    Healpix grid =
        maps.grid()
            .orElseThrow(
                () ->
                    run.refusal(
                        "there is no map file%s, and no mask or noise map to give the grid. Add `nside` to `map`, as with `--set map.nside=64`."
                            .formatted(
                                channel.map() == null ? "" : " at " + channel.map().location())));
    PixelSet pixels =
        select(
            run,
            grid,
            inputs,
            List.of(
                new Filter("masked", unmasked),
                new Filter(
                    "in the Galactic cut",
                    MaskLoader.outsideCut(channel.mask(), grid, maps, inputs)),
                new Filter(
                    "without data in the map",
                    pixel -> Double.isFinite(temperature.applyAsDouble(pixel))),
                new Filter(
                    "with zero or no value in the noise map",
                    pixel -> !Double.isNaN(variance.applyAsDouble(pixel))),
                new Filter("without data in a template", pixel -> allHave(templates, pixel))));
    List<double[]> foregrounds =
        templates.stream()
            .map(map -> Arrays.stream(pixels.indices()).mapToDouble(map::value).toArray())
            .toList();
    return new ObservedSky(
        pixels,
        maps.frame(),
        Arrays.stream(pixels.indices()).mapToDouble(temperature).toArray(),
        Arrays.stream(pixels.indices()).mapToDouble(variance).toArray(),
        foregrounds,
        TemplateLoader.templates(run.marginalize(), pixels, foregrounds));
  }

  public static boolean hasMapFile(ChannelSection channel) {
    return channel.map() != null && Locations.exists(channel.map().location());
  }

  private static IntToDoubleFunction readTemperature(Sections run, SkyMaps maps, Inputs inputs) {
    MapFile file = run.require(run.channel().map(), "map", "{file: sky.fits}");
    LoadedMap loaded = maps.read(file);
    TemperatureUnit unit = loaded.unit(inputs);
    inputs.note(loaded.describe() + ", " + unit);
    return pixel -> loaded.map().value(pixel) * unit.factor();
  }

  private static boolean allHave(List<HealpixMap> maps, int pixel) {
    for (HealpixMap map : maps) {
      if (Double.isNaN(map.value(pixel))) {
        return false;
      }
    }
    return true;
  }

  /** The first filter that drops a pixel counts it, and later ones never see it. */
  private static PixelSet select(Sections run, Healpix grid, Inputs inputs, List<Filter> filters) {
    int[] dropped = new int[filters.size()];
    PixelSet pixels =
        PixelSet.where(
            grid,
            pixel -> {
              for (int i = 0; i < dropped.length; i++) {
                if (!filters.get(i).keeps().test(pixel)) {
                  dropped[i]++;
                  return false;
                }
              }
              return true;
            });
    List<String> counts =
        new ArrayList<>(List.of(pixels.size() + " of " + grid.pixelCount() + " used"));
    for (int i = 0; i < dropped.length; i++) {
      if (dropped[i] > 0) {
        counts.add(dropped[i] + " " + filters.get(i).reason());
      }
    }
    String summary = String.join("; ", counts);
    if (pixels.size() <= run.marginalize().count()) {
      throw run.refusal(
          "too few pixels are left (" + summary + "). Check the mask, the map and the noise.");
    }
    inputs.note("pixels: " + summary);
    return pixels;
  }
}
