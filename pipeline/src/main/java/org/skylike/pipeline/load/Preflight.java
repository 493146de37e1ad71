package org.skylike.pipeline.load;

import static org.skylike.pipeline.load.Inputs.rounded;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.skylike.core.data.Observation;
import org.skylike.core.layout.Segment;
import org.skylike.pipeline.run.MapFile;

/**
 * Compares a map with its model before any long work, in I and in Q and U apart. Variances are
 * medians over a sample of the pixels, after the projected modes are removed, so neither a dipole
 * nor a few wild pixels count.
 */
final class Preflight {
  static final int SAMPLE = 20_000;

  /** The median of the square of a unit normal variable. */
  static final double MEDIAN_SQUARE = 0.4549364;

  /** With fewer degrees of freedom, a variance says too little. */
  private static final int FEWEST = 20;

  /** A wrong unit is a factor of 10⁶ in variance, less what a small patch or a mask hides. */
  private static final double WRONG_UNIT = 1e4;

  private static final double OUTLIER_SIGMAS = 30;
  private static final double OMITTED_SHARE_OF_NOISE = 0.1;
  private static final double ZERO_FILLED_SHARE = 0.05;

  private final Observation observation;
  private final Spin spin;
  private final MapFile file;
  private final ExpectedSky expected;
  private final Inputs inputs;
  private final Residuals residuals;
  private final double modelVariance;
  private final double mapVariance;
  private final double noiseVariance;
  private final NoiseCheck noise;

  /** Names the values, where a map has both kinds or only Q and U. */
  private final String in;

  private Preflight(ChannelStart start, int index, MapFile file, Inputs inputs) {
    observation = start.observation();
    spin = Spin.of(observation.layout(), index);
    this.file = file;
    expected = start.setup().expected().get(index);
    this.inputs = inputs;
    in = spin.polarized() ? " in Q and U" : observation.layout().isPolarized() ? " in I" : "";
    modelVariance = spin.variance(start.sky());
    int[] sample = spin.sample(SAMPLE);
    residuals = new Residuals(observation, sample, expected.variance());
    mapVariance =
        median(Arrays.stream(sample).mapToDouble(i -> Math.pow(residuals.at(i), 2)).toArray())
            / MEDIAN_SQUARE;
    noise =
        new NoiseCheck(
            observation, start.setup().sky().noise(), start.noiseScale(), spin, residuals, inputs);
    noiseVariance = median(Arrays.stream(sample).mapToDouble(noise::variance).toArray());
  }

  /**
   * Refuses a map whose size points to a wrong unit, and warns of lesser doubts.
   *
   * @param start with the map as it was read, before any noise is added to it
   * @return whether the noise suits the map, as far as can be seen
   */
  static boolean check(ChannelStart start, MapFile file, Inputs inputs) {
    boolean noiseSuits = true;
    Observation observation = start.observation();
    for (int index = 0; index < start.setup().expected().size(); index++) {
      if (Spin.of(observation.layout(), index).size() - observation.templates().count() >= FEWEST) {
        Preflight preflight = new Preflight(start, index, file, inputs);
        preflight.checkZeros();
        preflight.checkVariance();
        preflight.checkOutliers();
        preflight.checkPowerAboveLmax(start);
        noiseSuits &= preflight.noise.check(start.sky(), preflight.expected);
      }
    }
    return noiseSuits;
  }

