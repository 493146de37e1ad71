package org.skylike.pipeline.load;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.io.ByteSource;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.ModelOptions;
import org.skylike.core.model.ModelParameter;
import org.skylike.core.model.Spectrum;
import org.skylike.core.model.SpectrumModel;
import org.skylike.core.model.SpectrumModelProvider;
import org.skylike.pipeline.run.ModelSection;
import org.skylike.pipeline.run.Setting;
import org.skylike.pipeline.run.SpectrumReference;

/** Builds a model with a user's {@link SpectrumModelProvider}. */
final class ProvidedModel {
  private ProvidedModel() {}

  static SpectrumModel load(ModelSection.Provided section, SpectrumLoader files) {
    SpectrumModelProvider provider = section.provider();
    SpectrumModel model = provider.create(files.lmax(), new Options(section.keys(), files));
    return new Checked(provider.type(), model, files.lmax(), files.fitted());
  }

  private record Options(Setting section, SpectrumLoader files) implements ModelOptions {
    @Override
    public double number(String key, double standard) {
      return section.get(key).isPresent() ? section.get(key).number() : standard;
    }

    @Override
    public String text(String key, String standard) {
      return section.get(key).isPresent() ? section.get(key).text() : standard;
    }

    @Override
    public double[] spectrum(String key) {
      return new SpectrumLoader(files.lmax(), Spectrum.TEMPERATURE, files.inputs())
          .sky(reference(key))
          .get(Spectrum.TT);
    }

    @Override
    public CmbSpectra spectra(String key) {
      return files.sky(reference(key));
    }

    @Override
    public CmbSpectra tensorSpectra(String key) {
      return files.tensor(reference(key));
    }

    @Override
    public Set<Spectrum> fitted() {
      return files.fitted();
    }

    @Override
    public ByteSource file(String key) {
      return files.inputs().source(withFile(section.get(key)).allow("file").get("file").location());
    }

    private @Nullable SpectrumReference reference(String key) {
      return section.get(key).ifPresent(s -> SpectrumReference.parse(withFile(s)));
    }

    private static Setting withFile(Setting value) {
      if (!value.isSection()) {
        throw value.refusal("must name a file, as {file: PATH}.");
      }
      return value;
    }
  }

  /** Holds a user's model to its contract, so that a slip is named and never fitted. */
  private record Checked(String type, SpectrumModel model, int lmax, Set<Spectrum> fitted)
      implements SpectrumModel {
    Checked {
      if (fitted.contains(Spectrum.EE) && !model.isPolarized()) {
        throw withoutPolarization(type);
      }
      Set<String> names = new HashSet<>();
      for (ModelParameter p : model.parameters()) {
        if (!names.add(p.name()) || !(p.min() <= p.standard() && p.standard() <= p.max())) {
          throw new BadInputException(
              "The model %s has the parameter %s twice, or with a standard value outside its range."
                  .formatted(type, p.name()));
        }
      }
    }

    @Override
    public double[] spectrum(double[] values) {
      CmbSpectra temperature = CmbSpectra.temperature(model.spectrum(values.clone()));
      return checked(temperature, values).get(Spectrum.TT);
    }

    @Override
    public CmbSpectra spectra(double[] values) {
      if (!isPolarized()) {
        return CmbSpectra.temperature(spectrum(values));
      }
      CmbSpectra spectra = model.spectra(values.clone());
      if (Collections.disjoint(spectra.present(), Spectrum.POLARIZATION)) {
        throw withoutPolarization(type);
      }
      return checked(spectra.only(fitted), values);
    }

    @Override
    public boolean isPolarized() {
      return fitted.contains(Spectrum.EE);
    }

    private CmbSpectra checked(CmbSpectra spectra, double[] values) {
      if (spectra.lmax() != lmax) {
        throw new BadInputException(
            "The model %s gave %s values; it must give one for each l from 0 to %s."
                .formatted(type, spectra.lmax() + 1, lmax));
      }
      Optional<String> flaw = spectra.flaw();
      if (flaw.isPresent()) {
        throw new BadInputException(
            "The model %s gave %s, for the values %s."
                .formatted(type, flaw.get(), Arrays.toString(values)));
      }
      return spectra;
    }

    private static BadInputException withoutPolarization(String type) {
      return new BadInputException(
          "The model %s has no EE, which Q and U need. Its class must override both `spectra` and `isPolarized` of SpectrumModel."
              .formatted(type));
    }

    @Override
    public List<ModelParameter> parameters() {
      return model.parameters();
    }

    @Override
    public Map<String, Double> derived(double[] values) {
      return model.derived(values);
    }

    @Override
    public double[] relativeError() {
      return model.relativeError();
    }

    @Override
    public double[] relativeError(Spectrum spectrum) {
      return fitted.contains(spectrum) ? model.relativeError(spectrum) : new double[0];
    }

    @Override
    public List<String> warnings() {
      return model.warnings();
    }
  }
}
