package org.skylike.core.posterior;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.linalg.SmallMatrices;
import org.skylike.core.linalg.Vectors;

/**
 * A smooth function through some measured values and slopes: the mean of a Gaussian process with
 * Matérn's kernel of order 5/2, whose reach and height are the likeliest of a few. Far from the
 * measurements it returns to zero. Immutable.
 */
final class Kriging {
  private static final double[] REACHES = {3, 8, 20, 60};
  private static final double[] HEIGHTS = {0.01, 0.1, 0.4, 1.5, 6, 25, 100, 1e3, 1e4};

  /** The reach and the height are chosen on at most so many measurements, evenly taken. */
  private static final int MOST_TO_CHOOSE_BY = 120;

  /**
   * One measurement.
   *
   * @param site the number of its place
   * @param direction along which it is the slope; empty if it is the value
   */
  record Measurement(int site, double[] direction, double value, double error) {
    boolean isSlope() {
      return direction.length > 0;
    }
  }

  /** What the kernel needs of two measurements, with Δ from the second's place to the first's. */
  private record Pair(double distance, double firstAlong, double secondAlong, double overlap) {}

  private final List<double[]> places;
  private final List<Measurement> measurements;
  private final Pair[][] pairs;
  private final double reach;
  private final double[] valueWeights;
  private final double[][] slopeWeights;

  Kriging(List<double[]> places, List<Measurement> measurements) {
    this.places = places;
    this.measurements = measurements;
    int count = measurements.size();
    pairs = new Pair[count][];
    Parallel.forEach(
        count,
        i -> pairs[i] = IntStream.rangeClosed(0, i).mapToObj(j -> pair(i, j)).toArray(Pair[]::new));
    int few = Math.min(count, MOST_TO_CHOOSE_BY);
    int[] some = IntStream.range(0, few).map(k -> (int) ((long) k * count / few)).toArray();
    Solved likeliest =
        Arrays.stream(REACHES)
            .boxed()
            .flatMap(r -> Arrays.stream(HEIGHTS).mapToObj(height -> solve(some, r, height)))
            .min(Comparator.comparingDouble(Solved::deviance))
            .orElseThrow();
    reach = likeliest.reach();
    double[] weights =
        solve(IntStream.range(0, count).toArray(), reach, likeliest.height()).weights();
    valueWeights = new double[places.size()];
    slopeWeights = new double[places.size()][places.get(0).length];
    for (int i = 0; i < count; i++) {
      Measurement measurement = measurements.get(i);
      if (measurement.isSlope()) {
        Vectors.addScaled(slopeWeights[measurement.site()], weights[i], measurement.direction());
      } else {
        valueWeights[measurement.site()] += weights[i];
      }
    }
  }

  double at(double[] place) {
    double sum = 0;
    for (int site = 0; site < valueWeights.length; site++) {
      double[] there = places.get(site);
      double[] slope = slopeWeights[site];
      double squares = 0;
      double along = 0;
      for (int i = 0; i < place.length; i++) {
        double offset = place[i] - there[i];
        squares += offset * offset;
        along += offset * slope[i];
      }
      double rho = Math.sqrt(squares) / reach;
      sum +=
          Math.exp(-rho)
              * (valueWeights[site] * (1 + rho + rho * rho / 3)
                  + along * (1 + rho) / (3 * reach * reach));
    }
    return sum;
  }

  /** The weights are for a kernel of unit height. */
  private record Solved(double reach, double height, double deviance, double[] weights) {}

  private Solved solve(int[] chosen, double range, double height) {
    int count = chosen.length;
    SmallMatrices algebra = new SmallMatrices(count);
    double[] kernel = algebra.zero();
    for (int i = 0; i < count; i++) {
      for (int j = 0; j <= i; j++) {
        kernel[i * count + j] = kernel(chosen[i], chosen[j], range);
      }
      // The last term keeps the pivots above rounding.
      kernel[i * count + i] *= 1 + 1e-10;
      kernel[i * count + i] += Math.pow(measurements.get(chosen[i]).error() / height, 2);
    }
    double[] factor = algebra.cholesky(kernel);
    double[] values = Arrays.stream(chosen).mapToDouble(i -> measurements.get(i).value()).toArray();
    double[] weights = algebra.solve(factor, values);
    double deviance = Vectors.dot(weights, values) / (height * height);
    for (int i = 0; i < count; i++) {
      double pivot = factor[i * count + i];
      deviance += pivot > 0 ? 2 * Math.log(height * pivot) : Double.POSITIVE_INFINITY;
    }
    return new Solved(range, height, deviance, weights);
  }

  private double kernel(int i, int j, double range) {
    Pair pair = pairs[i][j];
    double rho = pair.distance() / range;
    double fall = Math.exp(-rho);
    double bend = (1 + rho) * fall / (3 * range * range);
    if (measurements.get(i).isSlope() && measurements.get(j).isSlope()) {
      return bend * pair.overlap()
          - fall * pair.firstAlong() * pair.secondAlong() / (3 * Math.pow(range, 4));
    }
    if (measurements.get(i).isSlope() || measurements.get(j).isSlope()) {
      return bend * (pair.secondAlong() - pair.firstAlong());
    }
    return (1 + rho + rho * rho / 3) * fall;
  }

  private Pair pair(int i, int j) {
    Measurement first = measurements.get(i);
    Measurement second = measurements.get(j);
    double[] offset = MathArrays.ebeSubtract(places.get(first.site()), places.get(second.site()));
    return new Pair(
        Math.sqrt(Vectors.dot(offset, offset)),
        Vectors.dot(first.direction(), offset),
        Vectors.dot(second.direction(), offset),
        second.isSlope() ? Vectors.dot(first.direction(), second.direction()) : 0);
  }
}
