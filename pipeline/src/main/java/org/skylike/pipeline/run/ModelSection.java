package org.skylike.pipeline.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.io.Limits;
import org.skylike.core.model.Spectrum;
import org.skylike.core.model.SpectrumModelProvider;

/** The {@code model} section: the types of model, and the keys of each. */
public sealed interface ModelSection {
  List<String> TYPES = List.of("template", "sachs-wolfe", "lcdm", "table", "bandpowers");
  double DEFAULT_PIVOT = 100;

  /**
   * Scalar spectra with an amplitude and a tilt, and tensor ones; built in where no file is named.
   */
  record Template(
      @Nullable SpectrumReference spectrum, @Nullable SpectrumReference tensor, double pivot)
      implements ModelSection {}

  record SachsWolfe() implements ModelSection {}

  record Lcdm() implements ModelSection {}

  /** The reading keys of the index apply to every spectrum in it. */
  record Table(SpectrumReference index) implements ModelSection {}

  /** Without {@code spectra}, one factor in each band multiplies them all. */
  record Bandpowers(
      @Nullable SpectrumReference spectrum, List<Integer> edges, List<Spectrum> spectra)
      implements ModelSection {}

  /** A type from a user's provider, which reads its own keys when it builds the model. */
  record Provided(SpectrumModelProvider provider, Setting keys) implements ModelSection {}

  /** Checks the keys and fills in defaults. */
  static ModelSection parse(Setting model) {
    Map<String, SpectrumModelProvider> providers = providers();
    List<String> types = new ArrayList<>(TYPES);
    types.addAll(providers.keySet());
    String type = model.shortFor("type").get("type").choice(types);
    return switch (type) {
      case "template" -> template(model.allow("type", "spectrum", "tensor", "pivot"));
      case "sachs-wolfe" -> {
        model.allow("type");
        yield new SachsWolfe();
      }
      case "lcdm" -> {
        model.allow("type");
        yield new Lcdm();
      }
      case "table" -> new Table(SpectrumReference.parse(model.allow("type", "index").get("index")));
      case "bandpowers" -> bandpowers(model.allow("type", "spectrum", "edges", "spectra"));
      default -> provided(Objects.requireNonNull(providers.get(type)), model);
    };
  }

  private static Template template(Setting model) {
    return new Template(
        model.get("spectrum").ifPresent(SpectrumReference::parse),
        model.get("tensor").ifPresent(SpectrumReference::parse),
        model.get("pivot").or(DEFAULT_PIVOT).positive());
  }

  private static Bandpowers bandpowers(Setting model) {
    return new Bandpowers(
        model.get("spectrum").ifPresent(SpectrumReference::parse),
        model.get("edges").items().stream().map(edge -> edge.integer(2, Limits.LMAX + 1)).toList(),
        SpectrumReference.parseNames(model.get("spectra"), List.of()).stream()
            .map(Spectrum::valueOf)
            .toList());
  }

  private static Provided provided(SpectrumModelProvider provider, Setting section) {
    List<String> keys = new ArrayList<>(List.of("type"));
    keys.addAll(provider.keys());
    // Workers get the resolved run file, so its paths must be absolute by then.
    for (String key : section.allow(keys).keys()) {
      Setting file = section.get(key).get("file");
      if (file.isPresent()) {
        file.location();
      }
    }
    return new Provided(provider, section);
  }

  /** The providers on the class path, by type. */
  private static Map<String, SpectrumModelProvider> providers() {
    Map<String, SpectrumModelProvider> providers = new TreeMap<>();
    try {
      for (SpectrumModelProvider provider : ServiceLoader.load(SpectrumModelProvider.class)) {
        String type = provider.type();
        if (!type.matches("[a-z0-9-]+")
            || TYPES.contains(type)
            || providers.put(type, provider) != null) {
          throw new BadInputException(
              "%s has the type '%s'. It needs a name of its own, in lower-case letters, digits and hyphens."
                  .formatted(provider.getClass().getName(), type));
        }
      }
    } catch (ServiceConfigurationError | LinkageError e) {
      throw new BadInputException("A model on the class path cannot be loaded: " + e, e);
    }
    return providers;
  }
}
