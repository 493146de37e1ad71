package org.skylike.core.subset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.PixelCovariance;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.signal.Knots;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * ln|M′| = Σ ln(conditional variance) over local subsets, with the templates projected out as in
 * the exact likelihood. The lanes carry parameter points.
 */
public final class LocalDeterminant implements SubsetDeterminant {
  private static final int VALUES_PER_SHARD = 1 << 20;
  private static final int BLOCKS_PER_CHUNK = 64;

  private final Observation observation;
  private final SubsetGroups groups;
  private final Lanes lanes;
  private final int shards;

  /** Prepares nothing yet. */
  public LocalDeterminant(Observation observation, SubsetGroups groups, Lanes lanes) {
    this(observation, groups, lanes, Parallel.chunks(observation.size(), VALUES_PER_SHARD));
  }

  public LocalDeterminant(Observation observation, SubsetGroups groups, Lanes lanes, int shards) {
    this.observation = observation;
    this.groups = groups;
    this.lanes = lanes;
    this.shards = shards;
  }

  @Override
  public int shards() {
    return shards;
  }

  @Override
  public List<DeterminantPart> parts(List<Covariance> points, int shard) {
    ChannelMixing mixing = groups.fixedMixing();
    NoiseModel noise = mixing.withMixedNoise(observation).noise();
    List<double[]> templates =
        IntStream.range(0, observation.templates().count())
            .mapToObj(t -> mixing.mixed(observation.templates().column(t)))
            .toList();
    double ofMixing = shard == 0 ? -2 * mixing.logDeterminant() : 0;
    List<DeterminantPart> parts = new ArrayList<>();
    for (int first = 0; first < points.size(); first += lanes.width()) {
      List<Covariance> some = points.subList(first, Math.min(points.size(), first + lanes.width()));
      List<SpectrumMatrix> signals = some.stream().map(p -> mixing.mixed(p.reduced())).toList();
      List<List<DeterminantPart>> byGroup =
          groups.subsets().stream().map(s -> batch(signals, noise, templates, s, shard)).toList();
      for (int lane = 0; lane < some.size(); lane++) {
        DeterminantPart mixed = DeterminantPart.sumAt(byGroup, lane);
        parts.add(
            new DeterminantPart(mixed.logVariances() + ofMixing, mixed.templateProducts())
                .scaled(some.get(lane), shard == 0 ? observation.degreesOfFreedom() : 0));
      }
    }
    return parts;
  }

  /** Every value is a member of one subset, so the two diagonals are the same. */
  @Override
  public double diagonalScale(Covariance point) {
    return 1;
  }

  private List<DeterminantPart> batch(
      List<SpectrumMatrix> points,
      NoiseModel noise,
      List<double[]> columns,
      LocalSubsets subsets,
      int shard) {
    List<Block> all = subsets.levels().stream().flatMap(List::stream).toList();
    List<Block> blocks =
        all.subList(
            (int) ((long) shard * all.size() / shards), (int) ((shard + 1L) * all.size() / shards));
    PixelCovariance covariance =
        new PixelCovariance(
            noise,
            subsets.sites(),
            IntStream.range(0, lanes.width()).mapToObj(i -> points.get(i % points.size())).toList(),
            Knots.forSubsets(observation.lmax()),
            lanes);
    int templates = columns.size();
    int chunks = Math.max(1, Parallel.chunks(blocks.size(), BLOCKS_PER_CHUNK));
    DeterminantPart[][] parts = new DeterminantPart[points.size()][chunks];
    Parallel.forEach(
        chunks,
        () -> new BlockMatrix(subsets, noise, covariance, lanes, templates),
        (matrix, chunk) -> {
          double[] logVariances = new double[points.size()];
          double[][] products = new double[points.size()][templates * (templates + 1) / 2];
          int end = Math.min(blocks.size(), (chunk + 1) * BLOCKS_PER_CHUNK);
          for (Block block : blocks.subList(chunk * BLOCKS_PER_CHUNK, end)) {
            matrix.fillAllLanes(block);
            add(
                matrix,
                columns,
                block.members() * subsets.sites().components(),
                logVariances,
                products);
          }
          for (int lane = 0; lane < points.size(); lane++) {
            parts[lane][chunk] = new DeterminantPart(logVariances[lane], products[lane]);
          }
        });
    return Arrays.stream(parts).map(own -> DeterminantPart.sum(List.of(own))).toList();
  }

  private static void add(
      BlockMatrix matrix,
      List<double[]> templates,
      int rows,
      double[] logVariances,
      double[][] products) {
    for (int t = 0; t < templates.size(); t++) {
      double[] column = templates.get(t);
      matrix.setRightHandSide(t, value -> column[value]);
    }
    matrix.factor();
    for (int lane = 0; lane < logVariances.length; lane++) {
      double product = 1;
      for (int row = 0; row < rows; row++) {
        product *= matrix.inverseDeviation(row, lane);
        // One logarithm serves many rows, but a longer product could overflow.
        if ((row + 1) % Block.ROWS == 0 || row + 1 == rows) {
          logVariances[lane] -= 2 * Math.log(product);
          product = 1;
        }
        int next = 0;
        for (int s = 0; s < templates.size(); s++) {
          for (int t = 0; t <= s; t++) {
            products[lane][next++] += matrix.whitened(s, row, lane) * matrix.whitened(t, row, lane);
          }
        }
      }
    }
  }
}
