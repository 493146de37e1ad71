package org.skylike.core.reference;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.NonPositiveDefiniteMatrixException;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.BadInputException;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.likelihood.Likelihood;
import org.skylike.core.likelihood.LogLikelihood;
import org.skylike.core.linalg.DenseMatrix;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * A map compressed to y = BᵀΔ, where the columns of B are its modes of highest signal-to-noise
 * ratio under one fiducial signal, and blind to the templates. Finding them takes N³ time and N²
 * memory. Immutable.
 *
 * <p>The likelihood is a density over the span of B with its metric in µK, so that with every mode
 * it is the exact one. Its degrees of freedom are the {@link #modes}.
 */
public final class KarhunenLoeve implements Likelihood {
  /** A parameter that others mimic to this share of its information has no error of its own. */
  private static final double DEGENERATE = 1e-10;

  private final Observation observation;
  private final DenseMatrix basis;
  private final double[] compressed;
  private final double basisLogVolume;

  /**
   * Finds the modes.
   *
   * @param modes how many to keep, from 1 to the degrees of freedom
   * @throws BadInputException if the matrices do not fit in memory, or the map is polarised
   */
  public KarhunenLoeve(Observation observation, Covariance fiducial, int modes) {
    observation.requirePlainTemperature("`--method kl`", "`--method exact` or `lanczos`");
    if (modes < 1 || modes > observation.degreesOfFreedom()) {
      throw new IllegalArgumentException("This map cannot give " + modes + " modes");
    }
    this.observation = observation;
    requireMemory(observation.size(), modes);
    double[] weights =
        Arrays.stream(observation.noise().independent()).map(v -> 1 / Math.sqrt(v)).toArray();
    try (DenseMatrix whitened = freeing(() -> whitenedCovariance(fiducial.reduced(), weights))) {
      basis = DenseMatrix.onThreads(Parallel.threads(), () -> whitened.leadingEigenvectors(modes));
    }
    basis.changeColumns((column, j) -> Arrays.setAll(column, i -> column[i] * weights[i]));
    compressed =
        freeing(() -> basis.transposedTimes(DenseMatrix.ofColumn(observation.values())).column(0));
    basisLogVolume = freeing(() -> factored(basis.transposedTimes(basis)).logDeterminant());
  }

  public int modes() {
    return basis.columns();
  }

  @Override
  public List<LogLikelihood> evaluate(List<Covariance> points) {
    return points.stream().map(point -> freeing(() -> evaluateOne(point))).toList();
  }

  /**
   * The marginal errors that the modes allow, from F = ½ tr(C⁻¹ ∂C C⁻¹ ∂C) without priors. All are
   * infinite if the modes cannot tell the parameters apart.
   *
   * @param slopes ∂M for each parameter
   */
  public double[] errors(Covariance point, List<Covariance> slopes) {
    return slopes.isEmpty() ? new double[0] : freeing(() -> errorsOf(point, slopes));
  }

  private LogLikelihood evaluateOne(Covariance point) {
    DenseMatrix covariance = factored(compress(point));
    double[] white = covariance.whiten(DenseMatrix.ofColumn(compressed)).column(0);
    return LogLikelihood.exact(
        Vectors.dot(white, white), covariance.logDeterminant() - basisLogVolume, modes());
  }

  private double[] errorsOf(Covariance point, List<Covariance> slopes) {
    DenseMatrix covariance = factored(compress(point));
    List<DenseMatrix> changes =
        slopes.stream()
            .map(s -> freeing(() -> covariance.whiten(covariance.whiten(compress(s)).transposed())))
            .toList();
    double[] sizes = changes.stream().mapToDouble(c -> Math.sqrt(c.dot(c))).toArray();
    double[] errors = new double[slopes.size()];
    RealMatrix correlation = MatrixUtils.createRealMatrix(errors.length, errors.length);
    for (int i = 0; i < errors.length; i++) {
      for (int j = 0; j < errors.length; j++) {
        double overlap = changes.get(i).dot(changes.get(j));
        correlation.setEntry(i, j, overlap == 0 ? 0 : overlap / (sizes[i] * sizes[j]));
      }
    }
    changes.forEach(DenseMatrix::close);
    try {
      RealMatrix inverse =
          new CholeskyDecomposition(correlation, 0, DEGENERATE).getSolver().getInverse();
      Arrays.setAll(errors, i -> Math.sqrt(2 * inverse.getEntry(i, i)) / sizes[i]);
    } catch (NonPositiveDefiniteMatrixException degenerate) {
      Arrays.fill(errors, Double.POSITIVE_INFINITY);
    }
    return errors;
  }

  /** BᵀM B, in which the noise is the identity. */
  private DenseMatrix compress(Covariance point) {
    try (DenseMatrix signal = signalMatrix(point.signal())) {
      DenseMatrix covariance = basis.transposedTimes(signal.times(basis));
      covariance.changeColumns((column, j) -> column[j] += point.noiseScale());
      return covariance;
    }
  }

  /** M in units of the noise, where each mode has 1 plus its ratio, and each template has 0. */
  private DenseMatrix whitenedCovariance(SpectrumMatrix signal, double[] weights) {
    DenseMatrix matrix = signalMatrix(signal);
    matrix.changeColumns(
        (column, j) -> {
          Arrays.setAll(column, i -> column[i] * weights[i] * weights[j]);
          column[j] += 1;
        });
    if (observation.templates().count() > 0) {
      DenseMatrix blind = whitenedTemplates(weights);
      matrix.subtractOuter(matrix.times(blind), blind);
      matrix.subtractOuter(blind, matrix.transposedTimes(blind));
    }
    return matrix;
  }

  /** An orthonormal basis of the templates in units of the noise. */
  private DenseMatrix whitenedTemplates(double[] weights) {
    Templates templates = observation.templates();
    DenseMatrix columns =
        DenseMatrix.ofColumns(
            observation.size(),
            templates.count(),
            t -> MathArrays.ebeMultiply(templates.column(t), weights));
    return factored(columns.transposedTimes(columns)).whiten(columns.transposed()).transposed();
  }

  private DenseMatrix signalMatrix(SpectrumMatrix signal) {
    int size = observation.size();
    SignalRows rows = new SignalRows(observation.layout().pixels(), signal);
    DenseMatrix matrix = new DenseMatrix(size, size);
    Parallel.forEach(
        size,
        () -> new double[size],
        (row, pixel) -> {
          rows.fill(pixel, row);
          matrix.setColumn(pixel, row, size);
        });
    return matrix;
  }

  private static DenseMatrix factored(DenseMatrix matrix) {
    if (matrix.factor() >= 0) {
      throw new BadInputException(
          "The covariance of the modes is singular to double precision. Keep fewer modes, check the"
              + " noise's unit, or set noise.add_rms.");
    }
    return matrix;
  }

  private static <T> T freeing(Supplier<T> work) {
    return DenseMatrix.onThreads(Parallel.threads(), () -> DenseMatrix.freeingOthers(work));
  }

  private static void requireMemory(int size, int modes) {
    DenseMatrix.requireMemory(
        1.0 * size * size + 2.0 * size * modes + 4.0 * modes * modes,
        String.format(Locale.ROOT, "Finding the Karhunen-Loeve modes of %,d pixels", size),
        "--method lanczos");
  }
}
