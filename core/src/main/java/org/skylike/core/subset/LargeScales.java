package org.skylike.core.subset;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.covariance.DenseCovariance;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Sweep;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Sites;
import org.skylike.core.layout.Stokes;
import org.skylike.core.linalg.BatchKernels;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

/**
 * Whitens the lowest multipoles where they are too faint in a pixel for local subsets to see, and
 * yet stand far above the noise of their own modes, as the reionisation bump does in a satellite's
 * map. Each would cost conjugate gradients about an iteration.
 *
 * <p>Let B take weighted means over coarse cells, and R spread them back. With A from the dense
 * covariance of those means, H = 1 + R (A − 1) B leaves them as white as the noise. Immutable.
 */
final class LargeScales {
  /** The most values that the cells may have together. */
  private static final int MOST_MEANS = 1600;

  /** The cells follow the multipoles up to this many times their Nside. */
  private static final int REACH = 2;

  /** Local subsets see a signal with more than this share of a pixel's variance. */
  private static final double FAINT = 0.1;

  /** Those of a temperature map see more, since the mean of their 80 predictors is less noisy. */
  private static final double FAINT_IN_TEMPERATURE = 1.0 / 80;

  /** Modes under this many times their noise are not worth the work. */
  private static final double STRONG = 3;

  /** The heap that it takes for each value up to the last of its own. */
  static final int BYTES_PER_VALUE = Integer.BYTES + 2 * Double.BYTES;

  private final SpectrumMatrix signal;
  private final boolean ofTemperature;
  private final int first;

  /** These three run over all values up to the last of its own, which start at {@code first}. */
  private final int[] meanOf;

  private final double[] weights;
  private final double[] ones;

  /** The rows of the lower triangle A. */
  private final double[][] rows;

  private LargeScales(Observation observation, int[] fields, Healpix coarse, SpectrumMatrix whole) {
    signal = excess(whole, fields, coarse);
    ofTemperature = fields.length == 1;
    DataLayout layout = observation.layout();
    first = layout.segment(fields[0]).first();
    meanOf = new int[layout.segment(fields[fields.length - 1]).end()];
    weights = new double[meanOf.length];
    ones = new double[meanOf.length];
    Arrays.fill(ones, 1);
    Map<Stokes, PixelSet> masks = new EnumMap<>(Stokes.class);
    for (int field : fields) {
      masks.put(layout.segment(field).stokes(), cells(layout.segment(field).pixels(), coarse));
    }
    DataLayout cells = new DataLayout(List.of(masks));
    double flat =
        Arrays.stream(fields).mapToDouble(f -> level(whole, f, coarse)).average().orElseThrow();
    double[] variance = weigh(observation, fields, cells, flat / layout.grid().pixelArea());
    Sites sites = Sites.of(cells);
    int[] all = IntStream.range(0, sites.size()).toArray();
    int[] order = sites.values(all);
    int[] rowOf = new int[order.length];
    IntStream.range(0, order.length).forEach(row -> rowOf[order[row]] = row);
    Arrays.setAll(meanOf, value -> rowOf[meanOf[value]]);
    SpectrumMatrix own =
        SpectrumMatrix.of(
            fields.length,
            (a, b) -> Arrays.copyOf(signal.get(fields[a], fields[b]), REACH * coarse.nside() + 1));
    try (DenseCovariance dense =
        new DenseCovariance(NoiseModel.independent(variance), sites, all, own, 1)) {
      rows = dense.whitener(1);
    }
    Arrays.setAll(rows, row -> MathArrays.scale(Math.sqrt(variance[order[row]]), rows[row]));
  }

  /** Those of a temperature map, or of a pair of Q and U, if it needs them. */
  static Optional<LargeScales> of(Observation observation, int[] fields, SpectrumMatrix signal) {
    return grid(observation, fields, signal)
        .map(coarse -> new LargeScales(observation, fields, coarse, signal));
  }

  /** The grid of its cells, if it needs them. */
  static Optional<Healpix> grid(Observation observation, int[] fields, SpectrumMatrix signal) {
    DataLayout layout = observation.layout();
    Segment segment = layout.segment(fields[0]);
    int nside = 1;
    double cellsAtOne = 12.0 * fields.length * segment.size() / layout.grid().pixelCount();
    while (cellsAtOne * 4 * nside * nside <= MOST_MEANS) {
      nside *= 2;
    }
    boolean nests = Integer.bitCount(layout.grid().nside()) == 1;
    if (!nests || REACH * nside >= signal.lmax() || 4 * nside > layout.grid().nside()) {
      return Optional.empty();
    }
    Healpix coarse = new Healpix(nside);
    SpectrumMatrix low = excess(signal, fields, coarse);
    double noise =
        StatUtils.mean(observation.noise().whiteVariance(), segment.first(), segment.size());
    double inPixel = Arrays.stream(fields).mapToDouble(low::variance).average().orElseThrow();
    double noisePower = noise * layout.grid().pixelArea();
    boolean strong =
        Arrays.stream(fields)
            .anyMatch(
                f ->
                    StatUtils.max(low.get(f, f))
                        > STRONG * (noisePower + level(signal, f, coarse)));
    // A ragged mask can touch far more cells than its area would fill.
    return strong
            && inPixel < (fields.length == 1 ? FAINT_IN_TEMPERATURE : FAINT) * noise
            && fields.length * cells(segment.pixels(), coarse).size() <= 2 * MOST_MEANS
        ? Optional.of(coarse)
        : Optional.empty();
  }

