package org.skylike.pipeline.run;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.io.Limits;
import org.skylike.core.model.ModelParameter;
import org.skylike.core.signal.SignalModel;

/** The {@code params} section: which parameters are fixed, and the start and bounds of the rest. */
public record ParamsSection(Map<String, Entry> entries) {
  /**
   * One listed parameter. What is null comes from the model.
   *
   * @param value where it is fixed, or where it starts
   * @param priorSigma infinite if there is no prior
   */
  public record Entry(
      Setting place,
      boolean free,
      @Nullable Double value,
      @Nullable Double min,
      @Nullable Double max,
      double priorMean,
      double priorSigma) {
    static Entry parse(Setting place) {
      if (!place.isSection()) {
        return new Entry(place, false, place.number(), null, null, 0, Double.POSITIVE_INFINITY);
      }
      place.allow("start", "min", "max", "prior");
      Setting prior = place.get("prior").allow("mean", "sigma");
      return new Entry(
          place,
          true,
          place.get("start").ifPresent(Setting::number),
          place.get("min").ifPresent(Setting::bound),
          place.get("max").ifPresent(Setting::bound),
          prior.isPresent() ? prior.get("mean").number() : 0,
          prior.isPresent() ? prior.get("sigma").positive() : Double.POSITIVE_INFINITY);
    }

    FreeParameter toFree(ModelParameter parameter) {
      double low = min == null ? parameter.min() : inRange(place.get("min"), min, parameter);
      double high = max == null ? parameter.max() : inRange(place.get("max"), max, parameter);
      if (!(low < high)) {
        throw place.refusal(
            "has min %s, which is not below max %s. To fix it, give a plain number."
                .formatted(low, high));
      }
      double start = value == null ? parameter.standard() : value;
      if (start < low || start > high) {
        throw place.refusal(
            "starts at %s, outside its bounds of %s to %s. Set `start` between them."
                .formatted(start, low, high));
      }
      return new FreeParameter(parameter.name(), start, low, high, priorMean, priorSigma);
    }
  }

  static ParamsSection parse(Setting params) {
    Map<String, Entry> entries = new LinkedHashMap<>();
    for (String name : params.allKeys()) {
      if (!params.get(name).isPresent()) {
        throw params
            .get(name)
            .refusal(
                "has no value. Give a number to fix it or {start: ...} to free it, with a decimal point and a space after each colon.");
      }
      entries.put(name, Entry.parse(params.get(name)));
    }
    return new ParamsSection(Collections.unmodifiableMap(entries));
  }

  /** The free parameters come in the model's order. */
  public ParameterSpace space(SignalModel model) {
    List<String> known = model.parameters().stream().map(ModelParameter::name).toList();
    entries.forEach(
        (name, entry) -> {
          if (!known.contains(name)) {
            throw entry.place().refusal("is not a parameter of this model. " + advice(name, known));
          }
        });
    List<FreeParameter> free = new ArrayList<>();
    Map<String, Double> fixed = new LinkedHashMap<>();
    for (ModelParameter parameter : model.parameters()) {
      Entry entry = entries.get(parameter.name());
      if (entry == null && parameter.freeUnlessListed()) {
        free.add(
            new FreeParameter(
                parameter.name(), parameter.standard(), parameter.min(), parameter.max()));
      } else if (entry == null) {
        fixed.put(parameter.name(), parameter.standard());
      } else if (entry.free()) {
        free.add(entry.toFree(parameter));
      } else {
        fixed.put(
            parameter.name(),
            inRange(entry.place(), Objects.requireNonNull(entry.value()), parameter));
      }
    }
    if (free.size() > Limits.FREE_PARAMETERS) {
      throw new BadInputException(
          "%s parameters are free, and the limit is %s. Fix some in `params`."
              .formatted(free.size(), Limits.FREE_PARAMETERS));
    }
    return new ParameterSpace(model, List.copyOf(free), Collections.unmodifiableMap(fixed));
  }

  private static String advice(String name, List<String> known) {
    return Spelling.advice(name, known)
        + (name.matches("(dust|sync|sources)_.*")
            ? " A foreground has parameters once `foregrounds` lists it."
            : "");
  }

  private static double inRange(Setting place, double value, ModelParameter parameter) {
    if (value < parameter.min() || value > parameter.max()) {
      throw place.refusal(
          "is %s, outside the model's range of %s to %s."
              .formatted(value, parameter.min(), parameter.max()));
    }
    return value;
  }
}
