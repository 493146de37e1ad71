package org.skylike.pipeline.load;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * The values of a map's I, or those of its Q and U, which lie together.
 *
 * @param fields the numbers of their segments
 * @param end the place after the last value
 */
record Spin(List<Integer> fields, boolean polarized, int first, int end) {
  /** One of the layout's {@link DataLayout#spins}. */
  static Spin of(DataLayout layout, int index) {
    int[] fields = layout.spins().get(index);
    return new Spin(
        Arrays.stream(fields).boxed().toList(),
        fields.length > 1,
        layout.segment(fields[0]).first(),
        layout.segment(fields[fields.length - 1]).end());
  }

  int size() {
    return end - first;
  }

  double[] slice(double[] values) {
    return Arrays.copyOfRange(values, first, end);
  }

  /** The variance that a spectrum gives each of these values. */
  double variance(SpectrumMatrix power) {
    return fields.stream().mapToDouble(power::variance).average().orElseThrow();
  }

  /** Up to so many of the values, evenly spread. */
  int[] sample(int most) {
    int count = Math.min(size(), most);
    return IntStream.range(0, count).map(i -> first + (int) ((long) i * size() / count)).toArray();
  }
}
