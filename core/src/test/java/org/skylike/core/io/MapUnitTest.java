package org.skylike.core.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.spectral.Bandpass;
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

  /** At 150 GHz astropy has 1.73479012 K_CMB for a K_RJ, and 2509.53091 µK_CMB for a MJy/sr. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          K_RJ            | 1734790.12    | TEMPERATURE
          mK, antenna     | 1734.79012    | TEMPERATURE
          (uK_RJ)^2       | 1.73479012    | VARIANCE
          uK_RJ arcmin    | 1.73479012    | DEPTH
          MJy/sr          | 2509.53091    | TEMPERATURE
          MJY/SR          | 2509.53091    | TEMPERATURE
          kJy sr-1        | 2.50953091    | TEMPERATURE
          Jy / sr         | 2.50953091e-3 | TEMPERATURE
          mJy/sr          | 2.50953091e-6 | TEMPERATURE
          (MJy/sr)^2      | 2509.53091    | VARIANCE
          (MJy/sr)^-2     | 2509.53091    | INVERSE_VARIANCE
          """)
  void aBandConvertsUnitsOfBrightness(String spelled, double microkelvin, MapUnit.Form form) {
    MapUnit unit = MapUnit.parse(spelled, Bandpass.at(150)).orElseThrow();
    assertEquals(microkelvin, unit.microkelvin(), 1e-8 * microkelvin);
    assertEquals(form, unit.form());
    assertTrue(MapUnit.needsFrequency(spelled));
  }

  @Test
  void aBandLeavesOtherUnitsAlone() {
    assertEquals(MapUnit.parse("mK_CMB"), MapUnit.parse("mK_CMB", Bandpass.at(150)));
    assertEquals(Optional.empty(), MapUnit.parse("Jy/beam", Bandpass.at(150)));
  }

  @Test
  void aDepthIsDividedByTheSideOfAPixel() {
    // healpy.nside2resol(8, arcmin=True)
    assertEquals(
        1000 / 439.74226, MapUnit.parse("mK arcmin").orElseThrow().factor(new Healpix(8)), 1e-6);
  }
}
