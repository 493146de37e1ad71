package org.skylike.pipeline.files;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccessTest {
  /** Fails once, with the server's answer as the cause. */
  private static int read(String answer) throws IOException {
    AtomicInteger attempts = new AtomicInteger();
    return new Access("read", "sky.fits")
        .attempt(
            () -> {
              if (attempts.incrementAndGet() == 1) {
                throw new IOException("Unable to get the file object", new IOException(answer));
              }
              return attempts.get();
            });
  }

  @ParameterizedTest
  @ValueSource(strings = {"401 Unauthorized\nGET sky.fits", "403 Forbidden", "403\nGET sky.fits"})
  void aRefusalIsNotTriedAgain(String answer) {
    assertThat(
        assertThrows(AccessDeniedException.class, () -> read(answer)).getReason(),
        containsString(answer.substring(0, 3)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"503 Service Unavailable", "403 Forbidden\nrateLimitExceeded", "cut at byte 403"})
  void aPassingFaultIs(String answer) throws IOException {
    assertEquals(2, read(answer));
  }
}
