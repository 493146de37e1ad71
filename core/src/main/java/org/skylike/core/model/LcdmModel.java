package org.skylike.core.model;

import static org.skylike.core.model.Spectrum.BB;
import static org.skylike.core.model.Spectrum.TT;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.model.LcdmFit.Part;

/**
 * The lensed spectra of flat ΛCDM with one neutrino of 0.06 eV, and tensor modes, for lmax up to
 * 3000. They are polynomials, fitted to spectra from CLASS 3.3.4 (Blas, Lesgourgues and Tram 2011).
 * The standard values are Planck's best fit of 2018.
 */
public final class LcdmModel implements SpectrumModel {
  /** The last multipole of the built-in fit. */
  public static final int MAX_LMAX = 3000;

  private static final List<ModelParameter> PARAMETERS =
      Stream.concat(
              LcdmCoordinates.PARAMETERS.stream(),
              Stream.of(ModelParameter.TENSOR_RATIO, ModelParameter.LENSING))
          .toList();
  private static final int LOG_A = 4;
  private static final int RATIO = 6;
  private static final int LENSING = 7;

  private final Set<Spectrum> fitted;
  private final LcdmFit temperature;
  private final @Nullable LcdmFit polarization;
  private final LcdmFit tensor;

  /** The model of a temperature map. */
  public LcdmModel(int lmax) {
    this(lmax, Spectrum.TEMPERATURE);
  }

  /** A model whose {@link #spectra} leaves out those that are not fitted. */
  public LcdmModel(int lmax, Set<Spectrum> fitted) {
    if (lmax > MAX_LMAX) {
      throw new BadInputException(
          ("The lcdm model ends at l = %s, but lmax is %s. Lower lmax, or use the table model with"
                  + " longer spectra.")
              .formatted(MAX_LMAX, lmax));
    }
    this.fitted = Set.copyOf(fitted);
    temperature = LcdmFit.builtIn(Part.TEMPERATURE, lmax);
    polarization = fitted.contains(Spectrum.EE) ? LcdmFit.builtIn(Part.POLARIZATION, lmax) : null;
    tensor = LcdmFit.builtIn(Part.TENSOR, lmax);
  }

  @Override
  public List<ModelParameter> parameters() {
    return PARAMETERS;
  }

  @Override
  public boolean isPolarized() {
    return polarization != null;
  }

  @Override
  public double[] spectrum(double[] values) {
    Spectra.checkRanges(LcdmCoordinates.PARAMETERS, values);
    double[] cl = temperature.decomposed(TT, values);
    if (values[RATIO] != 0) {
      Vectors.addScaled(cl, tensorAmplitude(values), tensor.decomposed(TT, values));
    }
    return Spectra.fromQuadrupole(cl);
  }

  @Override
  public CmbSpectra spectra(double[] values) {
    if (polarization == null) {
      return new CmbSpectra(new EnumMap<>(Map.of(TT, spectrum(values))));
    }
    Spectra.checkRanges(LcdmCoordinates.PARAMETERS, values);
    Map<Spectrum, double[]> parts = polarization.decomposed(fitted, values);
    parts.putAll(temperature.decomposed(fitted, values));
    CmbSpectra scalars = CorrelationForm.compose(parts);
    CmbSpectra tensors =
        values[RATIO] == 0 ? null : CorrelationForm.compose(tensor.decomposed(fitted, values));
    Map<Spectrum, double[]> sum = new EnumMap<>(Spectrum.class);
    for (Spectrum spectrum : scalars.present()) {
      double[] cl = new double[scalars.lmax() + 1];
      Vectors.addScaled(
          cl, Spectra.lensingFactor(spectrum, values[LENSING]), scalars.get(spectrum));
      if (tensors != null) {
        Vectors.addScaled(cl, tensorAmplitude(values), tensors.get(spectrum));
      }
      sum.put(spectrum, cl);
    }
    return new CmbSpectra(sum);
  }

  /** r is a ratio to A_s, and the tensors were fitted at the standard A_s. */
  private static double tensorAmplitude(double[] values) {
    return values[RATIO] * Math.exp(values[LOG_A] - PARAMETERS.get(LOG_A).standard());
  }

  /** Ω_m, with the massive neutrino; Ω_b; and Ω_Λ = 1 − Ω_m. */
  @Override
  public Map<String, Double> derived(double[] values) {
    double hSquared = values[2] * values[2] / 1e4;
    double matter = LcdmCoordinates.matter(values) / hSquared;
    Map<String, Double> derived = new LinkedHashMap<>();
    derived.put("Omega_m", matter);
    derived.put("Omega_b", values[0] / hSquared);
    derived.put("Omega_Lambda", 1 - matter);
    return derived;
  }

  @Override
  public double[] relativeError() {
    return temperature.error(TT);
  }

  /**
   * That of the scalars, except in BB, which tensors can dominate: there, the larger of the two.
   */
  @Override
  public double[] relativeError(Spectrum spectrum) {
    if (spectrum == TT) {
      return relativeError();
    }
    if (polarization == null || !fitted.contains(spectrum)) {
      return new double[0];
    }
    double[] error = polarization.error(spectrum);
    if (spectrum == BB) {
      double[] ofTensors = tensor.error(BB);
      Arrays.setAll(error, l -> Math.max(error[l], ofTensors[l]));
    }
    return error;
  }
}
