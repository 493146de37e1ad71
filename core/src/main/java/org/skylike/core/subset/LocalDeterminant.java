package org.skylike.core.subset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.PixelCovariance;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.signal.Knots;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * ln|M′| = Σ ln(conditional variance) over local subsets, with the templates projected out as in
 * the exact likelihood. The lanes carry parameter points, and several blocks if the points are few.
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
    BlockMatrix.Sides sides = sides(mixing, maps);
    List<DeterminantPart> parts = new ArrayList<>();
    for (int first = 0; first < points.size(); first += lanes.width()) {
      List<Covariance> some = points.subList(first, Math.min(points.size(), first + lanes.width()));
      List<SpectrumMatrix> signals = some.stream().map(p -> mixing.mixed(p.reduced())).toList();
      List<List<SubsetSums>> byGroup =
          groups.subsets().stream().map(s -> pass(signals, noise, sides, maps.size(), s)).toList();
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

  /** The templates, and then the maps. */
  private BlockMatrix.Sides sides(ChannelMixing mixing, List<IntToDoubleFunction> maps) {
    Templates templates = observation.templates();
    int count = templates.count();
    IntToDoubleFunction[] all = maps.toArray(IntToDoubleFunction[]::new);
    return (value, sides) -> {
      mixing.mixedRow(templates, value, sides);
      for (int map = 0; map < all.length; map++) {
        sides[count + map] = all[map].applyAsDouble(value);
      }
    };
  }

  /** The fewest lanes that hold some points and leave none over. */
  private int run(int points) {
    return IntStream.rangeClosed(points, lanes.width())
        .filter(run -> lanes.width() % run == 0)
        .findFirst()
        .orElseThrow();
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
      BlockMatrix.Sides sides,
      int maps,
      LocalSubsets subsets) {
    int run = run(points.size());
    int templates = observation.templates().count();
    List<Block> blocks = subsets.blocks();
    PixelCovariance covariance =
        new PixelCovariance(
            noise,
            subsets.sites(),
            IntStream.range(0, lanes.width())
                .mapToObj(i -> points.get(i % run % points.size()))
                .toList(),
            Knots.forSubsets(observation.lmax()),
            lanes);

    int chunks = Math.max(1, Parallel.chunks(blocks.size(), BLOCKS_PER_CHUNK));
    SubsetSums[][] sums = new SubsetSums[points.size()][chunks];
    Parallel.forEach(
        chunks,
        () -> new BlockMatrix(subsets, noise, covariance, lanes, run, templates + maps),
        (matrix, chunk) -> {
          for (SubsetSums[] ofPoint : sums) {
            ofPoint[chunk] = new SubsetSums(templates, maps);
          }
          int end = Math.min(blocks.size(), (chunk + 1) * BLOCKS_PER_CHUNK);
          for (int first = chunk * BLOCKS_PER_CHUNK; first < end; first += matrix.capacity()) {
            List<Block> some =
                List.copyOf(blocks.subList(first, Math.min(end, first + matrix.capacity())));
            matrix.fill(some);
            matrix.setRightHandSides(sides);
            matrix.factor();
            for (int b = 0; b < some.size(); b++) {
              int rows = some.get(b).members() * subsets.sites().components();
              for (int point = 0; point < sums.length; point++) {
                sums[point][chunk].add(matrix, rows, b * run + point);
              }
            }
          }
        });
    return Arrays.stream(sums).map(own -> SubsetSums.total(List.of(own))).toList();
  }
}
