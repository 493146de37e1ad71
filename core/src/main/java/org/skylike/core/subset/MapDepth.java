package org.skylike.core.subset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.commons.math3.stat.StatUtils;
import org.skylike.core.data.Observation;
import org.skylike.core.signal.SpectrumMatrix;

/** What factor some maps need under the strongest of some signals. */
record MapDepth(Observation observation, List<SpectrumMatrix> signals) {
  /** The lowest multipoles are left to {@link LargeScales}. */
  private static final int FIRST_LOCAL_MULTIPOLE = 16;

  /**
   * Signal over noise in a mode, under which a map is shallow and over which a cut-off is sharp.
   */
  private static final double SHALLOW = 3;

  private static final double SHARP = 10;

  /** With more pixels, the most predictors would take gigabytes. */
  private static final int MOST_PIXELS_FOR_MANY = 1 << 19;

  /** The relative errors of a rounded row that cost no iteration, and that are worth the memory. */
  private static final double UNNOTICED = 0.06;

  private static final double TOLERABLE = 0.4;

  /** A site is deep if its inverse variance is over so many times the mean. */
  private static final double DEEP = 1.02;

  /** The iterations grow about as this power of the predictors. */
  private static final double PREDICTORS_POWER = -0.6;

  /** For a temperature map, or a pair of Q and U. */
  Predictors predictors(int[] spin) {
    double noise = ChannelMixing.whitePower(observation, spin[0]);
    int lmax = observation.lmax();
    double atCutOff = strongest(spin, lmax - lmax / 10) / noise;
    if (spin.length == 1) {
      if (observation.layout().channels() > 1) {
        return Predictors.STANDARD;
      }
      boolean smooth = lmax < 2 * observation.layout().grid().nside();
      return atCutOff > SHALLOW
          ? Predictors.DEEPEST
          : smooth ? Predictors.WIDE : Predictors.STANDARD;
    }
    if (atCutOff > SHARP && observation.layout().segment(spin[0]).size() <= MOST_PIXELS_FOR_MANY) {
      return Predictors.MANY;
    }
    int firstLocal = lmax > 4 * FIRST_LOCAL_MULTIPOLE ? FIRST_LOCAL_MULTIPOLE : 0;
    return strongest(spin, firstLocal) < SHALLOW * noise ? Predictors.FEW : Predictors.STANDARD;
  }

  /**
   * The sites of one map that are deeper than its mean. The slowest modes of a solve lie there, so
   * more predictors elsewhere would cost more time than they save.
   */
  IntPredicate deepSites(int field) {
    int first = observation.layout().segment(field).first();
    double[] variance = observation.noise().whiteVariance();
    double usual =
        ChannelMixing.whitePower(observation, field) / observation.layout().grid().pixelArea();
    return site -> DEEP * variance[first + site] < usual;
  }

  /** The factors of a group, from the one that it needs to the least that still serves. */
  List<FactorSize> sizes(int[] segments, Predictors needed, Predictors fewest) {
    double contrast = contrast(segments);
    int columns = segments.length * needed.subsetSize();
    int digits = 1;
    while (digits < FactorRows.MOST_DIGITS && error(contrast, columns, digits) > UNNOTICED) {
      digits++;
    }
    List<FactorSize> sizes = new ArrayList<>(List.of(new FactorSize(needed, digits, 1)));
    double ofRounding = 1;
    if (digits > 1 && error(contrast, columns, digits - 1) < TOLERABLE) {
      digits--;
      ofRounding += error(contrast, columns, digits);
      sizes.add(new FactorSize(needed, digits, ofRounding));
    }
    int total = needed.total();
    for (Predictors fewer : List.of(Predictors.STANDARD, fewest)) {
      if (fewer.total() < total && fewer.total() >= Predictors.MODEST.total()) {
        total = fewer.total();
        double ofCount = Math.pow((double) total / needed.total(), PREDICTORS_POWER);
        sizes.add(new FactorSize(fewer, digits, ofRounding * ofCount));
      }
    }
    return sizes;
  }

  /** The heap that a lone temperature map takes for its {@link LargeScales}, if it needs any. */
  long largeScaleBytes() {
    int[] only = {0};
    boolean needed =
        observation.layout().fields() == 1
            && signals.stream().anyMatch(s -> LargeScales.grid(observation, only, s).isPresent());
    return needed ? (long) LargeScales.BYTES_PER_VALUE * observation.size() : 0;
  }

  /** About how far rounding moves a row's product with a map, which has a variance of 1. */
  private static double error(double contrast, int columns, int digits) {
    return Math.sqrt(columns * contrast / 12) / FactorRows.limit(digits);
  }

  /** The largest variance from one value to the next, over the least noise. */
  private double contrast(int[] segments) {
    double area = observation.layout().grid().pixelArea();
    double largest = 0;
    double leastNoise = Double.POSITIVE_INFINITY;
    for (int field : segments) {
      double noise = ChannelMixing.whitePower(observation, field) / area;
      leastNoise = Math.min(leastNoise, noise);
      largest = Math.max(largest, noise);
      for (SpectrumMatrix signal : signals) {
        double[] power = signal.get(field, field);
        double variance = noise;
        for (int l = 0; l < power.length; l++) {
          // A row's first entry cancels the large scales of one map, but not of several.
          double share = segments.length == 1 ? Math.min(1, area * l * l) : 1;
          variance += share * (2 * l + 1) * power[l] / (4 * Math.PI);
        }
        largest = Math.max(largest, variance);
      }
    }
    return largest / leastNoise;
  }

  private double strongest(int[] fields, int from) {
    return signals.stream()
        .flatMap(signal -> Arrays.stream(fields).mapToObj(f -> signal.get(f, f)))
        .mapToDouble(power -> StatUtils.max(power, from, observation.lmax() + 1 - from))
        .max()
        .orElse(0);
  }
}
