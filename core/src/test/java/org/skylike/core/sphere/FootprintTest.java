package org.skylike.core.sphere;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FootprintTest {
  /** The sky fills part of a page, whole pages exactly, and enough of them for several threads. */
  @ParameterizedTest
  @ValueSource(ints = {1, 32, 100})
  void countsAsAListOfItsPixelsDoes(int nside) {
    Healpix grid = new Healpix(nside);
    IntPredicate kept = pixel -> pixel / 9000 % 3 == 1 || (pixel / 9000 % 3 == 0 && pixel % 7 < 3);
    Footprint footprint = Footprint.wholeSky(grid).where(kept);
    int below = 0;
    for (int pixel = 0; pixel < grid.pixelCount(); pixel++) {
      assertEquals(kept.test(pixel), footprint.contains(pixel));
      assertEquals(below, footprint.countBelow(pixel));
      below += kept.test(pixel) ? 1 : 0;
    }
    assertThat(footprint.size(), is(below));
    assertThat(footprint.countBelow(grid.pixelCount()), is(below));
    assertThat(Footprint.wholeSky(grid).size(), is(grid.pixelCount()));
    assertArrayEquals(
        IntStream.range(0, grid.pixelCount()).filter(kept).toArray(),
        footprint.toPixelSet().indices());
  }

  @Test
  void coverageCountsMirroredRingsAndEqualLengthsOnce() {
    Healpix grid = new Healpix(4);
    // Rings 0 and 14 are mirror images of 4 pixels, 13 has 8, and 5 and 7 have 16 each.
    int[] pixels = IntStream.of(0, 5, 7, 13, 14).map(grid::ringStart).toArray();
    Coverage coverage = new PixelSet(grid, pixels).coverage();
    assertThat(coverage, is(new Coverage(grid, 5, 4, 28, coverage.hash())));
    int[] turned = IntStream.of(pixels).map(pixel -> pixel + 1).toArray();
    assertThat(new PixelSet(grid, turned).coverage(), not(coverage));
  }
}
