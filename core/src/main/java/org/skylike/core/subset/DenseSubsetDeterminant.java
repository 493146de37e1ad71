package org.skylike.core.subset;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.CombinationSampler;
import org.skylike.core.BadInputException;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.DenseCovariance;
import org.skylike.core.data.Observation;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Sites;
import org.skylike.core.random.RandomStreams;

/**
 * The determinant of one subset of O(√N) pixels, in either geometry of Kogut (1999). Its matrix
 * takes O(N) memory.
 */
public final class DenseSubsetDeterminant implements SubsetDeterminant {
  /** With fewer pixels than this, circles say too little about the spectrum. */
  private static final int FEWEST_ON_CIRCLES = 10;

  /** Circles are three pixels wide while that keeps them under this size, and else one. */
  private static final int MOST_ON_WIDE_CIRCLES = 2000;

  private static final int FEWEST_AT_RANDOM = 200;

  private final Observation observation;
  private final Sites sites;
  private final int[] chosen;
  private final int[] values;

  private DenseSubsetDeterminant(Observation observation, Sites sites, int[] chosen) {
    this.observation = observation;
    this.sites = sites;
    this.chosen = chosen;
    values = sites.values(chosen);
    DenseCovariance.requireMemory(values.length);
  }

  /**
   * The observed pixels on the equator and on two meridian circles at right angles.
   *
   * @throws BadInputException if the mask leaves almost none
   */
  public static DenseSubsetDeterminant greatCircles(Observation observation) {
    Sites sites = Sites.of(observation.layout());
    double side = Math.sqrt(observation.layout().grid().pixelArea());
    int[] places = onCircles(sites, 1.5 * side);
    if (places.length > MOST_ON_WIDE_CIRCLES) {
      places = onCircles(sites, 0.5 * side);
    }
    if (places.length < FEWEST_ON_CIRCLES) {
      throw new BadInputException(
          "method.subset: the three great circles cross only "
              + places.length
              + " observed pixels. Use local or random subsets for this map.");
    }
    return new DenseSubsetDeterminant(observation, sites, places);
  }

  /** 4√N of the observed pixels, and at least 200, drawn from the seed. */
  public static DenseSubsetDeterminant random(Observation observation, long seed) {
    Sites sites = Sites.of(observation.layout());
    int size = sites.size();
    int count = Math.min(size, Math.max(FEWEST_AT_RANDOM, (int) (4 * Math.sqrt(size))));
    int[] places =
        new CombinationSampler(RandomStreams.of(seed, "random subset"), size, count).sample();
    Arrays.sort(places);
    return new DenseSubsetDeterminant(observation, sites, places);
  }

  /** The values of the subset. */
  public int[] values() {
    return values.clone();
  }

  @Override
  public List<DeterminantPart> parts(List<Covariance> points) {
    return points.stream().map(this::part).toList();
  }

  @Override
  public double diagonalScale(Covariance point) {
    return logDiagonal(IntStream.range(0, observation.size()), point)
        / logDiagonal(Arrays.stream(values), point);
  }

  private DeterminantPart part(Covariance point) {
    try (DenseCovariance covariance =
        new DenseCovariance(observation.noise(), sites, chosen, point.reduced(), 1)) {
      return new DeterminantPart(covariance.logDeterminant()).scaled(point, values.length);
    }
  }

  private double logDiagonal(IntStream some, Covariance point) {
    double[] variance = new double[observation.size()];
    for (int[] spin : observation.layout().spins()) {
      double signal = Arrays.stream(spin).mapToDouble(point.signal()::variance).sum() / spin.length;
      for (int field : spin) {
        Segment segment = observation.layout().segment(field);
        Arrays.fill(variance, segment.first(), segment.end(), signal);
      }
    }
    double[] noise = observation.noise().whiteVariance();
    return some.mapToDouble(v -> Math.log(point.noiseScale() * noise[v] + variance[v])).sum();
  }

  private static int[] onCircles(Sites sites, double halfWidth) {
    double[] xyz = new double[3];
    return IntStream.range(0, sites.size())
        .filter(
            site -> {
              sites.direction(site, xyz, 0);
              return Math.min(Math.abs(xyz[0]), Math.min(Math.abs(xyz[1]), Math.abs(xyz[2])))
                  < halfWidth;
            })
        .toArray();
  }
}
