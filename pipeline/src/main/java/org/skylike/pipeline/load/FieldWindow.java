package org.skylike.pipeline.load;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.skylike.core.io.ByteSource;
import org.skylike.core.io.WindowFile;
import org.skylike.core.layout.Stokes;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelWindow;
import org.skylike.pipeline.run.StokesChoice;
import org.skylike.pipeline.run.WindowSection;

/**
 * The beam and pixel window of T, E or B, with their files read.
 *
 * @param stokes the parameter that stands for the field
 */
public record FieldWindow(
    WindowSection section,
    Healpix grid,
    Stokes stokes,
    @Nullable WindowFile beamTable,
    @Nullable WindowFile pixelTable) {
  /** Those of a map's fields, in their order. */
  public static List<FieldWindow> read(
      WindowSection section, StokesChoice stokes, Healpix grid, Inputs inputs) {
    Map<Stokes, WindowFile> beams = read(section.beamFile(), stokes, inputs);
    Map<Stokes, WindowFile> pixels = read(section.pixelFile(), stokes, inputs);
    pixels.values().forEach(pixel -> checkPixelWindow(pixel, grid, inputs));
    return stokes.parameters().stream()
        .map(one -> new FieldWindow(section, grid, one, beams.get(one), pixels.get(one)))
        .toList();
  }

  /** The pixel window for ℓ from 0 to lmax. */
  public static double[] pixelWindow(Healpix grid, Stokes stokes, int lmax) {
    return stokes.isPolarized()
        ? PixelWindow.polarized(grid, lmax)
        : PixelWindow.compute(grid, lmax);
  }

  /** b_ℓ w_ℓ for ℓ from 0 to lmax. */
  public double[] product(int lmax) {
    double[] beam =
        beamTable != null ? beamTable.upTo(lmax) : section.gaussian().upTo(stokes, lmax);
    if (pixelTable != null) {
      return MathArrays.ebeMultiply(beam, pixelTable.upTo(lmax));
    }
    return section.computePixelWindow()
        ? MathArrays.ebeMultiply(beam, pixelWindow(grid, stokes, lmax))
        : beam;
  }

  /** The highest ℓ that the files allow. */
  int lastMultipole() {
    return Math.min(
        beamTable == null ? Integer.MAX_VALUE : beamTable.lastMultipole(),
        pixelTable == null ? Integer.MAX_VALUE : pixelTable.lastMultipole());
  }

  /** Roughly b_ℓ w_ℓ, at any ℓ from 2 up. */
  double estimate(int l) {
    double beam = beamTable != null ? extended(beamTable, l) : section.gaussian().at(stokes, l);
    if (pixelTable != null) {
      return beam * extended(pixelTable, l);
    }
    return section.computePixelWindow() ? beam * squarePixel(grid, l) : beam;
  }

  private static Map<Stokes, WindowFile> read(
      WindowSection.@Nullable Reference file, StokesChoice stokes, Inputs inputs) {
    Map<Stokes, WindowFile> windows = new EnumMap<>(Stokes.class);
    if (file == null) {
      return windows;
    }
    ByteSource source = inputs.source(file.location());
    if (stokes.polarization()) {
      WindowFile.Polarized all =
          WindowFile.readPolarized(source, file.request(), stokes.temperature());
      windows.putAll(Map.of(Stokes.I, all.t(), Stokes.Q, all.e(), Stokes.U, all.b()));
      windows.keySet().retainAll(stokes.parameters());
    } else {
      windows.put(Stokes.I, WindowFile.read(source, file.request()));
    }
    List<String> parts = new ArrayList<>();
    windows.forEach(
        (one, window) -> {
          parts.add((stokes.polarization() ? one.field() + " from " : "") + window.description());
          window.warnings().forEach(inputs::warn);
        });
    inputs.note(
        file.key() + ": " + Inputs.fileName(file.location()) + ", " + String.join("; ", parts));
    return windows;
  }

  private static void checkPixelWindow(WindowFile pixel, Healpix grid, Inputs inputs) {
    String fix = " Use `pixel_window: true` to have it computed.";
    if (pixel.nside() != 0 && pixel.nside() != grid.nside()) {
      throw pixel
          .source()
          .refusal(
              "this pixel window is for Nside %s, but the map has Nside %s.%s"
                  .formatted(pixel.nside(), grid.nside(), fix));
    }
    int probe = 2 * grid.nside();
    // Polarisation starts from 1 at ℓ = 2, so the coarsest grids tell nothing.
    if (pixel.lastMultipole() >= probe && (probe > 4 || pixel.values()[1] > 0)) {
      // The next Nside up or down changes this ratio by a factor of four.
      double ratio = Math.log(pixel.values()[probe]) / Math.log(squarePixel(grid, probe));
      if (!(ratio > 0.5 && ratio < 2)) {
        inputs.warn(
            "%s: this does not look like the pixel window of Nside %s.%s"
                .formatted(pixel.source().name(), grid.nside(), fix));
      }
    }
  }

  /** Past its end, a table goes on as the Gaussian through its last value. */
  private static double extended(WindowFile table, int l) {
    int at = Math.min(l, table.lastMultipole());
    double value = Math.min(1, Math.abs(table.values()[at]));
    return Double.isNaN(value) ? 0 : Math.pow(value, l * (l + 1.0) / (at * (at + 1.0)));
  }

  /** The Gaussian with the second moment of a square of the pixel's area. */
  private static double squarePixel(Healpix grid, int l) {
    return Math.exp(-l * (l + 1.0) * grid.pixelArea() / 24);
  }
}
