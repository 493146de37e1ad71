package org.skylike.pipeline.tools;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.BadInputException;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Stokes;
import org.skylike.core.resample.Degrader;
import org.skylike.core.signal.GaussianBeam;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;
import org.skylike.pipeline.load.FieldWindow;

/** Takes a map's I, or its Q and U, to a coarser grid and a Gaussian beam. */
final class Smoothing {
  private final List<Segment> segments;
  private final Healpix coarse;
  private final double fwhmArcmin;
  private final double[] beam;
  private final double[] pixelWindow;
  private final double[] kernel;

  /** {@code oldWindow} is b_ℓ w_ℓ of the map, up to the band limit. */
  Smoothing(List<Segment> segments, double[] oldWindow, Healpix coarse, double fwhmArcmin) {
    this.segments = segments;
    this.coarse = coarse;
    this.fwhmArcmin = fwhmArcmin;
    int lmax = oldWindow.length - 1;
    beam = new GaussianBeam(fwhmArcmin).upTo(stokes(), lmax);
    pixelWindow = FieldWindow.pixelWindow(coarse, stokes(), lmax);
    kernel =
        IntStream.rangeClosed(0, lmax)
            .mapToDouble(l -> l < 2 ? 1 : beam[l] * pixelWindow[l] / oldWindow[l])
            .toArray();
    if (!Arrays.stream(kernel).allMatch(factor -> Math.abs(factor) < 1.01)) {
      throw new BadInputException(
          "The map's own beam is wider than the new one of %s arcmin, and sharpening would blow up its noise. Raise --fwhm."
              .formatted(fwhmArcmin));
    }
  }

  /**
   * The result of a smoothing.
   *
   * @param maps for each vector that was given, its values on the kept pixels, Q before U
   */
  record Result(PixelSet kept, List<double[]> maps) {}

  double[] beam() {
    return beam;
  }

  double[] pixelWindow() {
    return pixelWindow;
  }

  double[] kernel() {
    return kernel;
  }

  /**
   * Smooths some vectors over all the values.
   *
   * @param threshold the share of its beam that must fall on observed sky for a pixel to be kept
   */
  Result apply(List<double[]> vectors, double threshold) {
    int lmax = kernel.length - 1;
    // Smoothing mixes Q with U, so it needs both.
    PixelSet observed =
        new PixelSet(
            segments.get(0).pixels().grid(),
            Arrays.stream(segments.get(0).pixels().indices())
                .filter(
                    pixel ->
                        segments.size() == 1
                            || Arrays.binarySearch(segments.get(1).pixels().indices(), pixel) >= 0)
                .toArray());
    Degrader degrader = new Degrader(observed, coarse, lmax);
    double[] coverage =
        degrader.coverage(
            MathArrays.ebeMultiply(
                new GaussianBeam(fwhmArcmin).upTo(Stokes.I, lmax),
                FieldWindow.pixelWindow(coarse, Stokes.I, lmax)));
    PixelSet kept = PixelSet.where(coarse, pixel -> coverage[pixel] >= threshold);
    List<double[]> maps = new ArrayList<>();
    for (double[] vector : vectors) {
      List<double[]> fine =
          segments.stream().map(segment -> on(observed, segment, vector)).toList();
      List<double[]> skies =
          stokes().isPolarized()
              ? degrader.smoothPolarization(fine.get(0), fine.get(1), kernel)
              : List.of(degrader.smooth(fine.get(0), kernel));
      maps.add(
          skies.stream()
              .flatMapToDouble(
                  sky -> Arrays.stream(kept.indices()).mapToDouble(pixel -> sky[pixel]))
              .toArray());
    }
    return new Result(kept, maps);
  }

  private Stokes stokes() {
    return segments.get(0).stokes();
  }

  private static double[] on(PixelSet pixels, Segment segment, double[] vector) {
    if (pixels.size() == segment.size()) {
      return segment.slice(vector);
    }
    return Arrays.stream(pixels.indices())
        .mapToDouble(
            pixel ->
                vector[segment.first() + Arrays.binarySearch(segment.pixels().indices(), pixel)])
        .toArray();
  }
}
