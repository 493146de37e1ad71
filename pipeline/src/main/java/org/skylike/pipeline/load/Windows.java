package org.skylike.pipeline.load;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.WindowFile;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelWindow;
import org.skylike.pipeline.run.WindowSection;

/** The windows of one run, with their files read. */
public record Windows(
    WindowSection section,
    Healpix grid,
    @Nullable WindowFile beamTable,
    @Nullable WindowFile pixelTable) {
  /** The highest ℓ that the files allow. */
  int lastMultipole() {
    return Math.min(
        beamTable == null ? Integer.MAX_VALUE : beamTable.lastMultipole(),
        pixelTable == null ? Integer.MAX_VALUE : pixelTable.lastMultipole());
  }

  /** Roughly b_ℓ w_ℓ, at any ℓ from 2 up. */
  double estimate(int l) {
    double beam = beamTable != null ? extended(beamTable, l) : gaussianAt(section.fwhmArcmin(), l);
    if (pixelTable != null) {
      return beam * extended(pixelTable, l);
    }
    return section.computePixelWindow() ? beam * squarePixel(grid, l) : beam;
  }

  /** Past its end, a table goes on as the Gaussian through its last value. */
  private static double extended(WindowFile table, int l) {
    int at = Math.min(l, table.lastMultipole());
    double value = Math.min(1, Math.abs(table.values()[at]));
    return Double.isNaN(value) ? 0 : Math.pow(value, l * (l + 1.0) / (at * (at + 1.0)));
  }

  /** b_ℓ w_ℓ for ℓ from 0 to lmax. */
  public double[] product(int lmax) {
    double[] window =
        beamTable != null ? beamTable.upTo(lmax) : gaussian(section.fwhmArcmin(), lmax);
    if (pixelTable != null || section.computePixelWindow()) {
      double[] pixel = pixelTable != null ? pixelTable.upTo(lmax) : PixelWindow.compute(grid, lmax);
      Arrays.setAll(window, l -> window[l] * pixel[l]);
    }
    return window;
  }

  public static Windows read(WindowSection section, Healpix grid, Inputs inputs) {
    WindowFile beam = section.beamFile() == null ? null : read(section.beamFile(), inputs);
    WindowFile pixel = section.pixelFile() == null ? null : read(section.pixelFile(), inputs);
    if (pixel != null && pixel.nside() != 0 && pixel.nside() != grid.nside()) {
      throw pixel
          .source()
          .refusal(
              "this pixel window is for Nside %s, but the map has Nside %s. Use `pixel_window: true` to have it computed."
                  .formatted(pixel.nside(), grid.nside()));
    }
    int probe = 2 * grid.nside();
    if (pixel != null && pixel.lastMultipole() >= probe) {
      // The next Nside up or down changes this ratio by a factor of four.
      double ratio = Math.log(pixel.values()[probe]) / Math.log(squarePixel(grid, probe));
      if (!(ratio > 0.5 && ratio < 2)) {
        inputs.warn(
            pixel.source().name()
                + ": this does not look like the pixel window of Nside "
                + grid.nside()
                + ". Use `pixel_window: true` to have it computed.");
      }
    }
    return new Windows(section, grid, beam, pixel);
  }

  public static double[] gaussian(double fwhmArcmin, int lmax) {
    double[] beam = new double[lmax + 1];
    Arrays.setAll(beam, l -> gaussianAt(fwhmArcmin, l));
    return beam;
  }

  private static double gaussianAt(double fwhmArcmin, int l) {
    double sigma = Math.toRadians(fwhmArcmin / 60) / Math.sqrt(8 * Math.log(2));
    return Math.exp(-0.5 * l * (l + 1.0) * sigma * sigma);
  }

  /** The Gaussian with the second moment of a square of the pixel's area. */
  private static double squarePixel(Healpix grid, int l) {
    return Math.exp(-l * (l + 1.0) * grid.pixelArea() / 24);
  }

  private static WindowFile read(WindowSection.Reference file, Inputs inputs) {
    WindowFile window = WindowFile.read(inputs.source(file.location()), file.request());
    inputs.note(file.key() + ": " + Inputs.fileName(file.location()) + ", " + window.description());
    return window;
  }
}
