package org.skylike.core.fit;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.nullValue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.skylike.core.ChannelSky;
import org.skylike.core.TestSky;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.linalg.Matrices;
import org.skylike.core.model.BandpowersModel;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.Spectrum;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.subset.SubsetKind;

/** Eight bands in four solves, against a solve for each on the same realizations. */
class SharingTest {
  private static final Healpix GRID = new Healpix(16);
  private static final FitSettings SETTINGS = new FitSettings(SubsetKind.LOCAL, 7, 1, 200);

  @Test
  void keepsTheErrorsOfBandsAndOfANoiseScaleThatTheyNearlyUndo() {
    Observation sky = TestSky.cut(16, 60);
    ParameterSpace bands = TestSky.inBands(sky, SETTINGS, 4).parameters();
    List<FreeParameter> free = new ArrayList<>(bands.free().subList(1, 9));
    free.add(new FreeParameter("noise_scale", 1, 0.1, 10));
    FitContext context =
        new FitContext(
            new FitProblem(
                sky, new ParameterSpace(bands.model(), free, Map.of()), SETTINGS, List.of()),
            Lanes.best());
    RoundPlan alone = TestSky.firstCalibration(context.problem());
    Responses each = responses(context, alone);
    RoundPlan plan = shared(context, alone, each.fisher());
    Responses together = responses(context, plan);

    assertThat(new ResponseGrid(context, plan).points().size(), is(5));
    RealMatrix expected = Matrices.inverse(each.fisher());
    RealMatrix found = Matrices.inverse(together.fisher());
    assertThat(together.leakage(), lessThan(0.1));
    for (int i = 0; i < free.size(); i++) {
      double ratio = Math.sqrt(found.getEntry(i, i) / expected.getEntry(i, i));
      assertThat(free.get(i).name(), ratio, closeTo(1, Math.min(0.02, together.leakage())));
    }
  }

  @Test
  void eachSpectrumSharesItsOwnSolves() {
    Observation blank = ChannelSky.blank(16, "QU", 1, 1);
    double[] flat = DoubleStream.generate(() -> 0.004).limit(blank.lmax() + 1).toArray();
    BandpowersModel model =
        new BandpowersModel(
            CmbSpectra.of(Map.of(Spectrum.EE, MathArrays.scale(3, flat), Spectrum.BB, flat)),
            new int[] {2, 6, 11, 16, 21, 26, 31, 36, 41},
            List.of(Spectrum.BB, Spectrum.EB));
    List<FreeParameter> free =
        model.parameters().stream()
            .map(p -> new FreeParameter(p.name(), p.standard(), p.min(), p.max()))
            .toList();
    ParameterSpace space = new ParameterSpace(model, free, Map.of());
    Covariance truth = Covariance.of(blank, space.model(), space.modelValues(space.start()));
    Observation sky = blank.withValues(Realizations.draw(blank, truth, 3, 0));
    FitContext context =
        new FitContext(new FitProblem(sky, space, SETTINGS, List.of()), Lanes.best());
    RoundPlan alone = TestSky.firstCalibration(context.problem());
    RealMatrix fisher = responses(context, alone).fisher();
    RoundPlan plan = shared(context, alone, fisher);

    assertThat(new ResponseGrid(context, plan).points().size(), is(8));
    RealMatrix expected = Matrices.inverse(fisher);
    RealMatrix found = Matrices.inverse(responses(context, plan).fisher());
    for (int i = 0; i < free.size(); i++) {
      double ratio = Math.sqrt(found.getEntry(i, i) / expected.getEntry(i, i));
      assertThat(free.get(i).name(), ratio, closeTo(1, 0.02));
    }
  }

  @Test
  void stripesThatTieDistantBandsTogetherEndTheSharing() {
    Observation sky = TestSky.masked(GRID, 10, pixel -> GRID.ringOf(pixel) % 10 < 5);
    FitContext context = new FitContext(TestSky.inBands(sky, SETTINGS, 4), Lanes.best());
    RoundPlan alone = TestSky.firstCalibration(context.problem());
    RealMatrix fisher = responses(context, alone).fisher();
    RoundPlan plan = shared(context, alone, fisher);
    RoundSolves solves = TestSky.solve(context, plan);
    Responses together =
        new Responses(context, plan, solves, context.problem().slopes(plan.centre()));
    RealMatrix expected = Matrices.inverse(fisher);
    RealMatrix found = Matrices.inverse(together.fisher());
    for (int i = 0; i < plan.centre().length; i++) {
      assertThat(
          Math.sqrt(found.getEntry(i, i) / expected.getEntry(i, i)),
          closeTo(1, together.leakage()));
    }

    Search.Step step =
        Search.conclude(
            context, plan, solves, new SubsetValues(new double[] {0, 1}, List.of()), List.of());
    assertThat(step.estimate(), nullValue());
    assertThat(step.next().sharing().period(), is(0));
  }

  private static RoundPlan shared(FitContext context, RoundPlan plan, RealMatrix fisher) {
    return new RoundPlan(
        plan.kind(),
        plan.centre(),
        plan.anchor(),
        plan.axes(),
        plan.realizations(),
        plan.gridRealizations(),
        plan.nodes(),
        Sharing.of(context.problem().parameters(), 4, plan.centre(), fisher, plan.axes()),
        0,
        0,
        1);
  }

  private static Responses responses(FitContext context, RoundPlan plan) {
    return new Responses(
        context, plan, TestSky.solve(context, plan), context.problem().slopes(plan.centre()));
  }
}
