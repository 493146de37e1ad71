package org.skylike.pipeline.load;

import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.ByteSource;
import org.skylike.core.io.Component;
import org.skylike.core.io.Frame;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.layout.Stokes;
import org.skylike.core.resample.AreaMean;
import org.skylike.core.sphere.Footprint;
import org.skylike.core.sphere.Healpix;
import org.skylike.pipeline.files.Locations;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.MaskSection;

/** A mask section with its file read: the pixels that it keeps of some Stokes parameters. */
final class Mask {
  /** A ring at exactly the cut's latitude is kept, whichever way the sine rounds. */
  private static final double ROUNDING = 1e-12;

  private final MaskSection section;

  /** Only where it is resampled does it hold the file's values; else the pixels that are kept. */
  private final @Nullable LoadedMap loaded;

  /** The first value that is neither 0 nor 1, or NaN. */
  private double stray = Double.NaN;

  /** Reads the columns of the Stokes parameters that it serves. */
  Mask(MaskSection section, List<Stokes> served) {
    this.section = section;
    MapFile file = section.file();
    loaded = file == null ? null : new LoadedMap(file, read(file, served));
  }

  /** Checks the file, also against the run's others. */
  void admit(SkyMaps maps, Inputs inputs) {
    if (loaded == null) {
      return;
    }
    loaded.recordedIn(inputs);
    if (section.resample()) {
      maps.admitFrame(loaded);
    } else {
      maps.admit(loaded);
    }
    for (HealpixMap map : loaded.columns().values()) {
      check(loaded.file(), map);
    }
    inputs.note(
        loaded.describe()
            + (section.resample() ? ", resampled" : "")
            + (section.threshold() == null ? "" : ", kept from " + section.threshold() + " up"));
  }

  /** Whether it can serve a map on this grid. */
  boolean suits(Healpix grid) {
    return loaded == null || section.resample() || loaded.grid().equals(grid);
  }

  /** The pixels that the file keeps. */
  Footprint unmasked(Stokes stokes, Healpix grid) {
    if (loaded == null) {
      return Footprint.wholeSky(grid);
    }
    HealpixMap map = loaded.of(stokes);
    if (!section.resample()) {
      return map.pixels();
    }
    IntToDoubleFunction values = pixel -> Double.isNaN(map.value(pixel)) ? 0 : map.value(pixel);
    return Footprint.wholeSky(grid)
        .where(
            map.grid().equals(grid)
                ? pixel -> keeps(map.value(pixel))
                : pixel -> keeps(AreaMean.over(grid, pixel, map.grid(), values)));
  }

  boolean hasCut() {
    return section.cutDegrees() != 0;
  }

  /** The pixels that the Galactic cut keeps. */
  IntPredicate outsideCut(Healpix grid) {
    if (!hasCut()) {
      return pixel -> true;
    }
    double edge = Math.sin(Math.toRadians(section.cutDegrees())) - ROUNDING;
    int ring = 0;
    while (ring < grid.ringCount() / 2 && grid.cosTheta(ring) >= edge) {
      ring++;
    }
    int cap = grid.cosTheta(ring) >= edge ? grid.pixelCount() : grid.ringStart(ring);
    return pixel -> pixel < cap || pixel >= grid.pixelCount() - cap;
  }

  /** A cut holds the maps to the Galactic frame. */
  void checkFrame(SkyMaps maps, Inputs inputs) {
    if (!hasCut()) {
      return;
    }
    String key = "`" + section.key() + ".galactic_cut_deg`";
    if (maps.frame().isEmpty()) {
      inputs.warn(
          "No file states its frame, so "
              + key
              + " takes the map as Galactic. Confirm with `frame: galactic` in `map`.");
    }
    maps.requireFrame(Frame.GALACTIC, key);
  }

  private Map<Component, HealpixMap> read(MapFile file, List<Stokes> served) {
    ByteSource source = Locations.source(file.location());
    List<HealpixMap.Wanted> wanted = LoadedMap.wanted(file, section.stokes(), served);
    return section.resample()
        ? HealpixMap.read(source, file.request(), wanted)
        : HealpixMap.select(source, file.request(), wanted, this::notesAndKeeps);
  }

  private void check(MapFile file, HealpixMap map) {
    boolean keepsAny = !section.resample() && map.pixels().size() > 0;
    for (int pixel = 0; section.resample() && pixel < map.grid().pixelCount(); pixel++) {
      keepsAny |= notesAndKeeps(map.value(pixel));
    }
    if (section.threshold() == null && !Double.isNaN(stray)) {
      throw file.refusal(
          "the mask holds values other than 0 and 1, such as %s. The likelihood keeps or drops whole pixels: add `threshold: 0.5` to `%s` to keep those from 0.5 up."
              .formatted(stray, section.key()));
    }
    if (!keepsAny) {
      throw file.refusal(
          "the mask keeps no pixel in column %s. It must be %s or more where the map is used; if another column is meant, set `column` beside `file`."
              .formatted(map.description().column(), least()));
    }
  }

  private boolean notesAndKeeps(double value) {
    if (value != 0 && value != 1 && Double.isNaN(stray)) {
      stray = value;
    }
    return keeps(value);
  }

  private boolean keeps(double value) {
    return value >= least() && value > 0;
  }

  private double least() {
    return section.threshold() == null ? 1.0 : section.threshold();
  }
}
