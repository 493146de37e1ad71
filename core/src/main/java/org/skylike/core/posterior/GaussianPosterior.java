package org.skylike.core.posterior;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.random.RandomStreams;

/**
 * The Gaussian of the Fisher matrix, cut at the bounds and marginalised over unconstrained
 * parameters. A point is x = maximum + Σ zₖ axisₖ, with z standard normal.
 */
final class GaussianPosterior implements Posterior {
  private static final int TRIALS = 2000;

  /** With a smaller share inside the bounds, rejection costs more than a Markov chain. */
  private static final double ENOUGH_INSIDE = 0.15;

  private static final int BURN_IN_SWEEPS = 200;
  private static final int SWEEPS_PER_SAMPLE = 2;

  /** A straight move: a unit vector in z, and what it does to x. */
  private record Line(double[] inZ, double[] inX) {}

  private final BestFit fit;
  private final int size;
  private final double[][] axes;
  private final double[] min;
  private final double[] max;

  /** The principal axes cross a narrow ridge quickly, and the parameters' own a narrow box. */
  private final List<Line> lines = new ArrayList<>();

  GaussianPosterior(BestFit fit) {
    this.fit = fit;
    int[] known = fit.constrained();
    int dimension = fit.point().length;
    size = known.length;
    min = fit.space().free().stream().mapToDouble(FreeParameter::min).toArray();
    max = fit.space().free().stream().mapToDouble(FreeParameter::max).toArray();
    axes = new double[size][dimension];
    if (size == 0) {
      return;
    }
    EigenDecomposition eigen = new EigenDecomposition(correlation(fit, known));
    double[][] inverse = new double[size][size];
    for (int k = 0; k < size; k++) {
      double width = Math.sqrt(Math.max(eigen.getRealEigenvalue(k), 1e-14));
      for (int i = 0; i < size; i++) {
        double component = eigen.getV().getEntry(i, k);
        axes[k][known[i]] = fit.sigma()[known[i]] * component * width;
        inverse[i][k] = component / (width * fit.sigma()[known[i]]);
      }
    }
    for (int k = 0; k < size; k++) {
      lines.add(new Line(along(k, size, 1), axes[k]));
      double length = Math.sqrt(Vectors.dot(inverse[k], inverse[k]));
      double[] unit = new double[size];
      Vectors.addScaled(unit, 1 / length, inverse[k]);
      lines.add(new Line(unit, along(known[k], dimension, 1 / length)));
    }
  }

  @Override
  public boolean isIndependent() {
    return shareInside() >= ENOUGH_INSIDE;
  }

  /** How much of the Gaussian the bounds keep, to about 0.01. */
  double shareInside() {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(RandomStreams.of(0, "trial"));
    int inside = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      inside += isInside(unbounded(normal).point()) ? 1 : 0;
    }
    return (double) inside / TRIALS;
  }

  @Override
  public List<Sample> draw(int count, UniformRandomProvider random) {
    return isIndependent() ? byRejection(count, random) : byMarkovChain(count, random);
  }

  private List<Sample> byRejection(int count, UniformRandomProvider random) {
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    List<Sample> samples = new ArrayList<>(count);
    while (samples.size() < count) {
      Sample sample = unbounded(normal);
      if (isInside(sample.point())) {
        samples.add(sample);
      }
    }
    return samples;
  }

  private Sample unbounded(ContinuousSampler normal) {
    double[] x = fit.point().clone();
    double delta = 0;
    for (double[] axis : axes) {
      double z = normal.sample();
      Vectors.addScaled(x, z, axis);
      delta += z * z;
    }
    return new Sample(x, delta);
  }

  private List<Sample> byMarkovChain(int count, UniformRandomProvider random) {
    double[] x = fit.point().clone();
    double[] z = new double[size];
    List<Sample> samples = new ArrayList<>(count);
    for (int sweep = -BURN_IN_SWEEPS; samples.size() < count; sweep++) {
      for (Line line : lines) {
        slice(line, x, z, random);
      }
      if (sweep >= 0 && sweep % SWEEPS_PER_SAMPLE == 0) {
        samples.add(new Sample(x.clone(), Vectors.dot(z, z)));
      }
    }
    return samples;
  }

  /** A step of slice sampling, whose slice is known exactly along a line. */
  private void slice(Line line, double[] x, double[] z, UniformRandomProvider random) {
    double here = Vectors.dot(line.inZ(), z);
    double reach = Math.sqrt(here * here - 2 * Math.log(1 - random.nextDouble()));
    double back = -reach - here;
    double forward = reach - here;
    for (int i = 0; i < x.length; i++) {
      double rate = line.inX()[i];
      if (rate != 0) {
        back = Math.max(back, ((rate > 0 ? min[i] : max[i]) - x[i]) / rate);
        forward = Math.min(forward, ((rate > 0 ? max[i] : min[i]) - x[i]) / rate);
      }
    }
    double step = back + (forward - back) * random.nextDouble();
    Vectors.addScaled(z, step, line.inZ());
    for (int i = 0; i < x.length; i++) {
      x[i] = Math.max(min[i], Math.min(max[i], x[i] + step * line.inX()[i]));
    }
  }

  private boolean isInside(double[] x) {
    for (int i = 0; i < x.length; i++) {
      if (x[i] < min[i] || x[i] > max[i]) {
        return false;
      }
    }
    return true;
  }

  private static Array2DRowRealMatrix correlation(BestFit fit, int[] known) {
    double[][] rows = new double[known.length][known.length];
    for (int i = 0; i < known.length; i++) {
      for (int j = 0; j <= i; j++) {
        rows[i][j] =
            fit.covariance()[known[i]][known[j]] / (fit.sigma()[known[i]] * fit.sigma()[known[j]]);
        rows[j][i] = rows[i][j];
      }
    }
    return new Array2DRowRealMatrix(rows, false);
  }

  private static double[] along(int index, int length, double value) {
    double[] vector = new double[length];
    vector[index] = value;
    return vector;
  }
}
