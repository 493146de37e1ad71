package org.skylike.core.layout;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.io.Refusals.assertRefused;

import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

class DataLayoutTest {
  @Test
  void valuesAreCountedPastTheRangeOfAnInt() {
    PixelSet sky = PixelSet.fullSky(new Healpix(128));
    Map<Stokes, PixelSet> channel = Map.of(Stokes.I, sky, Stokes.Q, sky, Stokes.U, sky);
    assertEquals(1_073_479_680, new DataLayout(Collections.nCopies(1820, channel)).size());
    assertRefused(() -> new DataLayout(Collections.nCopies(1821, channel)), "1,074,069,504 values");
    // As many as I, Q and U have at Nside 8192.
    assertRefused(() -> new DataLayout(Collections.nCopies(4096, channel)), "2,415,919,104 values");
  }
}
