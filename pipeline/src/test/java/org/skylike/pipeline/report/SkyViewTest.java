package org.skylike.pipeline.report;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

class SkyViewTest {
  private static final Healpix GRID = new Healpix(64);

  /** Column, row and pixel, from healpy 1.16's MollweideProj.xy2vec and vec2pix. */
  private static final int[][] HEALPY = {
    {340, 184, 25223},
    {179, 112, 12997},
    {625, 152, 20000},
    {196, 297, 43491},
    {185, 147, 18879},
    {463, 197, 27483},
    {623, 271, 39699},
    {603, 193, 26921},
    {588, 118, 14122},
    {325, 283, 41354}
  };

  @Test
  void mollweideAgreesWithHealpy() {
    SkyView view = SkyView.mollweide(GRID);
    for (int[] dot : HEALPY) {
      assertThat(view.pixels()[dot[1] * view.width() + dot[0]], is(dot[2]));
    }
  }

  @Test
  void everyPixelHoldsItsCentre() {
    for (Healpix grid : new Healpix[] {new Healpix(1), new Healpix(2), GRID}) {
      for (int pixel = 0; pixel < grid.pixelCount(); pixel++) {
        int ring = grid.ringOf(pixel);
        double phi = grid.phi(ring, pixel - grid.ringStart(ring));
        assertThat(SkyView.pixelAt(grid, grid.cosTheta(ring), phi), is(pixel));
      }
    }
  }

  @Test
  void aCloseUpShowsAllOfAPatchWithEastOnTheLeft() {
    double[] xyz = PixelSet.fullSky(GRID).directions();
    PixelSet patch = PixelSet.where(GRID, p -> xyz[3 * p] * 0.6 - xyz[3 * p + 2] * 0.8 > 0.99);
    SkyView view = SkyView.closeUp(patch).orElseThrow();
    assertThat(view.latitude(), closeTo(Math.toDegrees(Math.asin(-0.8)), 0.2));
    assertThat(
        Arrays.stream(view.pixels())
            .distinct()
            .filter(pixel -> Arrays.binarySearch(patch.indices(), pixel) >= 0)
            .boxed()
            .toList(),
        containsInAnyOrder(Arrays.stream(patch.indices()).boxed().toArray(Integer[]::new)));
    int topLeft = view.pixels()[0];
    assertThat(xyz[3 * topLeft + 1], greaterThan(0.0));
    assertThat(xyz[3 * topLeft + 2], greaterThan(-0.8));
    PixelSet bothPoles = PixelSet.where(GRID, pixel -> Math.abs(xyz[3 * pixel + 2]) > 0.99);
    assertThat(SkyView.closeUp(bothPoles).isEmpty(), is(true));
  }

  @Test
  void picturesAreHotColdMaskedOrTransparent() throws IOException {
    PixelSet caps = PixelSet.where(GRID, p -> Math.abs(GRID.cosTheta(GRID.ringOf(p))) > 0.5);
    double[] values = Arrays.stream(caps.indices()).mapToDouble(p -> p < 20_000 ? 9 : -2).toArray();
    byte[] png = SkyPng.paint(SkyView.mollweide(GRID), caps, at -> values[at], 2);
    BufferedImage image = ImageIO.read(new ByteArrayInputStream(png));
    int opaque = 0xff000000;
    assertThat(image.getRGB(360, 10), is(opaque | SkyPng.COLOURS[SkyPng.COLOURS.length - 1]));
    assertThat(image.getRGB(360, 350), is(opaque | SkyPng.COLOURS[0]));
    assertThat(image.getRGB(719, 180), is(opaque | SkyPng.MASKED_COLOUR));
    assertThat(image.getRGB(0, 0), is(0));
  }
}