  private void checkVariance() {
    String sizes =
        "rms %s uK in the map, against %s uK of signal at the start and %s uK of noise"
            .formatted(
                rounded(Math.sqrt(mapVariance)),
                rounded(Math.sqrt(modelVariance)),
                rounded(Math.sqrt(noiseVariance)));
    inputs.note("variance" + in + ": " + sizes);
    String advice =
        " Check the unit (`map.unit`: K, mK or uK), the noise and the beam. If they are right, start the parameters nearer to the map."
            + noise.inverseHint();
    // A poor start must pass, so the map has to be far from both the start and the real sky.
    double larger = Math.max(modelVariance, expected.variance());
    double smaller =
        modelVariance > 0 ? Math.min(modelVariance, expected.variance()) : expected.variance();
    boolean aboveNoise = mapVariance > 2 * noiseVariance;
    if (!Double.isFinite(mapVariance) || (aboveNoise && mapVariance > WRONG_UNIT * larger)) {
      double extreme =
          Arrays.stream(observation.values(), spin.first(), spin.end())
              .map(Math::abs)
              .max()
              .orElse(0);
      throw file.refusal(
          "its variance%s is far too large: %s. Its largest value is %s uK; mask any that stand for missing data.%s"
              .formatted(in, sizes, rounded(extreme), advice));
    }
    boolean faint = mapVariance < smaller / WRONG_UNIT;
    boolean belowNoise = mapVariance < noiseVariance / 10;
    if ((faint && belowNoise) || (aboveNoise && 10 * mapVariance < smaller / WRONG_UNIT)) {
      throw file.refusal("its variance" + in + " is far too small: " + sizes + "." + advice);
    }
    if (faint || belowNoise) {
      inputs.warn(
          "The map is much fainter than its %s%s: %s.%s"
              .formatted(faint ? "model" : "noise", in, sizes, advice));
    }
    if (mapVariance > WRONG_UNIT * larger) {
      inputs.warn(
          "The map and its noise are both far above the signal%s: %s.%s"
              .formatted(in, sizes, advice));
    }
  }

  private void checkZeros() {
    long zeros =
        Arrays.stream(observation.values(), spin.first(), spin.end())
            .filter(value -> value == 0)
            .count();
    String problem =
        "%s of the %s pixels in use%s are exactly zero. If they were not observed, drop them with a `mask`."
            .formatted(zeros, spin.size(), in);
    if (2 * zeros > spin.size()) {
      throw file.refusal(problem);
    }
    if (zeros > ZERO_FILLED_SHARE * spin.size()) {
      inputs.warn(problem);
    }
  }

  private void checkOutliers() {
    double[] left = residuals.all();
    double[] white = observation.noise().whiteVariance();
    int[] wild =
        IntStream.range(spin.first(), spin.end())
            .filter(i -> Math.pow(left[i] / OUTLIER_SIGMAS, 2) > mapVariance + white[i])
            .toArray();
    if (wild.length > 0) {
      Segment segment = observation.layout().segmentOf(wild[0]);
      inputs.warn(
          "%s pixels%s lie over %s sigma out, such as RING pixel %s at %s uK. Mask sources, the Galaxy and values that stand for missing data."
              .formatted(
                  wild.length,
                  in,
                  (int) OUTLIER_SIGMAS,
                  segment.pixels().indices()[wild[0] - segment.first()],
                  rounded(observation.values()[wild[0]])));
    }
  }

  /** Only a warning, because a simulated map may truly have no power above lmax. */
  private void checkPowerAboveLmax(ChannelStart start) {
    ExpectedSky sky = expected.plus(start.foregroundsIn(spin));
    double brightness = Math.max(0, mapVariance - noiseVariance) / sky.variance();
    double omitted = brightness * sky.varianceAbove(observation.lmax());
    double white =
        start.noiseScale()
            * ExpectedSky.harmonicMean(spin.slice(observation.noise().whiteVariance()));
    if (omitted > OMITTED_SHARE_OF_NOISE * white) {
      inputs.warn(
          "Through this beam the sky has about %s uK rms of signal%s above lmax = %s, which %s the noise of %s uK and would bias the fit. Raise lmax to %s, or set `noise.add_rms%s` to %s, or smooth the map with `skylike degrade`."
              .formatted(
                  rounded(Math.sqrt(omitted)),
                  in,
                  observation.lmax(),
                  omitted > white ? "exceeds" : "comes near",
                  rounded(Math.sqrt(white)),
                  sky.lmaxLeaving(0.01 * white / brightness),
                  observation.layout().spins().size() == 1 ? "" : spin.polarized() ? ".P" : ".I",
                  rounded(10 * Math.sqrt(omitted))));
    }
  }

  static double median(double[] values) {
    return StatUtils.percentile(values, 50);
  }
}
