package org.skylike.core.sphere;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.ValueSource;

class HealpixTest {
  @ParameterizedTest
  @CsvFileSource(resources = "pixels.csv")
  void pixelsMatchHealpy(int nside, int pixel, int nested, double x, double y, double z) {
    Healpix grid = new Healpix(nside);
    assertEquals(nested, grid.ringToNested(pixel));
    assertEquals(pixel, grid.nestedToRing(nested));
    assertArrayEquals(
        new double[] {x, y, z}, new PixelSet(grid, new int[] {pixel}).directions(), 1e-14);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4, 64})
  void orderingsAreInverses(int nside) {
    Healpix grid = new Healpix(nside);
    for (int pixel = 0; pixel < grid.pixelCount(); pixel++) {
      assertEquals(pixel, grid.nestedToRing(grid.ringToNested(pixel)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 64, Healpix.MAX_NSIDE})
  void ringsTileThePixels(int nside) {
    Healpix grid = new Healpix(nside);
    int next = 0;
    for (int ring = 0; ring < grid.ringCount(); ring++) {
      assertEquals(next, grid.ringStart(ring));
      assertEquals(ring, grid.ringOf(next));
      next += grid.ringLength(ring);
      assertEquals(ring, grid.ringOf(next - 1));
    }
    assertEquals(grid.pixelCount(), next);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, -4, 2 * Healpix.MAX_NSIDE})
  void otherSizesAreRefused(int nside) {
    assertThrows(IllegalArgumentException.class, () -> new Healpix(nside));
  }

  @Test
  void pixelSetsAscendWithinTheGrid() {
    Healpix grid = new Healpix(1);
    assertThrows(IllegalArgumentException.class, () -> new PixelSet(grid, new int[] {3, 3}));
    assertThrows(IllegalArgumentException.class, () -> new PixelSet(grid, new int[] {12}));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 5, 12, 25})
  void aGridWithoutNestedNumbersStillHasAHierarchy(int nside) {
    Healpix grid = new Healpix(nside);
    for (int pixel = 0; pixel < grid.pixelCount(); pixel++) {
      assertEquals(pixel, grid.nestedToRing(grid.ringToNested(pixel)));
    }
  }
}
