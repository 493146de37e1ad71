package org.skylike.core.subset;

import java.util.Arrays;
import org.skylike.core.data.Observation;
import org.skylike.core.layout.Segment;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * A subset predicts best if it shrinks its predictors' mean a little. But that lets a share of the
 * largest scales through, which on a large map are a million times their noise. A large monopole
 * stops the shrinking, and where it is projected out it changes nothing else.
 */
final class Monopole {
  /** Its variance over that of the signal in a pixel. */
  private static final double STRENGTH = 10;

  private static final double ROUNDING = 1e-8;

  private Monopole() {}

  /** The signal with such a monopole, if there is one temperature map and it can take one. */
  static SpectrumMatrix addedTo(SpectrumMatrix signal, Observation observation) {
    Segment first = observation.layout().segment(0);
    if (observation.layout().channels() > 1
        || first.stokes().isPolarized()
        || !isProjected(first, observation)) {
      return signal;
    }
    double[] spectrum = signal.get(0, 0).clone();
    spectrum[0] += STRENGTH * 4 * Math.PI * signal.variance(0);
    return SpectrumMatrix.of(
        signal.fields(), (a, b) -> a == 0 && b == 0 ? spectrum : signal.get(a, b));
  }

  private static boolean isProjected(Segment segment, Observation observation) {
    if (observation.templates().count() == 0) {
      return false;
    }
    double[] ones = new double[observation.size()];
    Arrays.fill(ones, segment.first(), segment.end(), 1);
    double[] overlaps = observation.templates().overlaps(ones);
    return Vectors.dot(overlaps, overlaps) > (1 - ROUNDING) * segment.size();
  }
}
