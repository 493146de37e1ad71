package org.skylike.pipeline.load;

import static org.skylike.pipeline.load.Inputs.rounded;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.apache.commons.math3.stat.StatUtils;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.fit.FitProblem;
import org.skylike.pipeline.run.MapFile;

/**
 * Compares a map with its model before any long work. Variances are medians over a sample of the
 * pixels, after the projected modes are removed, so neither a dipole nor a few wild pixels count.
 */
final class Preflight {
  private static final int SAMPLE = 20_000;

  /** The median of the square of a unit normal variable. */
  private static final double MEDIAN_SQUARE = 0.4549364;

  /** With fewer degrees of freedom, a variance says too little. */
  private static final int FEWEST = 20;

  /** A wrong unit is a factor of 10⁶ in variance, less what a small patch or a mask hides. */
  private static final double WRONG_UNIT = 1e4;

  private static final double OUTLIER_SIGMAS = 30;
  private static final double OMITTED_SHARE_OF_NOISE = 0.1;
  private static final double ZERO_FILLED_SHARE = 0.05;

  private final Observation observation;
  private final MapFile file;
  private final ExpectedSky expected;
  private final Inputs inputs;
  private final double modelVariance;
  private final double[] amplitudes;
  private final double mapVariance;
  private final double noiseVariance;

  private Preflight(
      FitProblem problem, double[] ownVariance, MapFile file, ExpectedSky expected, Inputs inputs) {
    this.observation = problem.observation();
    this.file = file;
    this.expected = expected;
    this.inputs = inputs;
    modelVariance = problem.sky(problem.parameters().start()).variance(0);
    int size = observation.size();
    int count = Math.min(size, SAMPLE);
    int[] sample = IntStream.range(0, count).map(i -> (int) ((long) i * size / count)).toArray();
    amplitudes = fitTemplates(sample);
    mapVariance =
        median(Arrays.stream(sample).mapToDouble(i -> Math.pow(residual(i), 2)).toArray())
            / MEDIAN_SQUARE;
    noiseVariance = median(Arrays.stream(sample).mapToDouble(i -> ownVariance[i]).toArray());
  }

  /**
   * Refuses a map whose size points to a wrong unit, and warns of lesser doubts.
   *
   * @param problem with the map as it was read, before any noise is added to it
   * @param ownVariance the noise in that map
   */
  static void check(
      FitProblem problem, double[] ownVariance, MapFile file, ExpectedSky expected, Inputs inputs) {
    if (problem.observation().degreesOfFreedom() >= FEWEST) {
      Preflight preflight = new Preflight(problem, ownVariance, file, expected, inputs);
      preflight.checkZeros();
      preflight.checkVariance();
      preflight.checkOutliers();
      preflight.checkPowerAboveLmax();
    }
  }

  private void checkVariance() {
    String sizes =
        "rms %s uK in the map, against %s uK of signal at the start and %s uK of noise"
            .formatted(
                rounded(Math.sqrt(mapVariance)),
                rounded(Math.sqrt(modelVariance)),
                rounded(Math.sqrt(noiseVariance)));
    inputs.note("variance: " + sizes);
    String advice =
        " Check the unit (`map.unit`: K, mK or uK), the noise and the beam. If they are right, start the parameters nearer to the map.";
    // A poor start must pass, so the map has to be far from both the start and the real sky.
    double larger = Math.max(modelVariance, expected.variance());
    double smaller =
        modelVariance > 0 ? Math.min(modelVariance, expected.variance()) : expected.variance();
    boolean aboveNoise = mapVariance > 2 * noiseVariance;
    if (!Double.isFinite(mapVariance) || (aboveNoise && mapVariance > WRONG_UNIT * larger)) {
      double extreme = Arrays.stream(observation.values()).map(Math::abs).max().orElse(0);
      throw file.refusal(
          "its variance is far too large: %s. Its largest value is %s uK; mask any that stand for missing data.%s"
              .formatted(sizes, rounded(extreme), advice));
    }
    boolean faint = mapVariance < smaller / WRONG_UNIT;
    boolean belowNoise = mapVariance < noiseVariance / 10;
    if ((faint && belowNoise) || (aboveNoise && 10 * mapVariance < smaller / WRONG_UNIT)) {
      throw file.refusal("its variance is far too small: " + sizes + "." + advice);
    }
    if (faint || belowNoise) {
      inputs.warn(
          "The map is much fainter than its %s: %s.%s"
              .formatted(faint ? "model" : "noise", sizes, advice));
    }
    if (mapVariance > WRONG_UNIT * larger) {
      inputs.warn(
          "The map and its noise are both far above the signal: %s.%s".formatted(sizes, advice));
    }
  }

