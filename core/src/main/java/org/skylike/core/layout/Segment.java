package org.skylike.core.layout;

import java.util.Arrays;
import org.skylike.core.sphere.PixelSet;

/**
 * One Stokes parameter of one channel, whose values lie together in the order of their pixels.
 *
 * @param channel counted from 0
 * @param first the place of its first value among all the values
 */
public record Segment(int channel, Stokes stokes, PixelSet pixels, int first) {
  public int size() {
    return pixels.size();
  }

  /** The place after its last value. */
  public int end() {
    return first + size();
  }

  /** Its part of a vector over all the values, as a new array. */
  public double[] slice(double[] values) {
    return Arrays.copyOfRange(values, first, end());
  }
}
