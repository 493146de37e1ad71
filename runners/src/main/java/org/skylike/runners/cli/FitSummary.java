package org.skylike.runners.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.skylike.core.BadInputException;
import org.skylike.core.NotConvergedException;

/** The short table at the end of a fit, made from its {@code result.json}. */
record FitSummary(JsonNode result) {
  /**
   * Reads the result of a fit that converged.
   *
   * @throws NotConvergedException or {@link BadInputException}, with its reason, if it did not
   */
  static FitSummary parse(String json) throws IOException {
    JsonNode result = new ObjectMapper().readTree(json);
    if (!result.path("converged").asBoolean()) {
      String message = result.path("failure").path("message").asText();
      throw result.path("failure").path("kind").asText().equals("bad_input")
          ? new BadInputException(message)
          : new NotConvergedException(
              message + " report.html in the output folder shows the rounds.");
    }
    return new FitSummary(result);
  }

  /**
   * Prints the table.
   *
   * @param truth the values from which the map was simulated; empty for a real one
   */
  void print(Map<String, Double> truth, PrintWriter out) {
    printTable("parameter", result.path("parameters"), truth, out);
    if (!result.path("derived").isEmpty()) {
      printTable("derived", result.path("derived"), Map.of(), out);
    }
    long pixels = result.path("pixels").asLong();
    long values = result.path("values").asLong(pixels);
    out.printf(
        "%nchi2     %.1f for %d degrees of freedom (%s%d pixels)%n",
        result.path("chi2").asDouble(),
        result.path("dof").asLong(),
        values == pixels ? "" : values + " values in ",
        pixels);
    printAlpha(out);
    out.printf(
        "surface  %s%n",
        result.path("surface").path("kind").asText().equals("calibrated")
            ? "calibrated likelihood"
            : "Gaussian, from the Fisher matrix");
    printChain(out);
    out.printf(
        "work     %d rounds, %d solves, %d iterations, %s kernels%n",
        result.path("rounds").size(),
        result.path("solver").path("solves").asLong(),
        result.path("solver").path("iterations").asLong(),
        result.path("solver").path("kernels").asText());
  }

  /** Says where the files are. */
  static void printLocation(String folder, PrintWriter out) {
    out.println("results  " + folder);
    out.println("report   " + folder + (folder.endsWith("/") ? "" : "/") + "report.html");
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    result.path("warnings").forEach(warning -> warnings.add(warning.asText()));
    return warnings;
  }

  private void printTable(
      String title, JsonNode parameters, Map<String, Double> truth, PrintWriter out) {
    int width = 12;
    for (String group : List.of("parameters", "derived")) {
      for (Map.Entry<String, JsonNode> entry : result.path(group).properties()) {
        width = Math.max(width, entry.getKey().length());
      }
    }
    String row = "%-" + width + "s %13s %11s %11s" + (truth.isEmpty() ? "%n" : " %9s%n");
    out.println();
    out.printf(row, title, "value", "sigma", "mc_error", "truth");
    for (Map.Entry<String, JsonNode> entry : parameters.properties()) {
      JsonNode parameter = entry.getValue();
      JsonNode sigma = parameter.path("sigma");
      out.printf(
          row,
          entry.getKey(),
          toPrecisionOf(parameter.path("value"), sigma),
          toPrecisionOf(sigma, sigma),
          toPrecisionOf(parameter.path("mc_error"), sigma),
          truth.get(entry.getKey()));
    }
  }

  private void printAlpha(PrintWriter out) {
    JsonNode alpha = result.path("alpha");
    if (alpha.path("subset").asText().equals("all")) {
      out.println("alpha    1: the determinant is exact, so there is no Monte Carlo error");
      return;
    }
    out.printf(
        "alpha    %s +- %s from %d realizations, %s subsets (alpha0 %.4g)%n",
        toPrecisionOf(alpha.path("value"), alpha.path("error")),
        toPrecisionOf(alpha.path("error"), alpha.path("error")),
        alpha.path("realizations").size(),
        alpha.path("subset").asText(),
        alpha.path("alpha0").asDouble(Double.NaN));
  }

  private void printChain(PrintWriter out) {
    JsonNode chain = result.path("chain");
    String source =
        switch (chain.path("kind").asText()) {
          case "calibrated" -> "samples of the calibrated surface";
          case "gaussian" -> "samples of the Gaussian approximation";
          default -> "none";
        };
    String note = chain.path("note").asText();
    out.println("chain    " + source + (note.isEmpty() ? "" : ". " + note));
  }

  /** To the third significant digit of an error. */
  private static String toPrecisionOf(JsonNode number, JsonNode error) {
    if (!number.isNumber()) {
      return "unknown";
    }
    double decimals = 2 - Math.floor(Math.log10(error.asDouble()));
    String pattern = decimals >= 0 && decimals <= 9 ? "%." + (int) decimals + "f" : "%.6g";
    return String.format(Locale.ROOT, pattern, number.asDouble());
  }
}
