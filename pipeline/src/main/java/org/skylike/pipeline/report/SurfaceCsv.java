package org.skylike.pipeline.report;

import java.math.BigDecimal;
import java.math.MathContext;
import org.skylike.schemas.Surface;

/** The text of {@code surface.csv}. */
final class SurfaceCsv {
  /** Enough for any grid, and few enough that 0.3 is not written as 0.30000000000000004. */
  private static final MathContext DIGITS = new MathContext(13);

  private SurfaceCsv() {}

  static String of(Surface surface) {
    StringBuilder text = new StringBuilder();
    surface.getNames().forEach(name -> text.append(heading(name)).append(','));
    text.append("delta\n");
    for (int i = 0; i < surface.getNodes().size(); i++) {
      for (double value : surface.getNodes().get(i)) {
        text.append(new BigDecimal(value, DIGITS).doubleValue()).append(',');
      }
      text.append(surface.getDelta().get(i)).append('\n');
    }
    return text.toString();
  }

  /** A name as one cell of text, which no spreadsheet takes for a formula or a number. */
  private static String heading(String name) {
    if (name.equals("delta")) {
      return "delta_parameter";
    }
    if (name.matches("[\\p{L}_][\\p{L}\\w.]*")) {
      return name;
    }
    String guard = name.matches("(?s)[\\p{L}_].*") ? "" : "'";
    return '"' + guard + name.replace("\"", "\"\"") + '"';
  }
}
