package org.skylike.core.model;

import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.linalg.Vectors;

/**
 * Given spectra, scaled and tilted:
 *
 * <pre>C_ℓ = amplitude · (ℓ/pivot)^tilt · (scalar, its BB times A_lens) + r · tensor</pre>
 */
public final class TemplateModel implements SpectrumModel {
  private static final List<ModelParameter> PARAMETERS =
      List.of(
          new ModelParameter("amplitude", 1, 0, Double.POSITIVE_INFINITY, false),
          new ModelParameter("tilt", 0, -10, 10, false),
          ModelParameter.TENSOR_RATIO,
          ModelParameter.LENSING);

  private final CmbSpectra scalar;
  private final @Nullable CmbSpectra tensor;
  private final Set<Spectrum> present;
  private final double[] logRatio;

  /** A temperature spectrum, C_ℓ in µK² indexed by ℓ, with amplitude and tilt alone. */
  public TemplateModel(double[] cl, double pivot) {
    this(CmbSpectra.temperature(cl), null, pivot);
  }

  /**
   * Makes the model up to the last multipole of the templates.
   *
   * @param tensor for r = 1; without it there is neither r nor A_lens
   * @param pivot the multipole that the tilt leaves unchanged
   */
  public TemplateModel(CmbSpectra scalar, @Nullable CmbSpectra tensor, double pivot) {
    if (!(pivot > 0 && Double.isFinite(pivot))) {
      throw new BadInputException("The pivot is " + pivot + "; it must be a positive multipole.");
    }
    this.scalar = Spectra.checkedTemplate(scalar);
    this.tensor = tensor == null ? null : Spectra.checkedTemplate(tensor);
    present = EnumSet.copyOf(scalar.present());
    if (tensor != null) {
      present.addAll(tensor.present());
    }
    logRatio = new double[scalar.lmax() + 1];
    for (int l = 2; l < logRatio.length; l++) {
      logRatio[l] = Math.log(l / pivot);
    }
  }

  @Override
  public List<ModelParameter> parameters() {
    return tensor == null ? PARAMETERS.subList(0, 2) : PARAMETERS;
  }

  @Override
  public boolean isPolarized() {
    return scalar.present().contains(Spectrum.EE);
  }

  @Override
  public double[] spectrum(double[] values) {
    return combined(Spectrum.TT, scaling(values), values);
  }

  @Override
  public CmbSpectra spectra(double[] values) {
    double[] scaling = scaling(values);
    Map<Spectrum, double[]> spectra = new EnumMap<>(Spectrum.class);
    present.forEach(spectrum -> spectra.put(spectrum, combined(spectrum, scaling, values)));
    return new CmbSpectra(spectra);
  }

  private double[] scaling(double[] values) {
    double[] scaling = new double[logRatio.length];
    for (int l = 2; l < scaling.length; l++) {
      scaling[l] = values[0] * Math.exp(values[1] * logRatio[l]);
    }
    return scaling;
  }

  private double[] combined(Spectrum spectrum, double[] scaling, double[] values) {
    double lensing = tensor == null ? 1 : Spectra.lensingFactor(spectrum, values[3]);
    double[] cl = scalar.get(spectrum);
    for (int l = 2; l < cl.length; l++) {
      cl[l] *= scaling[l] * lensing;
    }
    if (tensor != null && values[2] != 0) {
      Vectors.addScaled(cl, values[2], tensor.get(spectrum));
    }
    return cl;
  }
}
