package org.skylike.core.fit;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skylike.core.DenseFit;
import org.skylike.core.NoisySky;
import org.skylike.core.TestSky;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.ModelParameter;
import org.skylike.core.model.Spectrum;
import org.skylike.core.model.SpectrumModel;
import org.skylike.core.rounds.FitProgress;
import org.skylike.core.subset.SubsetKind;

/** Whole fits with all kinds of noise, against the dense likelihood. */
class PolarizedFitTest {
  private static final double[] TRUTH = {1, 0.5, 10, 1.3};

  /** Flat spectra: TT, EE and TE scale together, and BB on its own. */
  private record Flat(int lmax) implements SpectrumModel {
    @Override
    public List<ModelParameter> parameters() {
      return Stream.of("scalar", "tensor")
          .map(name -> new ModelParameter(name, 1, 0, Double.POSITIVE_INFINITY, false))
          .toList();
    }

    @Override
    public double[] spectrum(double[] values) {
      return flat(4 * values[0]);
    }

    @Override
    public CmbSpectra spectra(double[] values) {
      return CmbSpectra.temperature(spectrum(values))
          .with(Spectrum.EE, flat(values[0]))
          .with(Spectrum.TE, flat(values[0]))
          .with(Spectrum.BB, flat(0.1 * values[1]));
    }

    @Override
    public boolean isPolarized() {
      return true;
    }

    private double[] flat(double power) {
      return DoubleStream.generate(() -> power).limit(lmax + 1).toArray();
    }
  }

  @ParameterizedTest
  @CsvSource({
    "QU, LOCAL, 0.1",
    "IQU, LOCAL, 0.1",
    "IQU, ALL, 0.1",
    "QU, ALL, 0.002",
    "IQU, RANDOM, 0.1"
  })
  void findsTheDenseMaximumAndErrors(String stokes, SubsetKind subset, double rms) {
    NoisySky sky = NoisySky.of(4, rms, stokes);
    // A noise spectrum scales with the rest of the noise.
    Observation blank =
        new Observation(
            sky.observation().layout(),
            sky.observation().values(),
            sky.observation().noise().withSpectrum(sky.randomSignal(1).times(rms * rms)),
            sky.observation().windows(),
            sky.observation().templates());
    ParameterSpace space =
        new ParameterSpace(
            new Flat(blank.lmax()),
            List.of(
                new FreeParameter("scalar", 3, 0, 100),
                new FreeParameter("tensor", 2, 0, 100),
                new FreeParameter("rotation_deg", 0, -40, 40),
                new FreeParameter("noise_scale", 0.3, 0.01, 100)),
            Map.of());
    double[] map = Realizations.draw(blank, Covariance.of(blank, space.model(), TRUTH), 3, 0);
    FitSettings settings = new FitSettings(subset, 400, 1, 1000).maximumOnly(1);
    FitProblem problem = new FitProblem(blank.withValues(map), space, settings, List.of());

    FitProgress fit = TestSky.fit(problem).progress();

    Estimate estimate = fit.estimate();
    // A biased control variate would be dropped, and the plain mean would then pass.
    assertThat(fit.determinant().correction().isPresent(), is(subset == SubsetKind.LOCAL));
    assertThat(estimate.precision(), lessThan(subset == SubsetKind.LOCAL ? 0.045 : 0.051));
    DenseFit.assertMatches(problem, sky::covariance, estimate);
    for (int i = 0; i < TRUTH.length; i++) {
      assertThat(estimate.point()[i], closeTo(TRUTH[i], 4 * estimate.sigma()[i]));
      assertThat(estimate.monteCarloError()[i] == 0, is(subset == SubsetKind.ALL));
    }
  }
}
