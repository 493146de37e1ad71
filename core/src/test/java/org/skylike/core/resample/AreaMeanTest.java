package org.skylike.core.resample;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.sphere.Healpix;

class AreaMeanTest {
  @Test
  void aCoarsePixelIsTheMeanOfItsNestedChildren() {
    Healpix fine = new Healpix(8);
    Healpix coarse = new Healpix(2);
    for (int pixel = 0; pixel < coarse.pixelCount(); pixel++) {
      assertEquals(
          16 * coarse.ringToNested(pixel) + 7.5,
          AreaMean.over(coarse, pixel, fine, fine::ringToNested));
    }
    for (int pixel = 0; pixel < fine.pixelCount(); pixel++) {
      assertEquals(
          fine.ringToNested(pixel) >> 4, AreaMean.over(fine, pixel, coarse, coarse::ringToNested));
    }
  }

  @ParameterizedTest
  @CsvSource({"16, 12", "12, 16", "7, 3"})
  void anyTwoGridsAgreeOnOnesAndOnTheWholeMean(int fromNside, int toNside) {
    Healpix from = new Healpix(fromNside);
    Healpix to = new Healpix(toNside);
    double[] values = new Random(1).doubles(from.pixelCount()).toArray();
    double sum = 0;
    for (int pixel = 0; pixel < to.pixelCount(); pixel++) {
      assertEquals(1, AreaMean.over(to, pixel, from, any -> 1));
      assertEquals(
          to.cosTheta(to.ringOf(pixel)),
          AreaMean.over(to, pixel, from, p -> from.cosTheta(from.ringOf(p))),
          0.5 / Math.min(fromNside, toNside));
      sum += AreaMean.over(to, pixel, from, p -> values[p]);
    }
    assertEquals(Arrays.stream(values).average().orElseThrow(), sum / to.pixelCount(), 1e-13);
  }
}
