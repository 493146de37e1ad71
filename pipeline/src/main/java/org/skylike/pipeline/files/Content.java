package org.skylike.pipeline.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;

/** Writes the bytes of one file. It may be asked again, if the first attempt is lost. */
@FunctionalInterface
public interface Content {
  void writeTo(OutputStream out) throws IOException;

  static Content of(String text) {
    return out -> out.write(text.getBytes(UTF_8));
  }
}
