package org.skylike.core.subset;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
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
 * The sparse G with GᵀG ≈ M⁻¹ that local subsets give. Its entries are rounded to a few bytes each;
 * GᵀG is still exactly symmetric, and as a preconditioner needs no more. Where a map needs {@link
 * LargeScales}, G follows their H, and both follow any {@link ChannelMixing}. Immutable.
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
    // Whitening the large scales of a map would turn its monopole into something else.
    boolean whitened = largeScales.stream().anyMatch(LargeScales::isOfTemperature);
    SpectrumMatrix rest = whitened ? local : Monopole.addedTo(local, observation);
    parts =
        groups.groups().stream()
            .map(
                g ->
                    factor(
                        g.subsets(observed.layout()),
                        g.size().digits(),
                        observation.noise(),
                        rest,
                        lanes))
            .toList();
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
    RowKernels kernels = RowKernels.of(lanes);
    List<double[]> norms = new ArrayList<>();
    for (Part part : parts) {
      double[][] byStripe = new double[part.stripes().size()][];
      part.schedule()
          .run(
              () -> RowKernels.Scratch.forColumns(part.columns()),
              (scratch, stripe) -> {
                double[] norm = new double[lanes.width()];
                for (FactorRows rows : part.stripes().get(stripe)) {
                  if (lanes.vectorised()) {
                    kernels.apply(rows, x, out, norm, scratch);
                  } else {
                    kernels.applyByLane(rows, x, out, norm, scratch);
                  }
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
      LocalSubsets subsets, int digits, NoiseModel noise, SpectrumMatrix signal, Lanes lanes) {
    SweepSchedule schedule = new SweepSchedule(subsets);
    PixelCovariance covariance =
        new PixelCovariance(noise, subsets.sites(), signal, Knots.forSubsets(signal.lmax()));
    List<List<FactorRows>> stripes =
        schedule.stripes().stream()
            .<List<FactorRows>>map(stripe -> new ArrayList<>(stripe.blocks().size()))
            .toList();
    // Blocks without outer predictors do with a smaller matrix.
    for (boolean large : new boolean[] {true, false}) {
      LocalSubsets sized = large ? subsets : subsets.inner();
      List<List<Block>> blocks =
          schedule.stripes().stream()
              .map(
                  stripe -> stripe.blocks().stream().filter(b -> (b.outer() > 0) == large).toList())
              .toList();
      int[] some =
          IntStream.range(0, blocks.size()).filter(s -> !blocks.get(s).isEmpty()).toArray();
      Parallel.forEach(
          some.length,
          () ->
              new Workspace(new BlockMatrix(sized, noise, covariance, lanes, 1, 0), digits, lanes),
          (own, s) -> own.factor(blocks.get(some[s]), stripes.get(some[s])));
    }
    return new Part(
        schedule, stripes, subsets.sites().components() * subsets.predictors().subsetSize());
  }

  /** Here the lanes carry different blocks. */
  private record Workspace(BlockMatrix matrix, RoundedRows rounded, int width) {
    Workspace(BlockMatrix matrix, int digits, Lanes lanes) {
      this(matrix, new RoundedRows(matrix.size(), digits, lanes), lanes.width());
    }

    void factor(List<Block> blocks, List<FactorRows> rows) {
      for (int first = 0; first < blocks.size(); first += width) {
        List<Block> some = blocks.subList(first, Math.min(blocks.size(), first + width));
        matrix.fill(some);
        matrix.factor();
        rows.addAll(matrix.factorRows(some, rounded));
      }
    }
  }
}
