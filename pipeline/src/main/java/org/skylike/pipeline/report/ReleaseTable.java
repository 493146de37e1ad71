package org.skylike.pipeline.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Maximum;
import org.skylike.schemas.Posterior;
import org.skylike.schemas.Status;

/** The outcome of every map of a release, as text. */
public final class ReleaseTable {
  private static final List<String> PER_PARAMETER = List.of("", "_sigma", "_mc_error");

  private ReleaseTable() {}

  /** A row for each state. */
  public static String csv(List<FitState> states) {
    List<String> names =
        states.stream().flatMap(state -> state.getNames().stream()).distinct().toList();
    List<String> header = new ArrayList<>(List.of("map", "status", "pixels", "chi2", "dof"));
    names.forEach(name -> PER_PARAMETER.forEach(suffix -> header.add(name + suffix)));
    // Later columns come last, so that the earlier ones keep their places.
    header.addAll(List.of("message", "values", "posterior", "posterior_error"));
    header.addAll(Intervals.headings(names));
    StringBuilder table = new StringBuilder(line(header));
    states.forEach(state -> table.append(line(row(state, names))));
    return table.toString();
  }

  /** A line for each map that failed: its name, the kind of failure and the reason. */
  public static String failures(List<FitState> states) {
    return states.stream()
        .filter(state -> state.getStatus() != Status.CONVERGED)
        .map(state -> String.join(": ", state.getRun().getId(), status(state), message(state)))
        .map(failure -> failure + "\n")
        .collect(Collectors.joining());
  }

  private static List<String> row(FitState state, List<String> names) {
    boolean converged = state.getStatus() == Status.CONVERGED;
    List<String> row = new ArrayList<>(List.of(state.getRun().getId(), status(state)));
    row.addAll(
        converged
            ? List.of(
                String.valueOf(state.getPixels()),
                number(state.getRounds().get(state.getRounds().size() - 1).getChi2()),
                String.valueOf(state.getDegreesOfFreedom()))
            : List.of("", "", ""));
    Maximum maximum = state.getMaximum();
    for (String name : names) {
      int i = converged ? state.getNames().indexOf(name) : -1;
      row.addAll(
          i < 0
              ? List.of("", "", "")
              : List.of(
                  number(maximum.getPoint().get(i)),
                  number(maximum.getSigma().get(i)),
                  number(maximum.getMonteCarloError().get(i))));
    }
    row.add(message(state));
    row.add(converged ? String.valueOf(Math.max(state.getValues(), state.getPixels())) : "");
    Posterior posterior = converged ? state.getPosterior() : null;
    row.add(posterior == null ? "" : Intervals.kind(posterior));
    row.add(
        posterior == null || posterior.getAccuracy() == null
            ? ""
            : number(posterior.getAccuracy().getError()));
    row.addAll(Intervals.cells(state, names));
    return row;
  }

  private static String status(FitState state) {
    return state.getStatus() == Status.CONVERGED
        ? "converged"
        : state.getFailure().getKind().name().toLowerCase(Locale.ROOT);
  }

  private static String message(FitState state) {
    String text =
        state.getStatus() == Status.CONVERGED
            ? String.join(" ", state.getWarnings())
            : state.getFailure().getMessage();
    return text.replaceAll("\\s+", " ");
  }

  private static String number(double value) {
    return Double.isFinite(value) ? String.valueOf(value) : "";
  }

  private static String line(List<String> cells) {
    return cells.stream()
        .map(StringEscapeUtils::escapeCsv)
        .collect(Collectors.joining(",", "", "\n"));
  }
}
