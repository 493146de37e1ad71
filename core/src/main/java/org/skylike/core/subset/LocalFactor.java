package org.skylike.core.subset;

import static org.skylike.core.subset.Block.ROWS;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.covariance.PixelCovariance;
import org.skylike.core.covariance.Preconditioner;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.signal.Knots;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * The sparse G with GᵀG ≈ M⁻¹ that local subsets give. Its entries are floats, which halves its
 * memory; GᵀG is still exactly symmetric, and as a preconditioner needs no more. Where a map needs
 * {@link LargeScales}, G follows their H, and both follow any {@link ChannelMixing}. Immutable.
 */
public final class LocalFactor implements Preconditioner {
  /**
   * The rows of one group of segments.
   *
   * @param columns the most that any row has
   */
  private record Part(SweepSchedule schedule, List<List<FactorRows>> stripes, int columns) {}

  private final ChannelMixing mixing;
  private final List<LargeScales> largeScales;
  private final List<Part> parts;

  /** Factors every subset. */
  public LocalFactor(
      SubsetGroups groups, Observation observed, SpectrumMatrix unmixed, Lanes lanes) {
    mixing = groups.mixing(observed, unmixed);
    Observation observation = mixing.withMixedNoise(observed);
    SpectrumMatrix signal = mixing.mixed(unmixed);
    // In a group of several maps, a sky that they share is not taken for one of each's own.
    largeScales =
        observation.layout().spins().stream()
            .filter(groups::factorsAlone)
            .flatMap(spin -> LargeScales.of(observation, spin, signal).stream())
            .toList();
    SpectrumMatrix local = signal;
    for (LargeScales own : largeScales) {
      local = own.restOf(local);
    }
    SpectrumMatrix rest = local;
    parts =
        groups.subsets().stream().map(s -> factor(s, observation.noise(), rest, lanes)).toList();
  }

  @Override
  public double[] multiply(double[] x, double[] out, Lanes lanes) {
    mixing.mix(x, lanes.width());
    List<Runnable> undo = largeScales.stream().map(own -> own.whiten(x, lanes)).toList();
    double[] norms = addLocalProduct(x, out, lanes);
    undo.forEach(Runnable::run);
    largeScales.forEach(own -> own.whitenTransposed(out, lanes));
    mixing.unmix(x, lanes.width());
    mixing.mixTransposed(out, lanes.width());
    return norms;
  }

  ChannelMixing mixing() {
    return mixing;
  }

  List<LargeScales> largeScales() {
    return largeScales;
  }

  private double[] addLocalProduct(double[] x, double[] out, Lanes lanes) {
    BlockKernels kernels = BlockKernels.of(lanes);
    List<double[]> norms = new ArrayList<>();
    for (Part part : parts) {
      double[][] byStripe = new double[part.stripes().size()][];
      part.schedule()
          .run(
              () -> new double[ROWS * (part.columns() + lanes.width())],
              (scratch, stripe) -> {
                double[] norm = new double[lanes.width()];
                for (FactorRows rows : part.stripes().get(stripe)) {
                  kernels.apply(rows.coefficients(), rows.block().places(), x, out, norm, scratch);
                }
                byStripe[stripe] = norm;
              });
      norms.addAll(List.of(byStripe));
    }
    return norms.stream().reduce(MathArrays::ebeAdd).orElseThrow();
  }

  /** All the rows of G, in no useful order. */
  List<FactorRows> rows() {
    return parts.stream().flatMap(p -> p.stripes().stream()).flatMap(List::stream).toList();
  }

  private static Part factor(
      LocalSubsets subsets, NoiseModel noise, SpectrumMatrix signal, Lanes lanes) {
    SweepSchedule schedule = new SweepSchedule(subsets);
    PixelCovariance covariance =
        new PixelCovariance(noise, subsets.sites(), signal, Knots.forSubsets(signal.lmax()));
    List<List<FactorRows>> stripes =
        new ArrayList<>(Collections.nCopies(schedule.stripes().size(), List.of()));
    Parallel.forEach(
        stripes.size(),
        () -> new BlockMatrix(subsets, noise, covariance, lanes, 0),
        (matrix, s) -> stripes.set(s, factor(schedule.stripes().get(s).blocks(), matrix, lanes)));
    return new Part(
        schedule, stripes, subsets.sites().components() * subsets.predictors().subsetSize());
  }

  /** Here the lanes carry different blocks. */
  private static List<FactorRows> factor(List<Block> blocks, BlockMatrix matrix, Lanes lanes) {
    List<FactorRows> rows = new ArrayList<>();
    for (int first = 0; first < blocks.size(); first += lanes.width()) {
      List<Block> some = blocks.subList(first, Math.min(blocks.size(), first + lanes.width()));
      for (int lane = 0; lane < lanes.width(); lane++) {
        matrix.fillLane(some.get(Math.min(lane, some.size() - 1)), lane);
      }
      matrix.factor();
      rows.addAll(matrix.factorRows(some));
    }
    return rows;
  }
}
