package org.skylike.core.signal;

import java.util.List;
import java.util.Map;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.model.ModelParameter;
import org.skylike.core.model.SpectrumModel;

/**
 * From parameters to the signal in every field: a theory of the sky, and what lies between it and
 * the map. Immutable.
 */
public final class SignalModel {
  private final SpectrumModel cmb;

  public SignalModel(SpectrumModel cmb) {
    this.cmb = cmb;
  }

  /** The theory, whose parameters come first. */
  public SpectrumModel cmb() {
    return cmb;
  }

  /** The parameters, in the order of every array of {@code values}. */
  public List<ModelParameter> parameters() {
    return cmb.parameters();
  }

  /** The temperature's C_ℓ in µK², without beam. */
  public double[] spectrum(double[] values) {
    return cmb.spectrum(values);
  }

  /** As {@link SpectrumModel#derived}. */
  public Map<String, Double> derived(double[] values) {
    return cmb.derived(values);
  }

  /** S_ℓ in µK². */
  public SpectrumMatrix signal(double[] values, DataLayout layout, Windows windows) {
    return windows.apply((a, b) -> spectrum(values));
  }

  /** The factor on all of the noise. */
  public double noiseScale(double[] values) {
    return 1;
  }
}
