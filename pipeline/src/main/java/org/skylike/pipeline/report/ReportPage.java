package org.skylike.pipeline.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;

/** {@code report.html}: one file that holds its data, its scripts and D3, and draws itself. */
record ReportPage(JsonNode result, JsonNode plots) {
  private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
  private static final List<String> SCRIPTS =
      List.of(
          "elements.js",
          "chart.js",
          "density.js",
          "likelihood.js",
          "answer.js",
          "sky.js",
          "spectra.js",
          "diagnostics.js",
          "page.js");

  void writeTo(OutputStream out) throws IOException {
    copy("head.html", out);
    write("<style>\n", out);
    copy("style.css", out);
    write("</style>\n</head>\n<body>\n", out);
    write(
        "<noscript>This page needs JavaScript. Its numbers are in result.json.</noscript>\n", out);
    embed("result", result, out);
    embed("plots", plots, out);
    write("<script>\n/* D3\n", out);
    copy(D3 + "LICENSE", out);
    write("*/\n", out);
    copy(D3 + "dist/d3.min.js", out);
    write("</script>\n<script>\n'use strict';\n", out);
    for (String script : SCRIPTS) {
      copy(script, out);
    }
    write("</script>\n</body>\n</html>\n", out);
  }

  private static void embed(String id, JsonNode data, OutputStream out) throws IOException {
    write("<script type=\"application/json\" id=\"" + id + "\">", out);
    // Without a literal < no name can end the element.
    write(data.toString().replace("<", "\\u003c"), out);
    write("</script>\n", out);
  }

  private static void write(String text, OutputStream out) throws IOException {
    out.write(text.getBytes(UTF_8));
  }

  private static void copy(String resource, OutputStream out) throws IOException {
    try (InputStream in = ReportPage.class.getResourceAsStream(resource)) {
      if (in == null) {
        throw new FileNotFoundException(resource + " is not on the class path");
      }
      in.transferTo(out);
    }
  }
}
