package org.skylike.core.io;

/** Refuses a file that the heap cannot hold, before memory is taken for it. */
public final class Memory {
  private Memory() {}

  public static void require(ByteSource source, long bytes) {
    long heap = Runtime.getRuntime().maxMemory();
    if (bytes > 0.9 * heap) {
      throw source.refusal(
          "reading it takes %s MiB, and Java may use %s MiB. Raise that, as in SKYLIKE_JAVA_OPTS=-Xmx16g."
              .formatted(bytes >> 20, heap >> 20));
    }
  }
}
