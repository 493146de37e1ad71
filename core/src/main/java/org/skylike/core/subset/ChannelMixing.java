package org.skylike.core.subset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.linalg.Eigen;
import org.skylike.core.linalg.Matrices;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.noise.OneOverFNoise;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * The matrix W that recombines channels of one mask, pixel by pixel, into the eigenvectors of their
 * signal against their noise, the strongest first. A few of those hold all the signal, so the rest
 * can be factored apart however many channels there are. Immutable.
 */
final class ChannelMixing {
  static final ChannelMixing NONE = new ChannelMixing(List.of());

  private static final int NUMBERS_PER_CHUNK = 1024;

  /**
   * W for one Stokes parameter of some channels.
   *
   * @param logDeterminant ln|W| at one pixel
   */
  private record Part(
      int[] fields,
      List<Segment> segments,
      RealMatrix forward,
      RealMatrix inverse,
      double logDeterminant) {}

  private final List<Part> parts;

  private ChannelMixing(List<Part> parts) {
    this.parts = parts;
  }

  /**
   * That of a signal.
   *
   * @param cohorts each lists some of the layout's spins that have the same pixels
   */
  static ChannelMixing of(
      Observation observation, List<List<int[]>> cohorts, SpectrumMatrix signal) {
    List<Part> parts = new ArrayList<>();
    for (List<int[]> cohort : cohorts) {
      double[] scales =
          cohort.stream().mapToDouble(s -> Math.sqrt(precision(observation, s[0]))).toArray();
      Eigen modes =
          modes(cohort, signal, scales, spectrum -> SpectrumMatrix.of(spectrum).variance(0));
      RealMatrix forward = modes.vectors().transpose().multiply(Matrices.diagonal(scales));
      RealMatrix inverse = Matrices.inverseOfSteps(forward);
      double logDeterminant = Arrays.stream(scales).map(Math::log).sum();
      for (int c = 0; c < cohort.get(0).length; c++) {
        int component = c;
        int[] fields = cohort.stream().mapToInt(spin -> spin[component]).toArray();
        List<Segment> segments =
            Arrays.stream(fields).mapToObj(observation.layout()::segment).toList();
        parts.add(new Part(fields, segments, forward, inverse, logDeterminant));
      }
    }
    return new ChannelMixing(parts);
  }

  /**
   * The eigensystem of the signal between some channels, each times its scale.
   *
   * @param spins each channel's I, or each one's Q and U, whose powers are added
   * @param power what of a spectrum counts
   */
  static Eigen modes(
      List<int[]> spins, SpectrumMatrix signal, double[] scales, ToDoubleFunction<double[]> power) {
    double[][] between = new double[spins.size()][spins.size()];
    for (int i = 0; i < between.length; i++) {
      for (int j = 0; j < between.length; j++) {
        for (int c = 0; c < spins.get(i).length; c++) {
          between[i][j] += power.applyAsDouble(signal.get(spins.get(i)[c], spins.get(j)[c]));
        }
      }
    }
    return Eigen.of(Matrices.sandwich(Matrices.diagonal(scales), Matrices.of(between)));
  }

  /** The mean inverse variance of a segment's white noise, which its deepest pixels set. */
  private static double precision(Observation observation, int field) {
    Segment segment = observation.layout().segment(field);
    double[] variance = observation.noise().whiteVariance();
    return Arrays.stream(variance, segment.first(), segment.end()).map(v -> 1 / v).sum()
        / segment.size();
  }

  /** The power of that noise, in µK² sr. */
  static double whitePower(Observation observation, int field) {
    return observation.layout().grid().pixelArea() / precision(observation, field);
  }

  /** Whether W is the identity. */
  boolean isNone() {
    return parts.isEmpty();
  }

  /** ln|W| over all the values. */
  double logDeterminant() {
    return parts.stream().mapToDouble(p -> p.logDeterminant() * p.segments().get(0).size()).sum();
  }

  /** W S Wᵀ. */
  SpectrumMatrix mixed(SpectrumMatrix signal) {
    if (parts.isEmpty()) {
      return signal;
    }
    int fields = signal.fields();
    double[][] weights = overFields(fields);
    double[][][] half = new double[fields][fields][];
    for (int a = 0; a < fields; a++) {
      for (int b = 0; b < fields; b++) {
        int column = b;
        half[a][b] =
            combine(
                weights[a],
                IntStream.range(0, fields).mapToObj(c -> signal.get(c, column)).toList());
      }
    }
    return SpectrumMatrix.of(fields, (a, b) -> combine(weights[b], Arrays.asList(half[a])));
  }

