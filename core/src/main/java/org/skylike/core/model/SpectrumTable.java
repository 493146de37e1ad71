package org.skylike.core.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.skylike.core.BadInputException;

/**
 * Spectra computed at known parameter values. The arrays are shared, so never modified.
 *
 * @param points by sample, a finite value for each name
 * @param spectra by sample; all hold the same spectra up to the same ℓ, and any TT is positive
 */
public record SpectrumTable(List<String> names, double[][] points, List<CmbSpectra> spectra) {
  public SpectrumTable {
    if (points.length == 0) {
      throw new BadInputException("Too few samples: there are none.");
    }
    if (points.length != spectra.size()) {
      throw new IllegalArgumentException("Each point needs its spectra");
    }
    for (int i = 0; i < points.length; i++) {
      CmbSpectra sample = spectra.get(i);
      if (points[i].length != names.size()
          || !Arrays.stream(points[i]).allMatch(Double::isFinite)
          || sample.lmax() != spectra.get(0).lmax()
          || !sample.present().equals(spectra.get(0).present())) {
        throw new IllegalArgumentException("Sample " + (i + 1) + " is incomplete");
      }
      for (int l = 2; sample.present().contains(Spectrum.TT) && l <= sample.lmax(); l++) {
        if (!(sample.at(Spectrum.TT, l) > 0)) {
          throw new BadInputException(
              "Sample %s has C_l = %s at l = %s, but the TT of a table must be positive."
                  .formatted(i + 1, sample.at(Spectrum.TT, l), l));
        }
      }
      Optional<String> flaw = sample.flaw();
      if (flaw.isPresent()) {
        throw new BadInputException("Sample %s has %s.".formatted(i + 1, flaw.get()));
      }
    }
    names = List.copyOf(names);
    spectra = List.copyOf(spectra);
  }

  /** The spectra that every sample holds. */
  Set<Spectrum> present() {
    return spectra.get(0).present();
  }

  int lmax() {
    return spectra.get(0).lmax();
  }

  /** By sample, the {@link CorrelationForm#decompose smooth form} of a spectrum from ℓ = 2. */
  double[][] decomposed(Spectrum spectrum) {
    return spectra.stream()
        .map(sample -> CorrelationForm.decompose(sample, spectrum))
        .toArray(double[][]::new);
  }

  List<ModelParameter> parameters(Box box, double[] standard) {
    return IntStream.range(0, names.size())
        .mapToObj(
            i -> new ModelParameter(names.get(i), standard[i], box.min()[i], box.max()[i], false))
        .toList();
  }
}
