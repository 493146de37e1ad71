package org.skylike.pipeline.load;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Stokes;

/** Maps of some Stokes parameters, by RING pixel. A value is NaN where there is none. */
@FunctionalInterface
interface PixelValues {
  IntToDoubleFunction of(Stokes stokes);

  /** The values that a layout holds, in its order. */
  default double[] over(DataLayout layout) {
    double[] values = new double[layout.size()];
    for (Segment segment : layout.segments()) {
      IntToDoubleFunction map = of(segment.stokes());
      int[] pixels = segment.pixels().indices();
      for (int i = 0; i < pixels.length; i++) {
        values[segment.first() + i] = map.applyAsDouble(pixels[i]);
      }
    }
    return values;
  }

  /** The pixels that have a value. */
  default IntPredicate present(Stokes stokes) {
    IntToDoubleFunction map = of(stokes);
    return pixel -> Double.isFinite(map.applyAsDouble(pixel));
  }
}
