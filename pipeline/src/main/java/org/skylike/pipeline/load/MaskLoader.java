package org.skylike.pipeline.load;

import java.util.function.IntPredicate;
import org.skylike.core.io.Frame;
import org.skylike.core.io.HealpixMap;
import org.skylike.core.sphere.Healpix;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.MaskSection;

/** Finds the pixels that a mask keeps. */
final class MaskLoader {
  /** A ring at exactly the cut's latitude is kept, whichever way the sine rounds. */
  private static final double ROUNDING = 1e-12;

  private MaskLoader() {}

  /** The pixels that the mask file keeps. */
  static IntPredicate readFile(MaskSection mask, SkyMaps maps, Inputs inputs) {
    MapFile file = mask.file();
    Double threshold = mask.threshold();
    if (file == null) {
      return pixel -> true;
    }
    LoadedMap loaded = maps.read(file);
    HealpixMap map = loaded.map();
    double least = threshold == null ? 1 : threshold;
    boolean keepsAny = false;
    for (int pixel = 0; pixel < map.grid().pixelCount(); pixel++) {
      double value = map.value(pixel);
      if (threshold == null && value != 0 && value != 1 && !Double.isNaN(value)) {
        throw loaded.refusal(
            "the mask holds values other than 0 and 1, such as "
                + value
                + ". The likelihood keeps or drops whole pixels: add `threshold: 0.5` to `mask` to keep those from 0.5 up.");
      }
      keepsAny |= keeps(value, least);
    }
    if (!keepsAny) {
      throw loaded.refusal(
          "the mask keeps no pixel. It must be " + least + " or more where the map is used.");
    }
    inputs.note(loaded.describe() + (threshold == null ? "" : ", kept from " + threshold + " up"));
    return pixel -> keeps(map.value(pixel), least);
  }

  private static boolean keeps(double value, double least) {
    return value >= least && value > 0;
  }

  /** The pixels that the Galactic cut keeps. */
  static IntPredicate outsideCut(MaskSection mask, Healpix grid, SkyMaps maps, Inputs inputs) {
    if (mask.cutDegrees() == 0) {
      return pixel -> true;
    }
    if (maps.frame().isEmpty()) {
      inputs.warn(
          "No file states its frame, so `mask.galactic_cut_deg` takes the map as Galactic. Confirm with `frame: galactic` in `map`.");
    }
    maps.requireFrame(Frame.GALACTIC, "`mask.galactic_cut_deg`");
    double edge = Math.sin(Math.toRadians(mask.cutDegrees())) - ROUNDING;
    return pixel -> Math.abs(grid.cosTheta(grid.ringOf(pixel))) >= edge;
  }
}
