package org.skylike.pipeline.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.skylike.core.posterior.Marginal;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Posterior;
import org.skylike.schemas.Status;
import org.skylike.transforms.PosteriorRecords;

/** The intervals and limits that a final state holds, and their columns in a table of fits. */
public final class Intervals {
  private static final List<String> SUFFIXES =
      List.of("median", "lower_68", "upper_68", "lower_95", "upper_95", "limit", "delta_chi2");

  private Intervals() {}

  /**
   * Empty if the fit failed, comes from an earlier release, or does not constrain the parameter.
   */
  public static Optional<Marginal> of(FitState state, String name) {
    if (state.getStatus() != Status.CONVERGED || state.getPosterior() == null) {
      return Optional.empty();
    }
    return state.getPosterior().getMarginals().stream()
        .filter(marginal -> marginal.getName().equals(name))
        .findFirst()
        .map(PosteriorRecords::fromAvro);
  }

  /** The end of the 95% interval that is not the bound; empty if there is no limit. */
  public static Optional<Double> limit(Marginal marginal) {
    Marginal.Interval ends = marginal.interval95();
    return limitSide(marginal).map(side -> side.equals("upper") ? ends.upper() : ends.lower());
  }

  public static List<String> headings(List<String> names) {
    return names.stream().flatMap(name -> SUFFIXES.stream().map(s -> name + "_" + s)).toList();
  }

  /** One for each of the {@link #headings}; empty where there is nothing to say. */
  public static List<String> cells(FitState state, List<String> names) {
    List<String> none = Collections.nCopies(SUFFIXES.size(), "");
    return names.stream()
        .flatMap(name -> of(state, name).map(Intervals::cells).orElse(none).stream())
        .toList();
  }

  /** A lower bound gives an {@code upper} limit, and the reverse. */
  static Optional<String> limitSide(Marginal marginal) {
    return Optional.ofNullable(marginal.bound())
        .filter(bound -> marginal.isLimit())
        .map(bound -> bound.upper() ? "lower" : "upper");
  }

  /** {@code calibrated}, {@code gaussian}, or {@code none} if nothing is constrained. */
  static String kind(Posterior posterior) {
    if (posterior.getMarginals().isEmpty()) {
      return "none";
    }
    return posterior.getAccuracy() == null ? "gaussian" : "calibrated";
  }

  private static List<String> cells(Marginal marginal) {
    List<String> cells = new ArrayList<>();
    DoubleStream.of(
            marginal.median(),
            marginal.interval68().lower(),
            marginal.interval68().upper(),
            marginal.interval95().lower(),
            marginal.interval95().upper())
        .forEach(value -> cells.add(String.valueOf(value)));
    cells.add(limitSide(marginal).orElse(""));
    Marginal.Bound bound = marginal.bound();
    cells.add(bound == null || bound.ofModel() ? "" : String.valueOf(bound.deltaChiSquared()));
    return cells;
  }
}
