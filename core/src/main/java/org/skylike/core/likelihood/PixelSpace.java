package org.skylike.core.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.skylike.core.covariance.PixelCovariance;
import org.skylike.core.covariance.WhitenedTemplates;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.layout.Sites;
import org.skylike.core.linalg.BorderedFactor;
import org.skylike.core.linalg.DenseMatrix;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.signal.Correlations;
import org.skylike.core.signal.Knots;
import org.skylike.core.signal.Rows;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * The exact likelihood of M = Y S Yᵀ + N for one S after another. It keeps the geometry, the
 * entries of N and the room for M. Not thread safe.
 */
final class PixelSpace implements AutoCloseable {
  private final Observation observation;
  private final Sites sites;
  private final Knots knots;
  private final RingPairs pairs;

  /** Each column of N, from the diagonal to its last entry that is not zero. */
  private final double[][] noise;

  /** The templates and then the maps, by row of M. */
  private final List<double[]> vectors = new ArrayList<>();

  private final BorderedFactor matrix;

  PixelSpace(Observation observation) {
    this.observation = observation;
    int size = observation.size();
    DenseMatrix.requireMemory(
        2.0 * size * size,
        String.format(Locale.ROOT, "The exact likelihood of %,d values", size),
        SmallMapEvaluator.IF_TOO_LARGE);
    sites = Sites.of(observation.layout());
    knots = knots(sites, observation.lmax());
    pairs = new RingPairs(sites, knots);
    int[] values = sites.values(pairs.order());
    int templates = observation.templates().count();
    for (int t = 0; t <= templates; t++) {
      double[] vector = t < templates ? observation.templates().column(t) : observation.values();
      vectors.add(Arrays.stream(values).mapToDouble(value -> vector[value]).toArray());
    }
    noise = noiseColumns(values);
    matrix = new BorderedFactor(size, vectors.size());
  }

  LogLikelihood evaluate(SpectrumMatrix signal) throws ImpossiblePoint {
    pairs.write(
        new Correlations(sites, List.of(signal), knots, Lanes.scalar(1)),
        (j, column) -> {
          double[] own = noise[j];
          for (int i = 0; i < own.length; i++) {
            column[i] += own[i];
          }
          matrix.setColumn(j, column);
        });
    BorderedFactor.Outcome factor =
        matrix.factor(vectors, Parallel.threads()).orElseThrow(ImpossiblePoint::singular);
    int count = vectors.size() - 1;
    WhitenedTemplates templates = new WhitenedTemplates(count, factor.whitened()::get);
    double[] residual = templates.project(factor.whitened().get(count));
    return LogLikelihood.exact(
        Vectors.dot(residual, residual),
        factor.logDeterminant() + templates.logDeterminant(),
        observation.degreesOfFreedom());
  }

  @Override
  public void close() {
    matrix.close();
  }

  /** On a patch, tables over every angle would cost more than the factorisation. */
  private static Knots knots(Sites sites, int lmax) {
    double[] xyz = sites.pixels().directions();
    double leastCosine = 1;
    for (int i = 0; i < xyz.length; i += 3) {
      for (int j = 0; j < i; j += 3) {
        double cosine = xyz[i] * xyz[j] + xyz[i + 1] * xyz[j + 1] + xyz[i + 2] * xyz[j + 2];
        leastCosine = Math.min(leastCosine, cosine);
      }
    }
    Knots all = Knots.exact(lmax);
    int pieces = (int) all.position(2 - 2 * leastCosine) + 2;
    return pieces < all.half() ? new Knots(pieces, all.perChord()) : all;
  }

  /** A filler pairs a site with those before it, so it gets the sites backwards. */
  private double[][] noiseColumns(int[] values) {
    int[] order = pairs.order();
    int components = sites.components();
    int[] rowOf = new int[values.length];
    IntStream.range(0, values.length).forEach(row -> rowOf[values[row]] = row);
    SpectrumMatrix none = SpectrumMatrix.zero(components, observation.lmax());
    PixelCovariance.Filler filler =
        new PixelCovariance(observation.noise(), sites, none, knots).filler(order.length);
    filler.locate(IntStream.range(0, order.length).map(i -> order[order.length - 1 - i]).toArray());
    int length = order.length * components;
    Rows rows = new Rows(new double[length * components], 0, length, 1);
    double[][] columns = new double[values.length][];
    for (int own = 0; own < length; own++) {
      int site = own / components;
      if (own % components == 0) {
        filler.fill(site, rows);
      }
      if (filler.value(own) != Sites.ABSENT) {
        int j = rowOf[filler.value(own)];
        double[] column = new double[values.length - j];
        for (int other = 0; other < (site + 1) * components; other++) {
          int value = filler.value(other);
          if (value != Sites.ABSENT && rowOf[value] >= j) {
            column[rowOf[value] - j] = rows.array()[rows.place(own % components, other)];
          }
        }
        columns[j] = Arrays.copyOf(column, Vectors.usedLength(column));
      }
    }
    return columns;
  }
}
