package org.skylike.core.model;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.skylike.core.model.Spectrum.BB;
import static org.skylike.core.model.Spectrum.EE;
import static org.skylike.core.model.Spectrum.TT;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class ModelAccuracyTest {
  private static double[] constant(int length, double value) {
    return DoubleStream.generate(() -> value).limit(length).toArray();
  }

  private record Inexact(double error) implements SpectrumModel {
    @Override
    public List<ModelParameter> parameters() {
      return List.of();
    }

    @Override
    public double[] spectrum(double[] values) {
      return constant(100, 1);
    }

    @Override
    public double[] relativeError(Spectrum spectrum) {
      return constant(100, spectrum.isCross() ? 0 : error);
    }
  }

  @Test
  void uniformErrorIsComparedWithTheErrorOfAnAmplitude() {
    // n modes measure an amplitude to √(2/n), and to twice that if noise equals signal.
    double modes = (100 * 100 - 4) / 2.0;
    double[] cl = constant(100, 4 * Math.PI / 12288 * 25);
    var signal = CmbSpectra.of(Map.of(TT, cl, EE, cl, BB, cl));
    var depth = ModelAccuracy.Depth.of(constant(6144, 25), 12288);
    assertEquals(
        0.01 / (2 * Math.sqrt(2 / modes)),
        ModelAccuracy.largestShift(new Inexact(0.01), signal, Map.of(TT, depth)),
        1e-12);
    assertEquals(
        0.01 / (2 * Math.sqrt(2 / (2 * modes))),
        ModelAccuracy.largestShift(new Inexact(0.01), signal, Map.of(EE, depth, BB, depth)),
        1e-12);
  }

  @Test
  void warnsOnlyWhenTheShiftMatters() {
    assertEquals(Optional.empty(), ModelAccuracy.warning(new Inexact(0.01), 0.1));
    assertThat(
        ModelAccuracy.warning(new Inexact(0.01), 3).orElseThrow(), containsString("3.0 sigma"));
  }
}
