package org.skylike.core.covariance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Sweep;
import org.skylike.core.layout.Segment;
import org.skylike.core.linalg.SmallMatrices;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * How deep the maps are: the shares of the sky that each field has at each noise power. Immutable.
 */
public final class NoiseProfile {
  private static final int BINS = 64;

  /** The preconditioner of an anchor serves points whose covariance is within this factor. */
  private static final double REACH = 4;

  /**
   * The points that one anchor serves, by their numbers.
   *
   * @param anchor the number of one of them, or −1 for the anchor that was given
   */
  public record Served(int anchor, List<Integer> points) {}

  /**
   * The white noise of one field.
   *
   * @param lowest the power of its deepest pixel, in µK² sr
   */
  private record Depth(double[] shares, double[] powers, double lowest) {
    static Depth of(double[] variances, Segment segment, double area) {
      DoubleSummaryStatistics range =
          Arrays.stream(variances, segment.first(), segment.end()).summaryStatistics();
      double binsPerLog = BINS / (Math.log(range.getMax() / range.getMin()) + 1e-6);
      double[] counts =
          Sweep.overValues(segment.size())
              .run(
                  BINS,
                  (from, to, own) -> {
                    for (int i = segment.first() + from; i < segment.first() + to; i++) {
                      own[(int) (binsPerLog * Math.log(variances[i] / range.getMin()))]++;
                    }
                  });
      double[] shares = MathArrays.scale(area / (4 * Math.PI), counts);
      double lowest = area * range.getMin();
      double[] powers = new double[BINS];
      Arrays.setAll(powers, bin -> lowest * Math.exp((bin + 0.5) / binsPerLog));
      return new Depth(shares, powers, lowest);
    }

    /** The share of the whole sky's modes that count; uneven noise makes them fewer. */
    double share(double signal) {
      double first = 0;
      double second = 0;
      for (int bin = 0; bin < BINS; bin++) {
        double weight = (signal + lowest) / (signal + powers[bin]);
        first += shares[bin] * weight;
        second += shares[bin] * weight * weight;
      }
      return first * first / second;
    }
  }

  private final NoiseModel noise;
  private final List<Depth> depths;

  public NoiseProfile(Observation observation) {
    noise = observation.noise();
    double area = observation.layout().grid().pixelArea();
    depths =
        observation.layout().segments().stream()
            .map(segment -> Depth.of(noise.whiteVariance(), segment, area))
            .toList();
  }

  /** About how many independent modes a field holds at each ℓ, on average over the fields. */
  public double[] modes(Covariance covariance) {
    SpectrumMatrix signal = covariance.reduced();
    double[] modes = new double[signal.lmax() + 1];
    for (int f = 0; f < depths.size(); f++) {
      for (int l = 0; l < modes.length; l++) {
        double share = depths.get(f).share(signal.get(f, f)[l] / noise.shape(f, l));
        modes[l] += (2 * l + 1) * share / depths.size();
      }
    }
    return modes;
  }

  /** Whether two covariances differ by less than a factor in every mode of the deepest pixels. */
  public boolean areWithin(double factor, Covariance one, Covariance other) {
    return isUnder(factor, one, other) && isUnder(factor, other, one);
  }

  /** Groups points by the anchor that serves them: the given one, or else an earlier point. */
  public List<Served> byAnchor(Covariance given, List<Covariance> points) {
    List<Served> groups = new ArrayList<>(List.of(new Served(-1, new ArrayList<>())));
    for (int i = 0; i < points.size(); i++) {
      Covariance point = points.get(i);
      Optional<Served> near =
          groups.stream()
              .filter(g -> areWithin(REACH, point, g.anchor() < 0 ? given : points.get(g.anchor())))
              .findFirst();
      if (near.isPresent()) {
        near.get().points().add(i);
      } else {
        groups.add(new Served(i, new ArrayList<>(List.of(i))));
      }
    }
    return groups.stream().filter(group -> !group.points().isEmpty()).toList();
  }

  private boolean isUnder(double factor, Covariance one, Covariance other) {
    int fields = depths.size();
    SmallMatrices algebra = new SmallMatrices(fields);
    double noiseMargin = factor * other.noiseScale() - one.noiseScale();
    for (int l = 0; l <= one.signal().lmax(); l++) {
      double[] margin = MathArrays.scale(factor, other.signal().at(l));
      Vectors.addScaled(margin, -1, one.signal().at(l));
      for (int f = 0; f < fields; f++) {
        margin[f * fields + f] += noiseMargin * depths.get(f).lowest() * noise.shape(f, l);
      }
      if (!algebra.isPositiveDefinite(margin)) {
        return false;
      }
    }
    return true;
  }
}