  /** What H leaves of a signal, without the cross-spectra that would no longer fit what is left. */
  SpectrumMatrix restOf(SpectrumMatrix whole) {
    SpectrumMatrix rest = whole.minus(signal);
    return SpectrumMatrix.of(
        whole.fields(),
        (a, b) -> {
          double[] kept = rest.get(a, b).clone();
          for (int l = 0; a != b && l < kept.length; l++) {
            kept[l] = signal.get(a, a)[l] + signal.get(b, b)[l] > 0 ? 0 : kept[l];
          }
          return kept;
        });
  }

  boolean isOfTemperature() {
    return ofTemperature;
  }

  /** ln|H|. */
  double logDeterminant() {
    return Arrays.stream(rows).mapToDouble(row -> Math.log(row[row.length - 1])).sum();
  }

  /** Overwrites a batch x with H x, and gives what takes it back, to rounding. */
  Runnable whiten(double[] x, Lanes lanes) {
    BatchKernels kernels = BatchKernels.of(lanes);
    double[] means = gather(weights, x, lanes);
    double[] change = MathArrays.scale(-1, means);
    for (int i = 0; i < rows.length; i++) {
      kernels.dotColumn(rows[i], means, change, i, 0, i + 1);
    }
    spread(ones, change, x, lanes);
    return () -> spread(ones, MathArrays.scale(-1, change), x, lanes);
  }

  /** Overwrites a batch z with Hᵀz. */
  void whitenTransposed(double[] z, Lanes lanes) {
    BatchKernels kernels = BatchKernels.of(lanes);
    double[] sums = gather(ones, z, lanes);
    double[] loss = sums.clone();
    for (int i = 0; i < rows.length; i++) {
      kernels.subtractColumn(rows[i], loss, sums, i, 0, i + 1);
    }
    spread(weights, MathArrays.scale(-1, loss), z, lanes);
  }

  /** Overwrites a batch x with H⁻¹x. */
  void colour(double[] x, int width) {
    Lanes lanes = Lanes.scalar(width);
    double[] means = gather(weights, x, lanes);
    double[] solved = means.clone();
    for (int at = 0; at < solved.length; at++) {
      double[] row = rows[at / width];
      for (int j = 0; j < row.length - 1; j++) {
        solved[at] -= row[j] * solved[j * width + at % width];
      }
      solved[at] /= row[row.length - 1];
    }
    spread(ones, MathArrays.ebeSubtract(solved, means), x, lanes);
  }

  /** B x with the weights, and Rᵀx with the ones. */
  private double[] gather(double[] factors, double[] x, Lanes lanes) {
    BatchKernels kernels = BatchKernels.of(lanes);
    return Sweep.overValues(meanOf.length - first)
        .run(
            rows.length * lanes.width(),
            (from, to, sums) ->
                kernels.addScattered(factors, meanOf, x, sums, first + from, first + to));
  }

  /** Adds R times the means with the ones, and Bᵀ times them with the weights. */
  private void spread(double[] factors, double[] means, double[] x, Lanes lanes) {
    BatchKernels kernels = BatchKernels.of(lanes);
    Sweep.overValues(meanOf.length - first)
        .run(
            0,
            (from, to, unused) ->
                kernels.addGathered(factors, meanOf, means, x, first + from, first + to));
  }

  /** Finds each value's cell and weight, and gives the variance of each cell's mean. */
  private double[] weigh(Observation observation, int[] fields, DataLayout cells, double flat) {
    double[] precision = new double[cells.size()];
    for (int c = 0; c < fields.length; c++) {
      Segment fine = observation.layout().segment(fields[c]);
      Segment coarse = cells.segment(c);
      int[] cellOf = cellOfEach(fine.pixels(), cells.grid());
      for (int i = 0; i < cellOf.length; i++) {
        int at = fine.first() + i;
        meanOf[at] = coarse.first() + Arrays.binarySearch(coarse.pixels().indices(), cellOf[i]);
        weights[at] = 1 / (observation.noise().whiteVariance()[at] + flat);
        precision[meanOf[at]] += weights[at];
      }
    }
    Arrays.setAll(weights, at -> weights[at] / precision[meanOf[at]]);
    return Arrays.stream(precision).map(sum -> 1 / sum).toArray();
  }

  /** What the lowest multipoles of some fields have over the first that the cells do not follow. */
  private static SpectrumMatrix excess(SpectrumMatrix signal, int[] fields, Healpix coarse) {
    double[][] spectra = new double[signal.fields()][signal.lmax() + 1];
    for (int field : fields) {
      for (int l = 2; l <= REACH * coarse.nside(); l++) {
        spectra[field][l] = Math.max(0, signal.get(field, field)[l] - level(signal, field, coarse));
      }
    }
    return SpectrumMatrix.diagonal(List.of(spectra));
  }

  private static double level(SpectrumMatrix signal, int field, Healpix coarse) {
    return signal.get(field, field)[REACH * coarse.nside() + 1];
  }

  private static PixelSet cells(PixelSet pixels, Healpix coarse) {
    BitSet touched = new BitSet();
    Arrays.stream(cellOfEach(pixels, coarse)).forEach(touched::set);
    return new PixelSet(coarse, touched.stream().toArray());
  }

  private static int[] cellOfEach(PixelSet pixels, Healpix coarse) {
    int shift = 2 * (pixels.grid().order() - coarse.order());
    int[] cells = new int[pixels.size()];
    Arrays.parallelSetAll(
        cells, i -> coarse.nestedToRing(pixels.grid().ringToNested(pixels.indices()[i]) >> shift));
    return cells;
  }
}
