package org.skylike.pipeline.load;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;
import org.skylike.core.data.Observation;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.pipeline.run.MapFile;
import org.skylike.pipeline.run.NoiseSection;

/**
 * Looks for a noise file that was given for its inverse. The sky changes little from one pixel to
 * the next, so the steps between neighbours show the noise that a map really has.
 */
final class NoiseCheck {
  /** The factor in variance by which the map may miss its noise. */
  private static final double LEEWAY = 4;

  /** A map of levels may leave out much that is in the steps, such as stripes and sources. */
  private static final double LOUD_LEEWAY_OF_LEVELS = 16;

  /** In standard deviations of a rank correlation. */
  private static final double SIGNIFICANT = 4;

  private static final int FEWEST_PAIRS = 50;

  private final Observation observation;
  private final NoiseSection.Kind kind;
  private final double[] white;

  /** The noise_scale at the start. */
  private final double scale;

  private final Spin spin;
  private final Residuals residuals;
  private final Inputs inputs;
  private final double shape;
  private final double isotropic;

  NoiseCheck(
      Observation observation,
      ChannelNoise noise,
      double scale,
      Spin spin,
      Residuals residuals,
      Inputs inputs) {
    this.observation = observation;
    kind = noise.section().kind();
    white = noise.ownVariance();
    this.scale = scale;
    this.spin = spin;
    this.residuals = residuals;
    this.inputs = inputs;
    NoiseSection.Correlated correlated = noise.section().correlated();
    shape =
        1
            + IntStream.rangeClosed(2, correlated == null ? 0 : observation.lmax())
                    .mapToDouble(l -> (2 * l + 1) * Objects.requireNonNull(correlated).excess(l))
                    .sum()
                / observation.layout().grid().pixelCount();
    isotropic = observation.noise().spectrum().map(spin::variance).orElse(0.0);
  }

  /** Of all the noise that a value has by itself, in µK². */
  double variance(int value) {
    return scale * (white[value] * shape + isotropic);
  }

  /**
   * A sentence for a message about the noise's level, or nothing if no inverse could be at fault.
   */
  String inverseHint() {
    if (kind instanceof NoiseSection.Blocks blocks) {
      return hint(blocks.file(), blocks.inverse());
    }
    return kind instanceof NoiseSection.Matrix matrix ? hint(matrix.file(), matrix.inverse()) : "";
  }

  private static String hint(MapFile file, boolean inverse) {
    return " A likely cause is that %s holds %s: if so, set `%s.inverse` to %s."
        .formatted(
            Inputs.fileName(file.location()),
            inverse ? "the covariance, not its inverse" : "the inverse of the covariance",
            file.key(),
            !inverse);
  }

  /** Whether the noise has the pattern and size that the map shows; if not, it warns. */
  boolean check(SpectrumMatrix start, ExpectedSky expected) {
    int[] pairs = pairs();
    Optional<String> doubt =
        pairs.length < FEWEST_PAIRS ? Optional.empty() : doubt(pairs, skyStep(start, expected));
    doubt.ifPresent(inputs::warn);
    return doubt.isEmpty();
  }

  private Optional<String> doubt(int[] pairs, double signal) {
    double[] steps =
        Arrays.stream(pairs)
            .mapToDouble(i -> Math.pow(residuals.at(i + 1) - residuals.at(i), 2))
            .toArray();
    double[] claimed =
        Arrays.stream(pairs).mapToDouble(i -> variance(i) + variance(i + 1)).toArray();
    String hint = inverseHint();
    if (StatUtils.max(claimed) > 1.1 * StatUtils.min(claimed)
        && new SpearmansCorrelation().correlation(steps, claimed) * Math.sqrt(pairs.length)
            < -SIGNIFICANT) {
      return Optional.of(
          "The map is noisiest where its noise file says that it is quietest."
              + (hint.isEmpty()
                  ? " A likely cause is an inverse: hits and inverse variances go in `hits_map`, and variances in `variance_map`."
                  : hint));
    }
    boolean isLevelMap = kind instanceof NoiseSection.LevelMap || kind instanceof NoiseSection.Hits;
    if (hint.isEmpty() && !isLevelMap) {
      return Optional.empty();
    }
    double loud =
        ratio(IntStream.range(0, pairs.length).mapToDouble(i -> steps[i] / (claimed[i] + signal)));
    // In a matrix neighbours may share their noise, so too little is judged by the values there.
    double quiet =
        ratio(
            isLevelMap
                ? IntStream.range(0, pairs.length)
                    .mapToDouble(i -> steps[i] / scale / (white[pairs[i]] + white[pairs[i] + 1]))
                : Arrays.stream(pairs)
                    .mapToDouble(i -> Math.pow(residuals.at(i), 2) / variance(i)));
    boolean isLoud = loud > (isLevelMap ? LOUD_LEEWAY_OF_LEVELS : LEEWAY);
    if (!isLoud && quiet >= 1 / LEEWAY) {
      return Optional.empty();
    }
    return Optional.of(
        "The map%s has%s %s times the variance that its noise%s would give.%s Otherwise check the units."
            .formatted(
                spin.polarized() ? ", in Q and U," : "",
                isLevelMap ? ", between neighbouring pixels," : "",
                Inputs.rounded(isLoud ? loud : quiet),
                isLoud ? " and the sky" : "",
                isLevelMap
                    ? " A likely cause is the wrong key: variances go in `variance_map`, their roots in `rms_map`, and hits in `hits_map`."
                    : hint));
  }

  /** The first values of pairs that are neighbours along a ring, and share no value. */
  private int[] pairs() {
    DataLayout layout = observation.layout();
    int stride = 2 * Math.max(1, spin.size() / (2 * Preflight.SAMPLE));
    return spin.fields().stream()
        .map(layout::segment)
        .flatMapToInt(
            segment -> {
              int[] pixels = segment.pixels().indices();
              return IntStream.iterate(0, i -> i + 1 < pixels.length, i -> i + stride)
                  .filter(
                      i ->
                          pixels[i + 1] == pixels[i] + 1
                              && layout.grid().ringOf(pixels[i])
                                  == layout.grid().ringOf(pixels[i + 1]))
                  .map(i -> segment.first() + i);
            })
        .toArray();
  }

  /** A bound on the mean square step of the sky: 2 (1 − J₀(ℓθ)) is below both ℓ²θ²/2 and 3. */
  private double skyStep(SpectrumMatrix start, ExpectedSky expected) {
    double angle = Math.PI / (2 * observation.layout().grid().nside());
    double sum = 3 * expected.varianceAbove(start.lmax());
    for (int l = 2; l <= start.lmax(); l++) {
      double power = 0;
      for (int field : spin.fields()) {
        power += (2 * l + 1) / (4 * Math.PI) * start.get(field, field)[l] / spin.fields().size();
      }
      sum +=
          Math.min(3, l * (l + 1.0) * angle * angle / 2)
              * Math.max(power, expected.varianceAbove(l - 1) - expected.varianceAbove(l));
    }
    return sum;
  }

  /** The mean of squares of normal variables, from their median. */
  private static double ratio(DoubleStream squares) {
    return Preflight.median(squares.toArray()) / Preflight.MEDIAN_SQUARE;
  }
}
