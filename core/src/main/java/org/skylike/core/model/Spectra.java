package org.skylike.core.model;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.skylike.core.BadInputException;

/** Arithmetic on spectra that the models share. */
final class Spectra {
  private Spectra() {}

  /** D_ℓ / C_ℓ. */
  static double dlFactor(int l) {
    return l * (l + 1.0) / (2 * Math.PI);
  }

  /** A template with zeros at ℓ = 0 and 1; refuses spectra that no sky can have. */
  static CmbSpectra checkedTemplate(CmbSpectra template) {
    Optional<String> flaw = template.flaw();
    if (flaw.isPresent()) {
      throw new BadInputException("The template spectrum has " + flaw.get() + ".");
    }
    Map<Spectrum, double[]> spectra = new EnumMap<>(Spectrum.class);
    for (Spectrum spectrum : template.present()) {
      double[] cl = template.get(spectrum);
      Arrays.fill(cl, 0, Math.min(2, cl.length), 0);
      spectra.put(spectrum, cl);
    }
    return new CmbSpectra(spectra);
  }

  /** What A_lens does to a spectrum of scalars. It scales B, and so TB and EB by its root. */
  static double lensingFactor(Spectrum spectrum, double lensing) {
    return switch (spectrum) {
      case TT, EE, TE -> 1;
      case TB, EB -> Math.sqrt(lensing);
      case BB -> lensing;
    };
  }

  /** Indexes by ℓ what starts at ℓ = 2. */
  static double[] fromQuadrupole(double[] values) {
    double[] padded = new double[values.length + 2];
    System.arraycopy(values, 0, padded, 2, values.length);
    return padded;
  }

  /** Refuses values that lie outside their ranges by more than rounding. */
  static void checkRanges(List<ModelParameter> parameters, double[] values) {
    for (int i = 0; i < parameters.size(); i++) {
      ModelParameter parameter = parameters.get(i);
      double slack = 1e-12 * Math.max(Math.abs(parameter.min()), Math.abs(parameter.max()));
      if (!(values[i] >= parameter.min() - slack && values[i] <= parameter.max() + slack)) {
        throw new BadInputException(
            "%s = %s is outside the model's samples, which run from %s to %s."
                .formatted(parameter.name(), values[i], parameter.min(), parameter.max()));
      }
    }
  }
}
