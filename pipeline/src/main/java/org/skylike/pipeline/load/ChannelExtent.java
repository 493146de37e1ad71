package org.skylike.pipeline.load;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.Stream;
import org.skylike.core.BadInputException;
import org.skylike.core.io.Component;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.io.HealpixMap.Wanted;
import org.skylike.core.layout.Stokes;
import org.skylike.core.sphere.Footprint;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.subset.FactorEstimate;
import org.skylike.pipeline.files.Locations;
import org.skylike.pipeline.run.ChannelSection;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.NoiseSection;
import org.skylike.pipeline.run.StokesChoice;

/**
 * At most which pixels a channel will use, found without holding any map.
 *
 * @param fileBytes the heap that its files take while they are read
 * @param faults of files that could not be scanned, which are taken to drop no pixel
 */
record ChannelExtent(List<FactorEstimate.Spin> spins, long fileBytes, List<String> faults) {
  /** A file of a channel, and the values in it that let a pixel be used. */
  record Source(MapFile file, List<Wanted> wanted, DoublePredicate usable) {
    /** In the order of loading. */
    static List<Source> of(ChannelSection channel, boolean withMap, List<MapFile> templates) {
      StokesChoice stokes = channel.stokes();
      List<Source> sources = new ArrayList<>();
      if (withMap && channel.map() != null) {
        sources.add(of(channel.map(), stokes, value -> true));
      }
      NoiseSection.Kind kind =
          Objects.requireNonNullElse(channel.noise(), NoiseSection.NONE).kind();
      if (kind instanceof NoiseSection.LevelMap levels) {
        sources.add(of(levels.file(), stokes, value -> value > 0));
      } else if (kind instanceof NoiseSection.Hits hits) {
        sources.add(of(hits.file(), stokes, value -> value > 0));
      } else if (kind instanceof NoiseSection.Blocks blocks) {
        sources.add(
            new Source(blocks.file(), NoiseBlocks.wanted(blocks, stokes), value -> value > 0));
      }
      templates.forEach(file -> sources.add(of(file, stokes, value -> true)));
      return sources;
    }

    private static Source of(MapFile file, StokesChoice stokes, DoublePredicate usable) {
      return new Source(file, LoadedMap.wanted(file, stokes, stokes.parameters()), usable);
    }

    /** If each of its columns has a double at so many pixels. */
    long mostBytes(long pixels) {
      return (long) Double.BYTES * wanted.size() * pixels;
    }
  }

  /** From the grid alone. */
  static ChannelExtent ofWholeSky(ChannelSection channel, List<Source> sources, Healpix grid) {
    return new ChannelExtent(
        spins(channel, stokes -> FactorEstimate.Spin.ofWholeSky(grid, stokes.size())),
        sources.stream().mapToLong(source -> source.mostBytes(grid.pixelCount())).sum(),
        List.of());
  }

  /**
   * From the masks, and with {@code scan} also from where the other files have values.
   *
   * @throws BadInputException if a mask cannot be read
   */
  static ChannelExtent ofMasks(
      ChannelSection channel, List<Source> sources, Healpix grid, boolean scan) {
    Masks masks = new Masks(channel);
    masks.requireGrid(grid);
    Map<Stokes, Footprint> used = new EnumMap<>(Stokes.class);
    channel.stokes().parameters().forEach(stokes -> used.put(stokes, masks.kept(stokes, grid)));
    Footprint read = masks.keptOfAny(grid);
    long bytes = 0;
    List<String> faults = new ArrayList<>();
    for (Source source : sources) {
      Map<Component, HealpixMap> columns = scan ? scan(source, grid, faults) : Map.of();
      if (columns.isEmpty()) {
        bytes += source.mostBytes(read.size());
        continue;
      }
      boolean isMap = source.file().equals(channel.map());
      for (HealpixMap column : columns.values()) {
        // Stretches without a value take no memory, but a scan takes the noise's zeros for such.
        long held = isMap ? Math.min(read.size(), column.pixels().span()) : read.size();
        bytes += column.description().bytes() * held;
      }
      used.replaceAll(
          (stokes, pixels) ->
              pixels.where(
                  Objects.requireNonNull(columns.get(LoadedMap.component(stokes))).pixels()
                      ::contains));
      if (isMap) {
        read = read.where(pixel -> used.values().stream().anyMatch(own -> own.contains(pixel)));
      }
    }
    return new ChannelExtent(
        spins(
            channel,
            stokes ->
                FactorEstimate.Spin.of(
                    stokes.stream().map(one -> Objects.requireNonNull(used.get(one))).toList())),
        bytes,
        faults);
  }

  /** Empty if the file is of no use, which is then among the faults. */
  private static Map<Component, HealpixMap> scan(Source source, Healpix grid, List<String> faults) {
    try {
      MapFile file = source.file();
      Map<Component, HealpixMap> columns =
          HealpixMap.select(
              Locations.source(file.location()), file.request(), source.wanted(), source.usable());
      Healpix own = columns.values().iterator().next().grid();
      if (!own.equals(grid)) {
        throw file.refusal(
            "it has Nside %s, and the estimate is for Nside %s. All maps must have one Nside."
                .formatted(own.nside(), grid.nside()));
      }
      return columns;
    } catch (BadInputException e) {
      faults.add(String.valueOf(e.getMessage()));
      return Map.of();
    }
  }

  private static List<FactorEstimate.Spin> spins(
      ChannelSection channel, Function<List<Stokes>, FactorEstimate.Spin> of) {
    return Stream.of(List.of(Stokes.I), List.of(Stokes.Q, Stokes.U))
        .filter(channel.stokes().parameters()::containsAll)
        .map(of)
        .toList();
  }
}
