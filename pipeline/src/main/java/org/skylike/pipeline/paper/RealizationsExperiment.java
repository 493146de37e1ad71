package org.skylike.pipeline.paper;

import java.util.List;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.apache.commons.math3.stat.StatUtils;
import org.skylike.core.subset.SubsetKind;
import org.skylike.pipeline.paper.PaperFit.Goal;
import org.skylike.pipeline.validation.StudyFolder;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Maximum;

/**
 * What fifty realizations add to the minimum-variance error. One map is fitted with many seeds, and
 * the distance of the fits from its exact maximum adds to σ in quadrature.
 */
record RealizationsExperiment(int nside, int seeds) implements Experiment {
  private static final int REALIZATIONS = PaperFit.REALIZATIONS;

  @Override
  public List<PaperFit> fits() {
    PaperSky sky = PaperSky.cut(nside);
    return LongStream.rangeClosed(1, seeds)
        .mapToObj(seed -> new PaperFit(sky, SubsetKind.RANDOM, Goal.AMPLITUDE, REALIZATIONS, seed))
        .toList();
  }

  @Override
  public Table report(Function<PaperFit, FitState> results, StudyFolder folder) {
    List<Maximum> maxima = fits().stream().map(results).map(FitState::getMaximum).toList();
    DenseTruth.Peak exact =
        new DenseTruth(fits().get(0).context()).peakNear(maxima.get(0).getPoint().get(0));
    double[] offsets =
        inSigmas(maxima, maximum -> maximum.getPoint().get(0) - exact.amplitude(), exact);
    double[] sigmas = inSigmas(maxima, maximum -> maximum.getSigma().get(0), exact);
    double stated = StatUtils.mean(inSigmas(maxima, m -> m.getMonteCarloError().get(0), exact));
    double rms = Math.sqrt(StatUtils.sumSq(offsets) / seeds);
    double rmsError = rms / Math.sqrt(2.0 * seeds);
    Table table =
        new Table(
            "4. Fifty realizations: one map, " + seeds + " seeds", "Quantity", "Measured", "Ideal");
    table.row(
        "Mean offset from the exact maximum | %+.3fσ ± %.3f | 0",
        StatUtils.mean(offsets), Math.sqrt(StatUtils.variance(offsets) / seeds));
    table.row("Rms offset | %.3fσ ± %.3f | %.3fσ, the stated `mc_error`", rms, rmsError, stated);
    table.row(
        "Stated σ ÷ exact σ | %.4f ± %.4f | 1",
        StatUtils.mean(sigmas), Math.sqrt(StatUtils.variance(sigmas) / seeds));
    table.row(
        "Total error over the minimum | %.2f%% ± %.2f | %.2f%%",
        100 * (Math.hypot(1, rms) - 1),
        100 * rms * rmsError,
        100 * (Math.sqrt(1 + 1.0 / REALIZATIONS) - 1));
    return table;
  }

  private static double[] inSigmas(
      List<Maximum> maxima, Function<Maximum, Double> quantity, DenseTruth.Peak exact) {
    return maxima.stream().mapToDouble(m -> quantity.apply(m) / exact.sigma()).toArray();
  }
}
