package org.skylike.core.fit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.List;
import java.util.Map;
import org.apache.commons.math3.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.skylike.core.BadInputException;
import org.skylike.core.TestSky;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.Observation;
import org.skylike.core.model.ModelParameter;
import org.skylike.core.model.SachsWolfeModel;
import org.skylike.core.model.SpectrumModel;
import org.skylike.core.signal.SpectrumMatrix;

class AscentTest {
  private static final double NOISE = 5;

  /** Undefined over part of its range, as a table of scattered samples may be. */
  private record PartialModel(SpectrumModel whole) implements SpectrumModel {
    @Override
    public List<ModelParameter> parameters() {
      return whole.parameters();
    }

    @Override
    public double[] spectrum(double[] values) {
      if (values[0] > 25) {
        throw new BadInputException("outside the table");
      }
      return whole.spectrum(values);
    }
  }

  /** S grows as Q², so the first step from a low Q overshoots. */
  @Test
  void reachesTheTruthOfAFullSkyAndStepsBackFromWhereTheModelIsUndefined() {
    Observation sky = TestSky.cut(8, 10);
    ParameterSpace space =
        new ParameterSpace(
            new PartialModel(new SachsWolfeModel(sky.lmax())),
            List.of(new FreeParameter("Q", 2, 0, 100), new FreeParameter("n", 0.5, -1, 3)),
            Map.of());
    FitProblem problem = new FitProblem(sky, space, FitSettings.DEFAULT, List.of());
    Covariance start = problem.covariance(space.start());
    double[] centre = start.signal().get(0, 0);
    double[] truth = problem.sky(new double[] {18, 1}).get(0, 0);
    double[] modes = new double[centre.length];
    double[] meanPower = new double[centre.length];
    double[] dataPower = new double[centre.length];
    for (int l = 0; l < centre.length; l++) {
      modes[l] = 2 * l + 1;
      meanPower[l] = modes[l] / (centre[l] + NOISE);
      dataPower[l] = meanPower[l] * (truth[l] + NOISE) / (centre[l] + NOISE);
    }
    Ascent ascent =
        new Ascent(
            problem,
            new Domain(space),
            new ModeLikelihood(
                start,
                start.pull(SpectrumMatrix.of(dataPower), sky.size()),
                start.pull(SpectrumMatrix.of(meanPower), sky.size()),
                modes),
            space.start(),
            MatrixUtils.createRealMatrix(2, 2));
    assertArrayEquals(new double[] {18, 1}, ascent.maximumFrom(space.start()), 1e-4);
  }
}
