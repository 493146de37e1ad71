package org.skylike.core.sphere;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Refusals.assertRefused;

import org.junit.jupiter.api.Test;
import org.skylike.core.io.Limits;

class PixelSetTest {
  @Test
  void directionsThatNoArrayCanHoldAreRefused() {
    int sphere = new Healpix(Limits.NSIDE).pixelCount();
    assertRefused(() -> PixelSet.coordinateCount(sphere), "805,306,368 pixels");
    assertEquals(2_100_000_000, PixelSet.coordinateCount(700_000_000));
  }
}
