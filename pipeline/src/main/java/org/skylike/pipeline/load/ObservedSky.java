package org.skylike.pipeline.load;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.skylike.core.data.Templates;
import org.skylike.core.io.Frame;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Stokes;
import org.skylike.core.sphere.Footprint;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;
import org.skylike.pipeline.files.Locations;
import org.skylike.pipeline.run.ChannelSection;
import org.skylike.pipeline.run.MarginalizeSection;
import org.skylike.pipeline.run.NoiseSection;
import org.skylike.pipeline.run.Sections;
import org.skylike.pipeline.run.StokesChoice;

/**
 * What the files of one channel come to: the values in use, before any noise is added.
 *
 * @param values in µK, with U in the COSMO convention
 * @param foregrounds the maps of the template files, over the values
 */
public record ObservedSky(
    DataLayout layout,
    Optional<Frame> frame,
    double[] values,
    ChannelNoise noise,
    List<double[]> foregrounds,
    Templates templates) {
  /** A reason to drop pixels, in the words of the note that counts them. */
  private record Filter(String reason, IntPredicate keeps) {}

  /** Reads the maps. Without {@code withMap} the sky map is left unread, and the values zero. */
  public static ObservedSky read(
      Sections run, ChannelSection channel, NoiseSection noise, boolean withMap, Inputs inputs) {
    StokesChoice stokes = channel.stokes();
    Masks masks = new Masks(channel);
    // A matrix is compared with all of its map, which is small.
    boolean whole = noise.kind() instanceof NoiseSection.Matrix;
    SkyMaps maps = new SkyMaps(inputs, whole ? Footprint::wholeSky : masks::keptOfAny);
    if (channel.grid() != null) {
      maps.requireGrid(channel.grid(), "`map.nside`");
    }
    PixelValues sky =
        withMap
            ? SkyLoader.sky(
                run.require(channel.map(), channel.key("map"), "{file: sky.fits}"),
                stokes,
                maps,
                inputs)
            : any -> pixel -> 0;
    if (!withMap && channel.map() != null && channel.map().frame() != null) {
      maps.requireFrame(channel.map().frame(), "`map.frame`");
    }
    masks.admit(maps, inputs);
    if (withMap) {
      maps.narrowTo(
          stokes.parameters().stream().map(sky::present).reduce(IntPredicate::or).orElseThrow());
    }
    PixelNoise pixelNoise = PixelNoise.read(noise.kind(), stokes, maps, inputs);
    pixelNoise.compareWith(sky, inputs);
    List<PixelValues> templates =
        run.marginalize().files().stream()
            .map(file -> SkyLoader.template(file, stokes, maps, inputs))
            .toList();
    Healpix grid =
        maps.grid()
            .orElseThrow(
                () ->
                    run.refusal(
                        "there is no map file%s, and no mask or noise map to give the grid. Add `nside` to `map`, as with `--set %s=64`."
                            .formatted(
                                channel.map() == null ? "" : " at " + channel.map().location(),
                                channel.key("map.nside"))));
    Map<Stokes, PixelSet> pixels = new EnumMap<>(Stokes.class);
    for (Stokes one : stokes.parameters()) {
      masks.of(one).checkFrame(maps, inputs);
      List<Filter> filters =
          List.of(
              new Filter("masked", masks.unmasked(one, grid)::contains),
              new Filter("in the Galactic cut", masks.of(one).outsideCut(grid)),
              new Filter("without data in the map", sky.present(one)),
              new Filter("with zero or no value in the noise map", pixelNoise.observed(one)),
              new Filter(
                  "without data in a template",
                  templates.stream()
                      .map(template -> template.present(one))
                      .reduce(pixel -> true, IntPredicate::and)));
      pixels.put(one, select(run, channel, one, grid, inputs, filters));
    }
    DataLayout layout = new DataLayout(List.of(pixels));
    List<double[]> foregrounds = templates.stream().map(template -> template.over(layout)).toList();
    return new ObservedSky(
        layout,
        maps.frame(),
        sky.over(layout),
        new ChannelNoise(noise, layout, pixelNoise.over(layout)),
        foregrounds,
        templates(run.marginalize(), layout, List.of(foregrounds)));
  }

  public static boolean hasMapFile(ChannelSection channel) {
    return channel.map() != null && Locations.exists(channel.map().location());
  }

  /** Each channel has its own amplitude of each mode, and its own maps of the template files. */
  static Templates templates(
      MarginalizeSection section, DataLayout layout, List<List<double[]>> foregrounds) {
    Templates templates = Templates.none();
    if (section.monopole()) {
      templates = templates.withMonopole(layout);
    }
    if (section.dipole()) {
      templates = templates.withDipole(layout);
    }
    int first = 0;
    for (List<double[]> maps : foregrounds) {
      for (int i = 0; i < maps.size(); i++) {
        double[] padded = new double[layout.size()];
        System.arraycopy(maps.get(i), 0, padded, first, maps.get(i).length);
        templates = templates.with(section.files().get(i).location(), padded);
      }
      first += maps.isEmpty() ? 0 : maps.get(0).length;
    }
    return templates;
  }

  /** The first filter that drops a pixel counts it, and later ones never see it. */
  private static PixelSet select(
      Sections run,
      ChannelSection channel,
      Stokes stokes,
      Healpix grid,
      Inputs inputs,
      List<Filter> filters) {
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
    String of = channel.stokes().polarization() ? " of " + stokes : "";
    if (pixels.size()
        <= run.marginalize().count(stokes.isPolarized() ? StokesChoice.QU : StokesChoice.I)) {
      throw run.refusal(
          "too few pixels%s are left (%s). Check the mask, the map and the noise."
              .formatted(of, summary));
    }
    inputs.note("pixels" + of + ": " + summary);
    return pixels;
  }
}