  private void checkZeros() {
    long zeros = Arrays.stream(observation.values()).filter(value -> value == 0).count();
    String problem =
        "%s of the %s pixels in use are exactly zero. If they were not observed, drop them with a `mask`."
            .formatted(zeros, observation.size());
    if (2 * zeros > observation.size()) {
      throw file.refusal(problem);
    }
    if (zeros > ZERO_FILLED_SHARE * observation.size()) {
      inputs.warn(problem);
    }
  }

  private void checkOutliers() {
    int[] wild =
        IntStream.range(0, observation.size())
            .filter(
                i ->
                    Math.pow(residual(i) / OUTLIER_SIGMAS, 2)
                        > mapVariance + observation.noise().whiteVariance()[i])
            .toArray();
    if (wild.length > 0) {
      inputs.warn(
          "%s pixels lie over %s sigma out, such as RING pixel %s at %s uK. Mask sources, the Galaxy and values that stand for missing data."
              .formatted(
                  wild.length,
                  (int) OUTLIER_SIGMAS,
                  observation.layout().pixels().indices()[wild[0]],
                  rounded(observation.values()[wild[0]])));
    }
  }

  /** Only a warning, because a simulated map may truly have no power above lmax. */
  private void checkPowerAboveLmax() {
    double brightness = Math.max(0, mapVariance - noiseVariance) / expected.variance();
    double omitted = brightness * expected.varianceAbove(observation.lmax());
    double noise = ExpectedSky.harmonicMean(observation.noise().whiteVariance());
    if (omitted > OMITTED_SHARE_OF_NOISE * noise) {
      inputs.warn(
          "Through this beam the sky has about %s uK rms of signal above lmax = %s, which %s the noise of %s uK and would bias the fit. Raise lmax to %s, or set `noise.add_rms` to %s, or smooth the map with `skylike degrade`."
              .formatted(
                  rounded(Math.sqrt(omitted)),
                  observation.lmax(),
                  omitted > noise ? "exceeds" : "comes near",
                  rounded(Math.sqrt(noise)),
                  expected.lmaxLeaving(0.01 * noise / brightness),
                  rounded(10 * Math.sqrt(omitted))));
    }
  }

  /** Least squares, weighted so that very noisy pixels do not leak into the others. */
  private double[] fitTemplates(int[] sample) {
    Templates templates = observation.templates();
    int count = templates.count();
    if (count == 0) {
      return new double[0];
    }
    double[][] normal = new double[count][count];
    double[] projection = new double[count];
    for (int i : sample) {
      double weight = 1 / (expected.variance() + observation.noise().whiteVariance()[i]);
      for (int a = 0; a < count; a++) {
        double weighted = weight * templates.column(a)[i];
        projection[a] += weighted * observation.values()[i];
        for (int b = 0; b < count; b++) {
          normal[a][b] += weighted * templates.column(b)[i];
        }
      }
    }
    return new SingularValueDecomposition(new Array2DRowRealMatrix(normal))
        .getSolver()
        .solve(new ArrayRealVector(projection))
        .toArray();
  }

  private double residual(int pixel) {
    double rest = observation.values()[pixel];
    for (int a = 0; a < amplitudes.length; a++) {
      rest -= amplitudes[a] * observation.templates().column(a)[pixel];
    }
    return rest;
  }

  private static double median(double[] values) {
    return StatUtils.percentile(values, 50);
  }
}
