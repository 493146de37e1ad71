package org.skylike.core.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;

/**
 * Interpolates between spectra computed at known parameter values: by splines on a complete grid,
 * and by a least-squares polynomial otherwise. It refuses to extrapolate.
 *
 * <p>A parameter's range is that of the samples, and its standard value is the first sample's.
 */
public final class TableModel implements SpectrumModel {
  private final List<ModelParameter> parameters;

  /** The parameters that are not the same in every sample. */
  private final int[] varying;

  private final Map<Spectrum, Interpolant> interpolants = new EnumMap<>(Spectrum.class);
  private final int lmax;
  private final @Nullable Coverage coverage;
  private final List<String> warnings = new ArrayList<>();

  /** Fits the interpolant and cross-validates it. */
  public TableModel(SpectrumTable table) {
    double[][] points = table.points();
    Box box = Box.around(points);
    parameters = table.parameters(box, points[0]);
    varying =
        IntStream.range(0, parameters.size()).filter(i -> box.min()[i] < box.max()[i]).toArray();
    checkDistinct(points);
    double[][] places = Arrays.stream(points).map(this::coordinates).toArray(double[][]::new);
    Samples samples = new Samples(places, new double[places.length][0]);
    List<String> names = Arrays.stream(varying).mapToObj(table.names()::get).toList();
    checkEnough(samples, names);
    coverage = samples.isGrid() ? null : new Coverage(samples, names);
    lmax = table.lmax();
    for (Spectrum spectrum : CorrelationForm.completed(table.present())) {
      interpolants.put(
          spectrum,
          SpectrumInterpolation.of(spectrum, new Samples(places, table.decomposed(spectrum))));
    }

    for (int axis = 0; axis < names.size(); axis++) {
      if (samples.levels(axis).length == 2) {
        warnings.add(
            ("The table has only two values of %s, so ln C_l%s is taken to be a straight line between"
                    + " them and the error of that is unknown. Add a third value.")
                .formatted(names.get(axis), isPolarized() ? " (for BB, C_l)" : ""));
      }
    }
    if (coverage != null && coverage.fraction() < 1) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "The table's samples cover about %.0f%% of the box that their ranges span. A fit that"
                  + " leaves that part stops; min and max in params can keep it inside.",
              100 * coverage.fraction()));
    }
  }

  /** How it interpolates its first spectrum, in words, such as "a polynomial of 28 terms". */
  public String method() {
    return interpolants.values().iterator().next().method();
  }

  @Override
  public List<ModelParameter> parameters() {
    return parameters;
  }

  @Override
  public boolean isPolarized() {
    return interpolants.containsKey(Spectrum.EE);
  }

  @Override
  public double[] spectrum(double[] values) {
    double[] point = covered(values);
    Interpolant temperature = interpolants.get(Spectrum.TT);
    return temperature == null
        ? new double[lmax + 1]
        : Spectra.fromQuadrupole(temperature.function().apply(point));
  }

  @Override
  public CmbSpectra spectra(double[] values) {
    double[] point = covered(values);
    Map<Spectrum, double[]> parts = new EnumMap<>(Spectrum.class);
    interpolants.forEach((spectrum, each) -> parts.put(spectrum, each.function().apply(point)));
    return CorrelationForm.compose(parts);
  }

  @Override
  public double[] relativeError() {
    return relativeError(Spectrum.TT);
  }

  @Override
  public double[] relativeError(Spectrum spectrum) {
    Interpolant interpolant = interpolants.get(spectrum);
    return interpolant == null ? new double[0] : Spectra.fromQuadrupole(interpolant.error());
  }

  @Override
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** The coordinates of values that lie among the samples. */
  private double[] covered(double[] values) {
    Spectra.checkRanges(parameters, values);
    double[] point = coordinates(values);
    if (coverage != null && !coverage.covers(point)) {
      throw new BadInputException(
          ("The table has no samples around %s, and is never extrapolated. Add samples there, or"
                  + " keep the parameters where there are some, with start, min and max in params.")
              .formatted(describe(values)));
    }
    return point;
  }

  private double[] coordinates(double[] values) {
    return Arrays.stream(varying).mapToDouble(i -> values[i] + 0.0).toArray(); // −0 becomes 0
  }

  private String describe(double[] values) {
    return Arrays.stream(varying)
        .mapToObj(i -> parameters.get(i).name() + " = " + (float) values[i])
        .collect(Collectors.joining(", "));
  }

  private void checkDistinct(double[][] points) {
    Map<String, Integer> seen = new HashMap<>();
    for (int i = 0; i < points.length; i++) {
      Integer earlier = seen.put(Arrays.toString(coordinates(points[i])), i);
      if (earlier != null) {
        throw new BadInputException(
            "Samples %s and %s have the same parameter values. Remove one of them."
                .formatted(earlier + 1, i + 1));
      }
    }
  }

  private static void checkEnough(Samples samples, List<String> names) {
    if (samples.size() < 2) {
      throw new BadInputException(
          "Too few samples: there is 1, and interpolation needs 2 or more.");
    }
    int fewest = Interpolant.fewestScattered(samples.dimension());
    if (!samples.isGrid() && samples.size() < fewest) {
      throw new BadInputException(
          ("Too few samples: there are %s, but %s parameters (%s) need a complete grid or at least"
                  + " %s scattered samples.")
              .formatted(samples.size(), names.size(), String.join(", ", names), fewest));
    }
  }
}
