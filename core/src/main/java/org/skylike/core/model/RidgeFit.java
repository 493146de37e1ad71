package org.skylike.core.model;

import static org.skylike.core.linalg.Vectors.addScaled;
import static org.skylike.core.linalg.Vectors.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;

/**
 * Least squares with a polynomial whose coefficients have a Gaussian prior that narrows
 * geometrically with the degree on each axis. It may have more terms than there are samples, and so
 * follows a high degree along one axis without the swings that {@link PolynomialFit} makes at the
 * ends of that axis.
 */
final class RidgeFit {
  /** The prior is chosen on about this many components, evenly spread. */
  private static final int PROBED_COMPONENTS = 16;

  /** Bounds on the logarithm of the ratio of variances from one degree to the next. */
  private static final double STEEPEST = -14;

  private static final double GENTLEST = -0.4;

  /** The lowest logarithm of the noise's variance that keeps the kernel well conditioned. */
  private static final double QUIETEST = -18;

  private final Box box;
  private final double[] decay;
  private final double noise;
  private final int[][] degrees;

  private RidgeFit(Box box, double[] prior, int terms) {
    this.box = box;
    decay = Arrays.copyOf(prior, prior.length - 1);
    noise = Math.exp(prior[decay.length]);
    degrees = likeliestTerms(terms);
  }

  /** With the rates of narrowing, and the noise, that make the samples most likely. */
  static RidgeFit tunedTo(Samples samples, Box box, int terms) {
    int count = samples.dimension() + 1;
    double[] start = prior(count, -4, -14);
    double[] best =
        new BOBYQAOptimizer(2 * count + 1, 2, 0.1)
            .optimize(
                new MaxEval(10_000),
                new ObjectiveFunction(prior -> new RidgeFit(box, prior, terms).surprise(samples)),
                GoalType.MINIMIZE,
                new InitialGuess(start),
                new SimpleBounds(prior(count, STEEPEST, QUIETEST), prior(count, GENTLEST, 0)))
            .getPoint();
    return new RidgeFit(box, best, terms);
  }

  private static double[] prior(int count, double decay, double noise) {
    return IntStream.range(0, count).mapToDouble(i -> i < count - 1 ? decay : noise).toArray();
  }

  Polynomial fit(Samples samples) {
    double[][] features = features(samples);
    double[] mean = mean(samples.values());
    double[][] weights = kernel(features).getSolver().solve(less(samples.values(), mean)).getData();
    double[][] coefficients = new double[degrees.length][mean.length];
    coefficients[0] = mean;
    for (int k = 0; k < degrees.length; k++) {
      for (int i = 0; i < features.length; i++) {
        addScaled(coefficients[k], width(degrees[k]) * features[i][k], weights[i]);
      }
    }
    return new Polynomial(box, degrees, coefficients);
  }

  /** −2 ln of the marginal likelihood, where each component has its own best scale. */
  private double surprise(Samples samples) {
    int probes = Math.min(PROBED_COMPONENTS, samples.components());
    double[][] probed = new double[samples.size()][probes];
    for (int i = 0; i < probed.length; i++) {
      double[] values = samples.values()[i];
      Arrays.setAll(probed[i], probe -> values[probe * values.length / probes]);
    }
    RealMatrix centred = less(probed, mean(probed));
    CholeskyDecomposition kernel = kernel(features(samples));
    RealMatrix weights = kernel.getSolver().solve(centred);
    double sum = 0;
    for (int probe = 0; probe < probes; probe++) {
      sum += probed.length * Math.log(dot(centred.getColumn(probe), weights.getColumn(probe)));
    }
    for (int i = 0; i < probed.length; i++) {
      sum += 2 * probes * Math.log(kernel.getLT().getEntry(i, i));
    }
    return sum;
  }

  /** The prior's standard deviation for a term. It leaves a plane free. */
  private double width(int[] term) {
    return Arrays.stream(term).sum() <= 1 ? 1 : Math.exp(logVariance(term) / 2);
  }

  private double logVariance(int[] term) {
    return IntStream.range(0, term.length).mapToDouble(axis -> term[axis] * decay[axis]).sum();
  }

  /** The constant comes first. */
  private int[][] likeliestTerms(int count) {
    PriorityQueue<int[]> queue =
        new PriorityQueue<>(Comparator.comparingDouble(term -> -logVariance(term)));
    queue.add(new int[decay.length]);
    List<int[]> terms = new ArrayList<>();
    while (terms.size() < count) {
      int[] term = queue.remove();
      terms.add(term);
      // Raising no axis beyond the first that is in use reaches each term once.
      for (int axis = 0; axis < term.length && (axis == 0 || term[axis - 1] == 0); axis++) {
        int[] raised = term.clone();
        raised[axis]++;
        queue.add(raised);
      }
    }
    return terms.toArray(int[][]::new);
  }

  /** By sample and term, the term's value times its width. */
  private double[][] features(Samples samples) {
    double[] widths = Arrays.stream(degrees).mapToDouble(this::width).toArray();
    double[][] features = new double[samples.size()][degrees.length];
    for (int i = 0; i < features.length; i++) {
      double[] scaled = box.scale(samples.points()[i]);
      Arrays.setAll(features[i], k -> widths[k] * Polynomial.term(degrees[k], scaled));
    }
    return features;
  }

  private CholeskyDecomposition kernel(double[][] features) {
    double[][] kernel = new double[features.length][features.length];
    for (int i = 0; i < kernel.length; i++) {
      for (int j = 0; j <= i; j++) {
        kernel[i][j] = dot(features[i], features[j]);
        kernel[j][i] = kernel[i][j];
      }
      kernel[i][i] += noise;
    }
    return new CholeskyDecomposition(new Array2DRowRealMatrix(kernel, false), 0, 0);
  }

  private static double[] mean(double[][] rows) {
    double[] mean = new double[rows[0].length];
    for (double[] row : rows) {
      addScaled(mean, 1.0 / rows.length, row);
    }
    return mean;
  }

  private static RealMatrix less(double[][] rows, double[] mean) {
    Array2DRowRealMatrix centred = new Array2DRowRealMatrix(rows);
    for (double[] row : centred.getDataRef()) {
      addScaled(row, -1, mean);
    }
    return centred;
  }
}
