package org.skylike.pipeline.run;

import java.util.function.ToDoubleFunction;
import org.skylike.core.layout.Stokes;

/**
 * A noise level for I, and one for each of Q and U. That of a parameter which is not fitted is 0.
 */
public record Levels(double intensity, double polarization) {
  public static final Levels NONE = new Levels(0, 0);

  /** Reads {@code {I: …, P: …}}, or a plain number where only one of the two is fitted. */
  static Levels parse(Setting setting, StokesChoice stokes, ToDoubleFunction<Setting> level) {
    if (setting.isSection()) {
      setting.allow("I", "P");
      return new Levels(
          stokes.temperature() ? level.applyAsDouble(setting.get("I")) : 0,
          stokes.polarization() ? level.applyAsDouble(setting.get("P")) : 0);
    }
    double plain = level.applyAsDouble(setting);
    if (stokes == StokesChoice.IQU) {
      throw setting.refusal(
          "is one number, but with `stokes: IQU` temperature and polarisation each need their own. Write {I: %s, P: ...}; P is the level in each of Q and U, often 1.41 times that of I."
              .formatted(plain));
    }
    return stokes.temperature() ? new Levels(plain, 0) : new Levels(0, plain);
  }

  public double of(Stokes stokes) {
    return stokes.isPolarized() ? polarization : intensity;
  }

  public boolean isZero() {
    return intensity == 0 && polarization == 0;
  }

  @Override
  public String toString() {
    if (intensity > 0 && polarization > 0) {
      return "{I: %s, P: %s}".formatted(intensity, polarization);
    }
    return String.valueOf(Math.max(intensity, polarization));
  }
}