  /**
   * The observation with about the noise W N Wᵀ, and all else as it was. That keeps each value's
   * white variance and the mean shape of the 1/f noise, so it is exact where the channels have one
   * pattern of depth and no other noise.
   */
  Observation withMixedNoise(Observation observation) {
    if (parts.isEmpty()) {
      return observation;
    }
    DataLayout layout = observation.layout();
    double[] variance = observation.noise().whiteVariance().clone();
    for (Part part : parts) {
      double[][] squares = part.forward().getData();
      Arrays.setAll(squares, row -> Arrays.stream(squares[row]).map(w -> w * w).toArray());
      multiply(part, squares, variance, 1);
    }
    NoiseModel noise = NoiseModel.independent(variance);
    SpectrumMatrix excess = mixed(excess(observation));
    if (IntStream.range(0, layout.fields()).anyMatch(f -> !excess.isZero(f, f))) {
      noise = noise.plus(new OneOverFNoise(layout, variance, excess));
    }
    return new Observation(
        layout, observation.values(), noise, observation.windows(), observation.templates());
  }

  /** As {@link Templates#row}, of W T. Stored, that would take 8 bytes a value for each column. */
  void mixedRow(Templates templates, int value, double[] row) {
    // An iterator would be made for every row of every subset.
    for (int p = 0; p < parts.size(); p++) {
      Part part = parts.get(p);
      for (int i = 0; i < part.segments().size(); i++) {
        Segment segment = part.segments().get(i);
        if (value >= segment.first() && value < segment.end()) {
          combineRows(templates, part, i, value - segment.first(), row);
          return;
        }
      }
    }
    templates.row(value, row);
  }

  /** Overwrites a batch x with W x. */
  void mix(double[] x, int width) {
    parts.forEach(part -> multiply(part, part.forward().getData(), x, width));
  }

  /** Overwrites a batch x with W⁻¹x. */
  void unmix(double[] x, int width) {
    parts.forEach(part -> multiply(part, part.inverse().getData(), x, width));
  }

  /** Overwrites a batch z with Wᵀz. */
  void mixTransposed(double[] z, int width) {
    parts.forEach(part -> multiply(part, part.forward().transpose().getData(), z, width));
  }

  /** The 1/f power in each field, at its mean depth if it is mixed, and else at a variance of 1. */
  private SpectrumMatrix excess(Observation observation) {
    double[] levels = new double[observation.layout().fields()];
    Arrays.fill(levels, observation.layout().grid().pixelArea());
    parts.stream()
        .flatMapToInt(part -> Arrays.stream(part.fields()))
        .forEach(f -> levels[f] = whitePower(observation, f));
    double[][] spectra = new double[levels.length][observation.lmax() + 1];
    for (int f = 0; f < levels.length; f++) {
      for (int l = 2; l < spectra[f].length; l++) {
        spectra[f][l] = levels[f] * (observation.noise().shape(f, l) - 1);
      }
    }
    return SpectrumMatrix.diagonal(List.of(spectra));
  }

  private double[][] overFields(int fields) {
    double[][] weights = MatrixUtils.createRealIdentityMatrix(fields).getData();
    for (Part part : parts) {
      for (int i = 0; i < part.fields().length; i++) {
        for (int j = 0; j < part.fields().length; j++) {
          weights[part.fields()[i]][part.fields()[j]] = part.forward().getEntry(i, j);
        }
      }
    }
    return weights;
  }

  private static void combineRows(
      Templates templates, Part part, int combination, int site, double[] row) {
    double[] own = new double[templates.count()];
    Arrays.fill(row, 0, own.length, 0);
    for (int j = 0; j < part.segments().size(); j++) {
      templates.row(part.segments().get(j).first() + site, own);
      double weight = part.forward().getEntry(combination, j);
      for (int t = 0; t < own.length; t++) {
        row[t] += weight * own[t];
      }
    }
  }

  private static void multiply(Part part, double[][] matrix, double[] x, int width) {
    int length = part.segments().get(0).size() * width;
    Parallel.forEach(
        Parallel.chunks(length, NUMBERS_PER_CHUNK),
        () -> new double[matrix.length + 1][NUMBERS_PER_CHUNK],
        (rows, chunk) -> {
          int from = chunk * NUMBERS_PER_CHUNK;
          int count = Math.min(NUMBERS_PER_CHUNK, length - from);
          for (int j = 0; j < matrix.length; j++) {
            System.arraycopy(x, part.segments().get(j).first() * width + from, rows[j], 0, count);
          }
          double[] sum = rows[matrix.length];
          for (int i = 0; i < matrix.length; i++) {
            Arrays.fill(sum, 0);
            for (int j = 0; j < matrix.length; j++) {
              Vectors.addScaled(sum, matrix[i][j], rows[j]);
            }
            System.arraycopy(sum, 0, x, part.segments().get(i).first() * width + from, count);
          }
        });
  }

  private static double[] combine(double[] weights, List<double[]> spectra) {
    double[] sum = new double[spectra.get(0).length];
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] != 0) {
        Vectors.addScaled(sum, weights[i], spectra.get(i));
      }
    }
    return sum;
  }
}
