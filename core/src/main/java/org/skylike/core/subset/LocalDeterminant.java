package org.skylike.core.subset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  private static final int BLOCKS_PER_CHUNK = 64;

  private final Observation observation;
  private final SubsetGroups groups;
  private final Lanes lanes;

  /** Prepares nothing yet. */
  public LocalDeterminant(Observation observation, SubsetGroups groups, Lanes lanes) {
    this.observation = observation;
    this.groups = groups;
    this.lanes = lanes;
  }

  @Override
  public List<DeterminantPart> parts(List<Covariance> points) {
    return parts(points, List.of(), 1);
  }

  /**
   * The same, with the deviance of each of some maps. Only for what {@link #asControl} gives.
   *
   * @param maps as functions of the value
   * @param scale each map stands for itself times the root of this
   */
  public List<DeterminantPart> parts(
      List<Covariance> points, List<IntToDoubleFunction> maps, double scale) {
    ChannelMixing mixing = groups.fixedMixing();
    NoiseModel noise = mixing.withMixedNoise(observation).noise();
    List<IntToDoubleFunction> templates = templates(mixing);
    List<DeterminantPart> parts = new ArrayList<>();
    for (int first = 0; first < points.size(); first += lanes.width()) {
      List<Covariance> some = points.subList(first, Math.min(points.size(), first + lanes.width()));
      List<SpectrumMatrix> signals = some.stream().map(p -> mixing.mixed(p.reduced())).toList();
      List<List<SubsetSums>> byGroup =
          groups.subsets().stream().map(s -> pass(signals, noise, templates, maps, s)).toList();
      for (int lane = 0; lane < some.size(); lane++) {
        int own = lane;
        SubsetSums sums = SubsetSums.total(byGroup.stream().map(g -> g.get(own)).toList());
        parts.add(restored(sums, some.get(lane), mixing, scale));
      }
    }
    return parts;
  }

  /** Recombined channels have only about their true noise, which would bias a control variate. */
  @Override
  public Optional<LocalDeterminant> asControl() {
    return groups.fixedMixing().isNone() ? Optional.of(this) : Optional.empty();
  }

  /** Every value is a member of one subset, so the two diagonals are the same. */
  @Override
  public double diagonalScale(Covariance point) {
    return 1;
  }

  private List<IntToDoubleFunction> templates(ChannelMixing mixing) {
    List<IntToDoubleFunction> columns = new ArrayList<>();
    for (int t = 0; t < observation.templates().count(); t++) {
      double[] column = mixing.mixed(observation.templates().column(t));
      columns.add(value -> column[value]);
    }
    return columns;
  }

  /** Puts back the noise scale and the mixing, which the subsets never meet. */
  private DeterminantPart restored(
      SubsetSums sums, Covariance point, ChannelMixing mixing, double scale) {
    double logVariances = sums.logVariances() - 2 * mixing.logDeterminant();
    double ofAllValues = logVariances + observation.size() * Math.log(point.noiseScale());
    double[] deviances =
        Arrays.stream(sums.squares())
            .map(s -> s * (scale / point.noiseScale()) + ofAllValues)
            .toArray();
    return new DeterminantPart(logVariances, sums.products(), deviances)
        .scaled(point, observation.degreesOfFreedom());
  }

  private List<SubsetSums> pass(
      List<SpectrumMatrix> points,
      NoiseModel noise,
      List<IntToDoubleFunction> templates,
      List<IntToDoubleFunction> maps,
      LocalSubsets subsets) {
    List<Block> blocks = subsets.levels().stream().flatMap(List::stream).toList();
    PixelCovariance covariance =
        new PixelCovariance(
            noise,
            subsets.sites(),
            IntStream.range(0, lanes.width()).mapToObj(i -> points.get(i % points.size())).toList(),
            Knots.forSubsets(observation.lmax()),
            lanes);
    List<IntToDoubleFunction> sides = Stream.concat(templates.stream(), maps.stream()).toList();
    int chunks = Math.max(1, Parallel.chunks(blocks.size(), BLOCKS_PER_CHUNK));
    SubsetSums[][] sums = new SubsetSums[points.size()][chunks];
    Parallel.forEach(
        chunks,
        () -> new BlockMatrix(subsets, noise, covariance, lanes, sides.size()),
        (matrix, chunk) -> {
          for (SubsetSums[] ofPoint : sums) {
            ofPoint[chunk] = new SubsetSums(templates.size(), maps.size());
          }
          int end = Math.min(blocks.size(), (chunk + 1) * BLOCKS_PER_CHUNK);
          for (Block block : blocks.subList(chunk * BLOCKS_PER_CHUNK, end)) {
            matrix.fillAllLanes(block);
            for (int side = 0; side < sides.size(); side++) {
              matrix.setRightHandSide(side, sides.get(side));
            }
            matrix.factor();
            for (int lane = 0; lane < sums.length; lane++) {
              sums[lane][chunk].add(matrix, block.members() * subsets.sites().components(), lane);
            }
          }
        });
    return Arrays.stream(sums).map(own -> SubsetSums.total(List.of(own))).toList();
  }
}
