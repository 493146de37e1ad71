package org.skylike.core.bands;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.skylike.core.model.Spectrum.BB;
import static org.skylike.core.model.Spectrum.EE;
import static org.skylike.core.model.Spectrum.TE;
import static org.skylike.core.model.Spectrum.TT;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.skylike.core.NoisySky;
import org.skylike.core.TestSky;
import org.skylike.core.Textbook;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.fit.QuadraticEstimate;
import org.skylike.core.fit.RoundPlan;
import org.skylike.core.fit.SlopeCorrection;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.model.BandpowersModel;
import org.skylike.core.model.BuiltInSpectra;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.Spectrum;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;
import org.skylike.core.subset.SubsetKind;

class BandDataTest {
  private static final double NO_BOUND = Double.POSITIVE_INFINITY;
  private static final FitSettings EXACT = new FitSettings(SubsetKind.ALL, 2, 1, 1000);

  /** On a whole sky with even noise, a mode has the weight λ = ∂S/(S + N). */
  @Test
  void bandsThatShareTheirSolvesHaveTheClosedFormsOfAWholeSky() {
    int realizations = 31;
    Observation blank = wholeSky(32, 81, 150);
    Observation sky =
        blank.withValues(Realizations.draw(blank, TestSky.covariance(blank, 1), 7, 0));
    FitProblem problem =
        TestSky.inBands(sky, new FitSettings(SubsetKind.LOCAL, realizations, 1, 100), 5);
    RoundPlan plan = TestSky.firstCalibration(problem);
    assertThat(plan.sharing().period(), is(8));
    assertThat(plan.gridRealizations(), is(15));
    BandData data = measure(problem, plan, Spectrum.TEMPERATURE);

    double[] cl = BuiltInSpectra.planck2018(sky.lmax());
    double noise = 150 * 150 * sky.layout().grid().pixelArea();
    assertThat(data.warnings(), empty());
    for (int b = 0; b < data.bands().size(); b++) {
      Band band = data.bands().get(b);
      double factor = plan.centre()[b];
      IntToDoubleFunction weight = l -> cl[l] / (factor * cl[l] + noise);
      double modes = sum(band, l -> 2 * l + 1);
      double first = sum(band, l -> (2 * l + 1) * weight.applyAsDouble(l));
      double second = sum(band, l -> (2 * l + 1) * Math.pow(weight.applyAsDouble(l), 2));
      double unit = sum(band, l -> dl(l) * cl[l]) / 5;
      double sigma = unit * Math.sqrt(2 / second * (1 + 1.0 / realizations));
      double scatter = Math.sqrt(2 / modes / realizations);
      assertThat(data.sigma(b) / sigma, closeTo(1, 2 * scatter));
      assertThat(
          (band.fiducial() + band.offset()) / (unit * first / second), closeTo(1, 2 * scatter));
      assertThat(band.power(), closeTo(unit * band.estimate(), 1e-6 * unit));
      int l = band.parameter().first();
      double share = (2 * l + 1) * Math.pow(weight.applyAsDouble(l), 2) / second;
      assertThat(
          band.windows().get(TT)[l] * dl(l) * cl[l] / unit / share,
          closeTo(1, 4 * Math.sqrt(2.0 / (2 * l + 1) / plan.gridRealizations())));
    }
  }

  @Test
  void anEmptyMapHasMinusTheNoiseAndNeedsHigherOffsets() {
    Observation sky = wholeSky(4, 4, 100);
    FitProblem problem = TestSky.inBands(sky, EXACT, 1);
    BandData data = measure(problem, TestSky.firstCalibration(problem), Spectrum.TEMPERATURE);
    for (Band band : data.bands()) {
      double noise = dl(band.parameter().first()) * 100 * 100 * sky.layout().grid().pixelArea();
      assertThat(band.power() / noise, closeTo(-1, 0.02));
      assertThat(band.power() + band.offset(), greaterThan(0.29 * band.offset()));
    }
    assertThat(
        data.warnings(), contains(containsString("not positive for band_1, band_2, band_3")));
  }

