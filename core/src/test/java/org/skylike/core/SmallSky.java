package org.skylike.core;

import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;

/** A cut sky of some 500 pixels. */
public final class SmallSky {

  private SmallSky() {}

  public static double[] truth() {
    return new double[] {1, 0};
  }

  /** Amplitude and tilt are free; {@code noise} is the least rms in µK. */
  public static FitProblem problem(double noise, FitSettings settings) {
    return TestSky.problem(TestSky.cut(8, noise), settings, TestSky.AMPLITUDE, TestSky.TILT);
  }
}
