package org.skylike.pipeline.load;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.Frame;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.layout.Stokes;
import org.skylike.core.resample.AreaMean;
import org.skylike.core.sphere.Healpix;
import org.skylike.pipeline.run.ChannelSection;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.MaskSection;

/** A mask section with its file read: the pixels that it keeps of some Stokes parameters. */
record Mask(MaskSection section, @Nullable LoadedMap loaded) {
  /** A ring at exactly the cut's latitude is kept, whichever way the sine rounds. */
  private static final double ROUNDING = 1e-12;

  /** That of each Stokes parameter of a channel. */
  static Map<Stokes, Mask> read(ChannelSection channel, SkyMaps maps, Inputs inputs) {
    Map<Stokes, Mask> masks = new EnumMap<>(Stokes.class);
    List<Stokes> fitted = channel.stokes().parameters();
    for (MaskSection section : fitted.stream().map(channel::maskOf).distinct().toList()) {
      List<Stokes> served =
          fitted.stream().filter(stokes -> channel.maskOf(stokes).equals(section)).toList();
      Mask mask = read(section, served, maps, inputs);
      served.forEach(stokes -> masks.put(stokes, mask));
    }
    return masks;
  }

  private static Mask read(MaskSection section, List<Stokes> served, SkyMaps maps, Inputs inputs) {
    MapFile file = section.file();
    if (file == null) {
      return new Mask(section, null);
    }
    LoadedMap loaded =
        LoadedMap.read(file, LoadedMap.wanted(file, section.stokes(), served), inputs);
    if (section.resample()) {
      maps.admitFrame(loaded);
    } else {
      maps.admit(loaded);
    }
    Mask mask = new Mask(section, loaded);
    loaded.columns().values().forEach(map -> mask.check(file, map));
    inputs.note(
        loaded.describe()
            + (section.resample() ? ", resampled" : "")
            + (section.threshold() == null ? "" : ", kept from " + section.threshold() + " up"));
    return mask;
  }

  /** The pixels that the file keeps. */
  IntPredicate unmasked(Stokes stokes, Healpix grid) {
    if (loaded == null) {
      return pixel -> true;
    }
    HealpixMap map = loaded.of(stokes);
    if (map.grid().equals(grid)) {
      return pixel -> keeps(map.value(pixel));
    }
    IntToDoubleFunction values = pixel -> Double.isNaN(map.value(pixel)) ? 0 : map.value(pixel);
    return pixel -> keeps(AreaMean.over(grid, pixel, map.grid(), values));
  }

  /** The pixels that the Galactic cut keeps. */
  IntPredicate outsideCut(Healpix grid, SkyMaps maps, Inputs inputs) {
    if (section.cutDegrees() == 0) {
      return pixel -> true;
    }
    String key = "`" + section.key() + ".galactic_cut_deg`";
    if (maps.frame().isEmpty()) {
      inputs.warn(
          "No file states its frame, so "
              + key
              + " takes the map as Galactic. Confirm with `frame: galactic` in `map`.");
    }
    maps.requireFrame(Frame.GALACTIC, key);
    double edge = Math.sin(Math.toRadians(section.cutDegrees())) - ROUNDING;
    return pixel -> Math.abs(grid.cosTheta(grid.ringOf(pixel))) >= edge;
  }

  private void check(MapFile file, HealpixMap map) {
    boolean keepsAny = false;
    for (int pixel = 0; pixel < map.grid().pixelCount(); pixel++) {
      double value = map.value(pixel);
      if (section.threshold() == null && value != 0 && value != 1 && !Double.isNaN(value)) {
        throw file.refusal(
            "the mask holds values other than 0 and 1, such as %s. The likelihood keeps or drops whole pixels: add `threshold: 0.5` to `%s` to keep those from 0.5 up."
                .formatted(value, section.key()));
      }
      keepsAny |= keeps(value);
    }
    if (!keepsAny) {
      throw file.refusal(
          "the mask keeps no pixel in column %s. It must be %s or more where the map is used; if another column is meant, set `column` beside `file`."
              .formatted(map.description().column(), least()));
    }
  }

  private boolean keeps(double value) {
    return value >= least() && value > 0;
  }

  private double least() {
    return Objects.requireNonNullElse(section.threshold(), 1.0);
  }
}
