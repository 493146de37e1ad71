package org.skylike.pipeline.load;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.skylike.core.BadInputException;
import org.skylike.core.io.ByteSource;
import org.skylike.core.model.ModelOptions;
import org.skylike.core.model.ModelParameter;
import org.skylike.core.model.SpectrumModel;
import org.skylike.core.model.SpectrumModelProvider;
import org.skylike.pipeline.run.ModelSection;
import org.skylike.pipeline.run.Setting;
import org.skylike.pipeline.run.SpectrumReference;

/** Builds a model with a user's {@link SpectrumModelProvider}. */
final class ProvidedModel {
  private ProvidedModel() {}

  static SpectrumModel load(ModelSection.Provided section, int lmax, Inputs inputs) {
    SpectrumModelProvider provider = section.provider();
    SpectrumModel model = provider.create(lmax, new Options(section.keys(), lmax, inputs));
    return new Checked(provider.type(), model, lmax);
  }

  private record Options(Setting section, int lmax, Inputs inputs) implements ModelOptions {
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
      return ModelLoader.spectrum(
          section.get(key).ifPresent(s -> SpectrumReference.parse(withFile(s))), lmax, inputs);
    }

    @Override
    public ByteSource file(String key) {
      return inputs.source(withFile(section.get(key)).allow("file").get("file").location());
    }

    private static Setting withFile(Setting value) {
      if (!value.isSection()) {
        throw value.refusal("must name a file, as {file: PATH}.");
      }
      return value;
    }
  }

  /** Holds a user's model to its contract, so that a slip is named and never fitted. */
  private record Checked(String type, SpectrumModel model, int lmax) implements SpectrumModel {
    Checked {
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
      double[] cl = model.spectrum(values.clone()).clone();
      if (cl.length != lmax + 1) {
        throw new BadInputException(
            "The model %s gave %s values; it must give one for each l from 0 to %s."
                .formatted(type, cl.length, lmax));
      }
      for (int l = 2; l <= lmax; l++) {
        if (!(cl[l] >= 0 && Double.isFinite(cl[l]))) {
          throw new BadInputException(
              "The model %s gave C_l = %s at l = %s for the values %s; it must be finite and not negative."
                  .formatted(type, cl[l], l, Arrays.toString(values)));
        }
      }
      return cl;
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
    public List<String> warnings() {
      return model.warnings();
    }
  }
}
