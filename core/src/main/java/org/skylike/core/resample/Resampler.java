package org.skylike.core.resample;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.skylike.core.harmonic.AlmLayout;
import org.skylike.core.harmonic.SkyTransform;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.sphere.PixelSet;

/** Takes a whole sky of I, or of Q and U, through its coefficients to another grid. */
final class Resampler {
  /** Each step of refinement takes about a digit off the error of HEALPix's quadrature. */
  private static final int REFINEMENTS = 2;

  private final int fields;
  private final PixelSet fine;
  private final PixelSet coarse;
  private final AlmLayout layout;
  private final int width;
  private final SkyTransform fromFine;
  private final SkyTransform toCoarse;

  Resampler(int fields, PixelSet fine, PixelSet coarse, int lmax, Lanes lanes) {
    this.fields = fields;
    this.fine = fine;
    this.coarse = coarse;
    layout = new AlmLayout(lmax);
    width = lanes.width();
    fromFine = SkyTransform.of(Collections.nCopies(fields, fine), lmax, lanes);
    toCoarse = SkyTransform.of(Collections.nCopies(fields, coarse), lmax, lanes);
  }

  /** Multiplies the coefficients of each ℓ by the kernel on the way. */
  List<double[]> resample(List<double[]> skies, double[] kernel) {
    List<double[]> alm = analyse(skies);
    for (double[] field : alm) {
      for (int m = 0; m <= layout.lmax(); m++) {
        for (int l = m; l <= layout.lmax(); l++) {
          field[layout.index(l, m) * width] *= kernel[l];
          field[(layout.index(l, m) + 1) * width] *= kernel[l];
        }
      }
    }
    double[] maps = batch(fields * coarse.size());
    toCoarse.synthesize(alm, maps, 0);
    return IntStream.range(0, fields).mapToObj(field -> firstLane(maps, field)).toList();
  }

  /** Coefficients in the first lane, by quadrature of the maps and then of what that misses. */
  private List<double[]> analyse(List<double[]> skies) {
    double area = fine.grid().pixelArea();
    List<double[]> alm = coefficients();
    List<double[]> steps = coefficients();
    double[] rest = batch(fields * fine.size());
    for (int pass = 0; pass <= REFINEMENTS; pass++) {
      if (pass > 0) {
        fromFine.synthesize(alm, rest, 0);
      }
      int at = 0;
      for (double[] sky : skies) {
        for (double value : sky) {
          rest[at] = value - rest[at];
          at += width;
        }
      }
      fromFine.adjoint(rest, 0, steps);
      for (int field = 0; field < fields; field++) {
        double[] sum = alm.get(field);
        double[] step = steps.get(field);
        Arrays.setAll(sum, slot -> sum[slot] + area * step[slot]);
      }
    }
    return alm;
  }

  private double[] firstLane(double[] maps, int field) {
    double[] map = new double[coarse.size()];
    Arrays.setAll(map, pixel -> maps[(field * map.length + pixel) * width]);
    return map;
  }

  private List<double[]> coefficients() {
    return Stream.generate(() -> batch(layout.size())).limit(fields).toList();
  }

  private double[] batch(int size) {
    return new double[Math.multiplyExact(size, width)];
  }
}
