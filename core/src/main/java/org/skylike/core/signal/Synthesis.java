package org.skylike.core.signal;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.skylike.core.harmonic.SkyTransform;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.sphere.Coverage;
import org.skylike.core.sphere.PixelSet;

/**
 * Y, from the modes of all fields to all values, and its exact adjoint, for a batch. It holds the
 * modes that it works on, so it is not thread safe.
 */
public final class Synthesis {
  /** One transform's share of the fields and values. */
  private record Part(SkyTransform transform, List<double[]> alm, int firstValue) {}

  private final DataLayout layout;
  private final Lanes lanes;
  private final Modes modes;
  private final List<Part> parts = new ArrayList<>();

  public Synthesis(DataLayout layout, int lmax, Lanes lanes) {
    this.layout = layout;
    this.lanes = lanes;
    modes = new Modes(layout.fields(), lmax, lanes);
    Map<List<IntBuffer>, SkyTransform> byMask = new HashMap<>();
    for (int[] spin : layout.spins()) {
      List<PixelSet> pixels = pixels(layout, spin);
      parts.add(
          new Part(
              byMask.computeIfAbsent(mask(pixels), unused -> SkyTransform.of(pixels, lmax, lanes)),
              Arrays.stream(spin).mapToObj(modes.fields()::get).toList(),
              layout.segment(spin[0]).first()));
    }
  }

  /** For a single map, which is then its own batch. */
  public static Synthesis forOneMap(DataLayout layout, int lmax) {
    return new Synthesis(layout, lmax, Lanes.scalar(1));
  }

  /** The heap that one instance takes, roughly. */
  public static long bytes(DataLayout layout, int lmax, int width) {
    return bytes(layout.coverage(), lmax, width);
  }

  /** The same, from a {@link DataLayout#coverage}. */
  public static long bytes(List<List<Coverage>> spins, int lmax, int width) {
    return Modes.bytes(spins.stream().mapToInt(List::size).sum(), lmax, width)
        + spins.stream().distinct().mapToLong(spin -> SkyTransform.bytes(spin, lmax, width)).sum();
  }

  public Lanes lanes() {
    return lanes;
  }

  public Modes modes() {
    return modes;
  }

  /** A new batch over the values. */
  public double[] newMaps() {
    return new double[Math.multiplyExact(layout.size(), lanes.width())];
  }

  /** Overwrites {@code maps} with Y times the {@link #modes}. */
  public void synthesize(double[] maps) {
    parts.forEach(part -> part.transform().synthesize(part.alm(), maps, part.firstValue()));
  }

  /** Overwrites the {@link #modes} with Yᵀ {@code maps}. */
  public void adjoint(double[] maps) {
    parts.forEach(part -> part.transform().adjoint(maps, part.firstValue(), part.alm()));
  }

  private static List<PixelSet> pixels(DataLayout layout, int[] spin) {
    return Arrays.stream(spin).mapToObj(field -> layout.segment(field).pixels()).toList();
  }

  /** Equal for equal pixels, whose maps can then take turns in one transform. */
  private static List<IntBuffer> mask(List<PixelSet> pixels) {
    return pixels.stream().map(set -> IntBuffer.wrap(set.indices())).toList();
  }
}
