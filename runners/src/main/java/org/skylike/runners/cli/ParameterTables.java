package org.skylike.runners.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** The maxima and the intervals in a {@code result.json}, as text. */
record ParameterTables(JsonNode result, PrintWriter out) {
  /** A real map has no {@code truth}. */
  void print(Map<String, Double> truth) {
    printMaxima("parameter", result.path("parameters"), truth);
    if (!result.path("derived").isEmpty()) {
      printMaxima("derived", result.path("derived"), Map.of());
    }
    printIntervals();
  }

  /** To the third significant digit of an error. */
  static String toPrecisionOf(JsonNode number, JsonNode error) {
    return toPrecisionOf(number, error.asDouble());
  }

  private static String toPrecisionOf(JsonNode number, double error) {
    if (!number.isNumber()) {
      return "unknown";
    }
    double decimals = 2 - Math.floor(Math.log10(error));
    String pattern = decimals >= 0 && decimals <= 9 ? "%." + (int) decimals + "f" : "%.6g";
    return String.format(Locale.ROOT, pattern, number.asDouble());
  }

  private void printMaxima(String title, JsonNode parameters, Map<String, Double> truth) {
    String row = " %13s %11s %11s" + (truth.isEmpty() ? "" : " %9s");
    out.println();
    printRow(title, String.format(row, "value", "sigma", "mc_error", "truth"), "");
    for (Map.Entry<String, JsonNode> entry : parameters.properties()) {
      JsonNode parameter = entry.getValue();
      JsonNode sigma = parameter.path("sigma");
      JsonNode ell = parameter.path("ell");
      String band = ell.isEmpty() ? "" : "l = %s to %s  ".formatted(ell.get(0), ell.get(1));
      printRow(
          entry.getKey(),
          String.format(
              row,
              toPrecisionOf(parameter.path("value"), sigma),
              toPrecisionOf(sigma, sigma),
              toPrecisionOf(parameter.path("mc_error"), sigma),
              truth.get(entry.getKey())),
          band + parameter.path("unit").asText());
    }
  }

  /** A folder of an earlier release has none. */
  private void printIntervals() {
    List<Map.Entry<String, JsonNode>> known =
        all().filter(entry -> entry.getValue().path("median").isNumber()).toList();
    String row = " %13s %23s %23s";
    if (!known.isEmpty()) {
      boolean gaussian = result.at("/posterior/kind").asText().equals("gaussian");
      out.println();
      printRow(gaussian ? "Gaussian" : "posterior", String.format(row, "median", "68%", "95%"), "");
    }
    for (Map.Entry<String, JsonNode> entry : known) {
      JsonNode parameter = entry.getValue();
      JsonNode inner = parameter.path("interval_68");
      double error = (inner.get(1).asDouble() - inner.get(0).asDouble()) / 2;
      List<String> cells = new ArrayList<>(List.of(toPrecisionOf(parameter.path("median"), error)));
      for (JsonNode ends : List.of(inner, parameter.path("interval_95"))) {
        String lower = toPrecisionOf(ends.get(0), error);
        String upper = toPrecisionOf(ends.get(1), error);
        cells.add(
            switch (parameter.at("/limit/side").asText()) {
              case "upper" -> "< " + upper;
              case "lower" -> "> " + lower;
              default -> lower + " to " + upper;
            });
      }
      printRow(
          entry.getKey(), String.format(row, cells.toArray()), ofBound(parameter.path("bound")));
    }
  }

  private static String ofBound(JsonNode bound) {
    if (!bound.isObject()) {
      return "";
    }
    String value =
        bound
            .path("value")
            .decimalValue()
            .round(MathContext.DECIMAL32)
            .stripTrailingZeros()
            .toPlainString();
    return bound.path("of_model").asBoolean()
        ? "near the model's end, " + value
        : String.format(
            Locale.ROOT, "delta chi2 %.1f against %s", bound.path("delta_chi2").asDouble(), value);
  }

  private void printRow(String name, String cells, String remark) {
    int width = all().mapToInt(entry -> entry.getKey().length()).reduce(12, Math::max);
    out.println((name + " ".repeat(width - name.length()) + cells + "  " + remark).stripTrailing());
  }

  private Stream<Map.Entry<String, JsonNode>> all() {
    return Stream.of("parameters", "derived")
        .flatMap(key -> result.path(key).properties().stream());
  }
}
