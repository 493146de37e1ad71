package org.skylike.core.io;

import org.skylike.core.BadInputException;

/** The heap of this JVM, and how much of it a run may plan to fill. */
public final class Memory {
  private static final String USABLE = "skylike.heap.usable";

  /** Most collectors need this much room. The launcher's needs less, and says so. */
  private static final String USUAL_PERCENT = "85";

  private Memory() {}

  /** The share of the heap that live data may take. */
  public static double usableShare() {
    String percent = System.getProperty(USABLE, USUAL_PERCENT);
    if (!percent.matches("[1-9]\\d")) {
      throw new BadInputException(
          "-D" + USABLE + " must be a percentage from 10 to 99, not '" + percent + "'.");
    }
    return Integer.parseInt(percent) / 100.0;
  }

  /** Refuses a file that the heap cannot hold, before memory is taken for it. */
  public static void require(ByteSource source, long bytes) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > 0.9 * heap) {
      throw source.refusal(
          "reading it takes %s MiB, and Java may use %s MiB. Raise that, as in SKYLIKE_JAVA_OPTS=-Xmx16g."
              .formatted(bytes >> 20, heap >> 20));
    }
  }
}