  /**
   * With a rotation, a free noise scale, a fixed band, and a prior on a band that must not count.
   */
  @Test
  void aCutPolarizedSkyHasTheEstimatesAndWindowsOfTheDenseQuadraticEstimator() {
    NoisySky sky = NoisySky.of(4, 0.1, "IQU");
    Observation blank = sky.observation();
    int[] edges = {3, 6, 9};
    CmbSpectra template = spectra(blank.lmax(), l -> 1);
    List<FreeParameter> free =
        List.of(
            new FreeParameter("EE_1", 1, 0, NO_BOUND, 2, 0.1),
            new FreeParameter("BB_1", 1, 0, NO_BOUND),
            new FreeParameter("BB_2", 1, 0, NO_BOUND),
            new FreeParameter("TE_2", 0, -NO_BOUND, NO_BOUND),
            new FreeParameter("noise_scale", 1, 0.01, 100, 1.2, 0.2));
    ParameterSpace space =
        new ParameterSpace(
            new BandpowersModel(template, edges, List.of(EE, BB, TE)),
            free,
            Map.of("rotation_deg", 15.0));
    double[] map =
        Realizations.draw(
            blank, Covariance.of(blank, space.model(), space.modelValues(space.start())), 3, 0);
    FitProblem problem = new FitProblem(blank.withValues(map), space, EXACT, List.of());
    RoundPlan plan = TestSky.firstCalibration(problem);
    BandData data = measure(problem, plan, Spectrum.ALL);

    double[] centre = plan.centre();
    RealMatrix matrix = sky.covariance(problem.covariance(centre));
    RealMatrix inverse = Textbook.projectedInverse(matrix, Textbook.templates(blank));
    RealVector map0 = Textbook.withoutTemplates(problem.observation());
    List<RealMatrix> slopes =
        IntStream.range(0, free.size())
            .mapToObj(
                i ->
                    sky.covariance(problem.covariance(moved(centre, i)))
                        .subtract(matrix)
                        .scalarMultiply(1e3))
            .toList();
    List<RealMatrix> forms =
        slopes.stream()
            .map(slope -> Textbook.product(Textbook.product(inverse, slope), inverse))
            .toList();
    RealMatrix fisher =
        MatrixUtils.createRealMatrix(
            slopes.stream().map(s -> halfTraces(forms, s)).toArray(double[][]::new));
    fisher.addToEntry(4, 4, 25);
    RealMatrix covariance = Textbook.inverse(fisher);
    double[] score = halfTraces(forms, map0.outerProduct(map0).subtract(matrix));
    score[4] += 25 * (1.2 - centre[4]);

    // Any other sky, which differs from multipole to multipole, in and beyond the bands.
    CmbSpectra other = spectra(blank.lmax(), l -> 1 + 0.5 * Math.sin(2 * l));
    ParameterSpace truth =
        new ParameterSpace(
            new BandpowersModel(other, edges, List.of()),
            List.of(),
            Map.of("rotation_deg", 15.0, "noise_scale", centre[4]));
    RealMatrix change =
        sky.covariance(Covariance.of(blank, truth.model(), truth.modelValues(new double[0])))
            .subtract(matrix);
    double[] shifts = covariance.operate(halfTraces(forms, change));
    for (int b = 0; b < 4; b++) {
      Band band = data.bands().get(b);
      double sigma = Math.sqrt(covariance.getEntry(b, b));
      double unit = b == 3 ? 1 : sum(band, l -> dl(l) * template.at(band.spectrum(), l)) / 3;
      assertThat(band.estimate(), closeTo(centre[b] + covariance.operate(score)[b], 0.02 * sigma));
      assertThat(data.sigma(b) / unit, closeTo(sigma, 0.003 * sigma));
      double through =
          Spectrum.ALL.stream()
              .mapToDouble(source -> Band.through(band.windows().get(source), source, other))
              .sum();
      assertThat((through - band.fiducial()) / unit, closeTo(shifts[b], 0.01 * sigma));
    }
  }

  private static BandData measure(FitProblem problem, RoundPlan plan, Set<Spectrum> sources) {
    FitContext context = new FitContext(problem, Lanes.best());
    return BandData.of(
        problem,
        QuadraticEstimate.of(context, plan, TestSky.solve(context, plan), SlopeCorrection.NONE),
        sources);
  }

  private static Observation wholeSky(int nside, int lmax, double rms) {
    PixelSet pixels = PixelSet.fullSky(new Healpix(nside));
    return Observation.temperature(
        pixels,
        new double[pixels.size()],
        byMultipole(pixels.size() - 1, unused -> rms * rms),
        byMultipole(lmax, l -> 1),
        Templates.none());
  }

  private static CmbSpectra spectra(int lmax, IntToDoubleFunction shape) {
    return CmbSpectra.of(
        Map.of(
            TT, byMultipole(lmax, l -> 4 * shape.applyAsDouble(l)),
            EE, byMultipole(lmax, l -> shape.applyAsDouble(l + 1)),
            BB, byMultipole(lmax, l -> 0.1 * shape.applyAsDouble(l + 2)),
            TE, byMultipole(lmax, l -> 0.5 * shape.applyAsDouble(l + 3))));
  }

  private static double[] halfTraces(List<RealMatrix> forms, RealMatrix matrix) {
    return forms.stream()
        .mapToDouble(
            form ->
                IntStream.range(0, form.getRowDimension())
                    .mapToDouble(i -> form.getRowVector(i).dotProduct(matrix.getRowVector(i)) / 2)
                    .sum())
        .toArray();
  }

  private static double[] moved(double[] point, int axis) {
    double[] moved = point.clone();
    moved[axis] += 1e-3;
    return moved;
  }

  private static double[] byMultipole(int last, IntToDoubleFunction value) {
    double[] values = new double[last + 1];
    Arrays.setAll(values, value);
    return values;
  }

  private static double sum(Band band, IntToDoubleFunction term) {
    return IntStream.rangeClosed(band.parameter().first(), band.parameter().last())
        .mapToDouble(term)
        .sum();
  }

  private static double dl(int l) {
    return l * (l + 1) / (2 * Math.PI);
  }
}
