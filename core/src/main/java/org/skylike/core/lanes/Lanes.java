package org.skylike.core.lanes;

import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.function.IntFunction;

/**
 * How many right-hand sides travel together, and whether SIMD code carries them.
 *
 * <p>A batch of vectors is one array, with element {@code i} of lane {@code l} at {@code i * width
 * + l}. No lane ever affects another, so a result does not depend on its batch.
 *
 * <p>A JVM keeps to one vector width: see {@link #settled}. Results do not depend on it, but once
 * two widths have run, the JIT of Java 17 puts vectors on the heap, and every kernel is about ten
 * times slower.
 *
 * @param width the number of lanes: 2, 4 or 8 if vectorised, else any positive number
 * @param vectorised whether each lane has a slot of a vector. If not, kernels use their scalar
 *     twins, but the harmonic transforms fill the JVM's vectors from within each map.
 */
public record Lanes(int width, boolean vectorised) {
  /** The most lanes that any processor is given. */
  public static final int MAX_WIDTH = 8;

  private static final int SCALAR_WIDTH = 4;

  private static final int CLEARED_AT_ONCE = 1 << 18;

  /** Up to so many maps go faster when the transforms fill a wider vector from within each. */
  private static final int FEW_MAPS = 2;

  public Lanes {
    if (width < 1 || (vectorised && width != 2 && width != 4 && width != MAX_WIDTH)) {
      throw new IllegalArgumentException("no kernels for " + width + " lanes");
    }
  }

  public static Lanes scalar(int width) {
    return new Lanes(width, false);
  }

  /** Vector kernels of this width; using them fails if the JVM lacks the vector module. */
  public static Lanes vector(int width) {
    return new Lanes(width, true);
  }

  /** The fastest choice for a full batch on this JVM. */
  public static Lanes best() {
    int width = VectorSupport.widest();
    return width < 2 ? scalar(SCALAR_WIDTH) : vector(width);
  }

  /** The fastest choice for work that has no more than {@code count} maps. */
  public static Lanes forMaps(int count) {
    Lanes full = best();
    return count <= FEW_MAPS && count < full.width ? scalar(count) : full;
  }

  /**
   * What this JVM runs in place of these lanes, which are the widest that some work has room for.
   * The first work to ask settles the vector width. Later work gets that width, or lanes that are
   * not vectorised if it has no room for it.
   */
  public Lanes settled() {
    if (!vectorised) {
      return this;
    }
    int shared = VectorSupport.settle(width);
    return shared <= width ? vector(shared) : scalar(width);
  }

  /** Half as many lanes, down to one, and not vectorised once they are few. */
  public Lanes halved() {
    return new Lanes(Math.max(1, width / 2), vectorised && width / 2 > FEW_MAPS);
  }

  /** For work that can fill a vector however few the maps are: these lanes if they are one. */
  public Lanes simd() {
    return vectorised ? this : best().settled();
  }

  /**
   * The implementation of a kernel interface for these lanes.
   *
   * @param vectorClass the simple name of the Vector API implementation, in the package of {@code
   *     lookup}; see {@link VectorSupport} for what it must look like
   * @param scalarTwin makes the plain implementation for a width
   */
  public <T> T kernel(
      MethodHandles.Lookup lookup, Class<T> type, String vectorClass, IntFunction<T> scalarTwin) {
    return vectorised ? vectorKernel(lookup, type, vectorClass) : scalarTwin.apply(width);
  }

  /** As {@link #kernel}, for work that only vectorised lanes do. */
  public <T> T vectorKernel(MethodHandles.Lookup lookup, Class<T> type, String vectorClass) {
    return type.cast(VectorSupport.specialise(lookup, vectorClass, width));
  }

  /** Zeroes a batch, on all cores if it is large. */
  public static void clear(double[] batch) {
    new Sweep(batch.length, CLEARED_AT_ONCE, 1)
        .run(0, (from, to, unused) -> Arrays.fill(batch, from, to, 0));
  }

  /** Writes a vector into one lane of a batch. */
  public static void scatter(double[] vector, double[] batch, int width, int lane) {
    for (int i = 0; i < vector.length; i++) {
      batch[i * width + lane] = vector[i];
    }
  }

  /** One lane of a batch, as a new vector. */
  public static double[] gather(double[] batch, int width, int lane) {
    double[] vector = new double[batch.length / width];
    for (int i = 0; i < vector.length; i++) {
      vector[i] = batch[i * width + lane];
    }
    return vector;
  }

  /** Names the path in results: such as {@code vector-8}, or {@code narrow}, or {@code scalar}. */
  public String label() {
    if (vectorised) {
      return "vector-" + width;
    }
    return best().vectorised ? "narrow" : "scalar";
  }
}
