package org.skylike.core.signal;

import org.skylike.core.harmonic.AlmLayout;
import org.skylike.core.harmonic.HarmonicTransform;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.DataLayout;

/**
 * Y, from the modes of all fields to all values, and its exact adjoint, for a batch. It holds the
 * modes that it works on, so it is not thread safe.
 */
public final class Synthesis {
  private final DataLayout layout;
  private final Lanes lanes;
  private final Modes modes;
  private final HarmonicTransform transform;

  public Synthesis(DataLayout layout, int lmax, Lanes lanes) {
    this.layout = layout;
    this.lanes = lanes;
    modes = new Modes(layout.fields(), lmax, lanes);
    transform = new HarmonicTransform(layout.segment(0).pixels(), lmax, lanes);
  }

  /** For a single map, which goes in lane 0. */
  public static Synthesis forOneMap(DataLayout layout, int lmax) {
    long perLane = Double.BYTES * (long) layout.size() + bytes(layout, lmax, 2) / 2;
    return new Synthesis(layout, lmax, Lanes.forOneMap(perLane));
  }

  /** The heap that one instance takes, roughly. */
  public static long bytes(DataLayout layout, int lmax, int width) {
    return (long) Double.BYTES * layout.fields() * new AlmLayout(lmax).size() * width
        + HarmonicTransform.bytes(layout.segment(0).pixels(), lmax, width);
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
    transform.synthesize(modes.fields().get(0), maps);
  }

  /** Overwrites the {@link #modes} with Yᵀ {@code maps}. */
  public void adjoint(double[] maps) {
    transform.adjoint(maps, modes.fields().get(0));
  }
}
