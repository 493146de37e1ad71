package org.skylike.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.fit.DeterminantTask;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.fit.RoundLayout;
import org.skylike.core.fit.RoundPlan;
import org.skylike.core.fit.RoundSolves;
import org.skylike.core.fit.SolvedItem;
import org.skylike.core.fit.SubsetValues;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.likelihood.ExactLikelihood;
import org.skylike.core.likelihood.LogLikelihood;
import org.skylike.core.model.BandpowersModel;
import org.skylike.core.model.BuiltInSpectra;
import org.skylike.core.model.TemplateModel;
import org.skylike.core.rounds.FitProgress;
import org.skylike.core.rounds.Round;
import org.skylike.core.solve.GradientSolver;
import org.skylike.core.solve.MemoryPlan;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;
import org.skylike.core.subset.DeterminantPart;
import org.skylike.core.subset.SubsetGroups;

/** Simulated ΛCDM skies with uneven noise and a large monopole that is projected out. */
public final class TestSky {
  public static final FreeParameter AMPLITUDE = new FreeParameter("amplitude", 1, 0, 1e4);
  public static final FreeParameter TILT = new FreeParameter("tilt", 0, -3, 3);

  private TestSky() {}

  /** A sky with a Galactic cut and lmax = 2.5 Nside; {@code noise} is the least rms in µK. */
  public static Observation cut(int nside, double noise) {
    Healpix grid = new Healpix(nside);
    return masked(grid, noise, pixel -> Math.abs(grid.cosTheta(grid.ringOf(pixel))) > 0.3);
  }

  public static Observation masked(Healpix grid, double noise, IntPredicate kept) {
    PixelSet pixels = PixelSet.where(grid, kept);
    int lmax = 5 * grid.nside() / 2;
    double[] variance = new double[pixels.size()];
    Arrays.setAll(variance, i -> noise * noise * (2 + Math.sin(i / 20.0)));
    double[] window = new double[lmax + 1];
    Arrays.setAll(window, l -> Math.exp(-l * (l + 1) / (0.75 * lmax * lmax)));
    DataLayout layout = DataLayout.temperature(pixels);
    Templates templates = Templates.none().withMonopole(layout).withDipole(layout);
    Observation blank =
        Observation.temperature(pixels, new double[pixels.size()], variance, window, templates);
    double[] map = Realizations.draw(blank, covariance(blank, 1), 99, 0);
    Arrays.setAll(map, i -> map[i] + 2.7e6);
    return blank.withValues(map);
  }

  /** That of the Planck 2018 temperature spectrum times an amplitude. */
  public static Covariance covariance(Observation observation, double amplitude) {
    double[] spectrum = BuiltInSpectra.planck2018(observation.lmax());
    return Covariance.of(observation.windows().apply((a, b) -> spectrum).times(amplitude));
  }

  public static LogLikelihood exact(Observation observation, Covariance covariance) {
    return new ExactLikelihood(observation).evaluate(covariance);
  }

  public static GradientSolver gradients(
      Observation observation, Lanes lanes, long seed, int maxIterations) {
    SubsetGroups groups = SubsetGroups.standard(observation.layout());
    return new GradientSolver(
        observation, groups, MemoryPlan.of(observation, groups, lanes), seed, maxIterations);
  }

  /** A whole fit in this thread, without Beam. */
  public static Round.Outcome fit(FitProblem problem) {
    return fitUntil(problem, progress -> progress.plan() == null);
  }

  public static Round.Outcome fitUntil(FitProblem problem, Predicate<FitProgress> enough) {
    FitContext context = new FitContext(problem, Lanes.best());
    FitProgress progress = FitProgress.start(problem);
    List<SolvedItem> solved = new ArrayList<>();
    Map<Integer, List<DeterminantPart>> byPoint = new TreeMap<>();
    while (progress.centres().size() < 20) {
      if (progress.plan().solvedBefore() == 0) {
        solved.clear();
        byPoint.clear();
      }
      Round round = new Round(context, progress);
      round.tasks().forEach(task -> solved.addAll(task.run(context)));
      for (DeterminantTask task : round.determinantTasks()) {
        int point = task.firstPoint();
        for (DeterminantPart part : task.run(context)) {
          byPoint.computeIfAbsent(point++, unused -> new ArrayList<>()).add(part);
        }
      }
      List<DeterminantPart> parts = byPoint.values().stream().map(DeterminantPart::joined).toList();
      Round.Outcome outcome =
          round.conclude(
              solved,
              SubsetValues.of(
                  parts.stream().mapToDouble(DeterminantPart::logDeterminant).toArray(),
                  parts.stream().map(DeterminantPart::deviances).toList()));
      progress = outcome.progress();
      if (enough.test(progress)) {
        return outcome;
      }
    }
    throw new AssertionError("The fit did not end");
  }

  /** The plan of a fit's first round that calibrates. */
  public static RoundPlan firstCalibration(FitProblem problem) {
    return fitUntil(problem, progress -> progress.plan().kind() == RoundPlan.Kind.CALIBRATE)
        .progress()
        .plan();
  }

  public static RoundSolves solve(FitContext context, RoundPlan plan) {
    return new RoundSolves(
        context.problem(),
        RoundLayout.tasks(context, plan).stream()
            .flatMap(task -> task.run(context).stream())
            .toList());
  }

  /** Bands of equal width from ℓ = 2, all free. */
  public static FitProblem inBands(Observation sky, FitSettings settings, int width) {
    int[] edges = IntStream.iterate(2, l -> l <= sky.lmax() + 1, l -> l + width).toArray();
    BandpowersModel model = new BandpowersModel(BuiltInSpectra.planck2018(sky.lmax()), edges);
    List<FreeParameter> free =
        model.parameters().stream().map(p -> new FreeParameter(p.name(), 1, 0, p.max())).toList();
    return new FitProblem(sky, new ParameterSpace(model, free, Map.of()), settings, List.of());
  }

  /** The template model, pivoting at half of lmax. */
  public static FitProblem problem(Observation sky, FitSettings settings, FreeParameter... free) {
    TemplateModel model =
        new TemplateModel(BuiltInSpectra.planck2018(sky.lmax()), sky.lmax() / 2.0);
    return new FitProblem(
        sky, new ParameterSpace(model, List.of(free), Map.of()), settings, List.of());
  }

  /** −2 ln L with the priors, up to a constant, by dense Cholesky. */
  public static double exactDeviance(FitProblem problem, double... point) {
    LogLikelihood exact = exact(problem.observation(), problem.covariance(point));
    double sum = exact.deviance();
    for (int i = 0; i < point.length; i++) {
      FreeParameter parameter = problem.parameters().free().get(i);
      sum += Math.pow((point[i] - parameter.priorMean()) / parameter.priorSigma(), 2);
    }
    return sum;
  }
}
