package org.skylike.pipeline.paper;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.stat.StatUtils;
import org.skylike.core.subset.SubsetKind;
import org.skylike.pipeline.paper.PaperFit.Goal;
import org.skylike.pipeline.validation.Panel;
import org.skylike.pipeline.validation.StudyFolder;
import org.skylike.schemas.Calibration;
import org.skylike.schemas.FitState;

/** The α that a fit takes from each of its realizations, beside what dense determinants give. */
record AlphaExperiment(int nside, int realizations) implements Experiment {
  private static final int BINS = 24;

  @Override
  public List<PaperFit> fits() {
    return List.of(
        new PaperFit(
            PaperSky.full(nside), SubsetKind.GREAT_CIRCLES, Goal.AMPLITUDE, realizations, 1),
        new PaperFit(PaperSky.cut(nside), SubsetKind.RANDOM, Goal.AMPLITUDE, realizations, 2));
  }

  @Override
  public Table report(Function<PaperFit, FitState> results, StudyFolder folder) {
    Table table =
        new Table(
            "2. α from " + realizations + " realizations",
            "Map",
            "N",
            "Subset",
            "Measured α",
            "Exact ratio of slopes",
            "Exact ratio of values");
    List<Panel> panels = new ArrayList<>();
    for (PaperFit fit : fits()) {
      Calibration calibration = results.apply(fit).getCalibration();
      double centre = calibration.getCentre().get(0);
      DenseTruth truth = new DenseTruth(fit.context());
      double slopes = truth.slopeRatio(centre);
      double values = truth.at(centre).logDeterminant() / truth.subsetAt(centre);
      table.row(
          "%s | %,d | %s | %.3f ± %.3f | %.3f | %.3f",
          fit.sky().label(),
          results.apply(fit).getPixels(),
          fit.subset().key(),
          calibration.getAlpha(),
          calibration.getAlphaError(),
          slopes,
          values);
      panels.add(
          plot(
              fit, calibration.getAlphas().stream().mapToDouble(a -> a).toArray(), slopes, values));
    }
    folder.writeFigure("alpha.png", panels.size(), panels);
    return table;
  }

  private static Panel plot(PaperFit fit, double[] alphas, double slopes, double values) {
    double[] height = {0, 3.5 * alphas.length / BINS};
    String title =
        "%s, %s noise, %s"
            .formatted(
                fit.sky().label(), fit.sky().uneven() ? "uneven" : "uniform", fit.subset().key());
    return new Panel(title, "α", "realizations")
        .histogram("measured", alphas, StatUtils.min(alphas), StatUtils.max(alphas), BINS)
        .expected("exact ratio of slopes", new double[] {slopes, slopes}, height)
        .measured("exact ratio of values", new double[] {values, values}, height);
  }
}
