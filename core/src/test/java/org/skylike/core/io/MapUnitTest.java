package org.skylike.core.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.sphere.Healpix;

class MapUnitTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          mK, thermodynamic | mK
          (K_CMB)^2         | K^2
          1 / K2            | K^-2
          1/(uK_CMB)^2      | uK^-2
          K-2               | K^-2
          mK**-2            | mK^-2
          K_CMB^(-2)        | K^-2
          µK⁻²              | uK^-2
          uK.arcmin         | uK arcmin
          µK·arcmin         | uK arcmin
          uK_CMB-arcmin     | uK arcmin
          arcmin uK         | uK arcmin
          K'                | K arcmin
          1/K               |
          uK/arcmin         |
          uK_RJ arcmin      |
          arcmin            |
          """)
  void spellingsAreReadOrNot(String spelled, String expected) {
    assertEquals(Optional.ofNullable(expected), MapUnit.parse(spelled).map(MapUnit::toString));
  }

  @Test
  void aDepthIsDividedByTheSideOfAPixel() {
    // healpy.nside2resol(8, arcmin=True)
    assertEquals(
        1000 / 439.74226, MapUnit.parse("mK arcmin").orElseThrow().factor(new Healpix(8)), 1e-6);
  }
}
