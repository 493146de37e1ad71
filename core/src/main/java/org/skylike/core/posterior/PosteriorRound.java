package org.skylike.core.posterior;

import static org.skylike.core.covariance.Realizations.DATA;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.skylike.core.fit.Bend;
import org.skylike.core.fit.Estimate;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.RoundLayout;
import org.skylike.core.fit.RoundPlan;
import org.skylike.core.fit.RoundSolves;
import org.skylike.core.fit.Sharing;
import org.skylike.core.fit.SolveTask;
import org.skylike.core.linalg.Matrices;
import org.skylike.core.linalg.Vectors;
import org.skylike.core.solve.ExactMean;

/**
 * One round that measures the posterior. It solves the data and some realizations at points drawn
 * from the posterior as it stands, tests it against them, and then takes them in. Another round
 * follows while that test fails.
 *
 * <p>Point 0 is the maximum, point 1 the centre of the peak, and the plan's nodes follow. In the
 * first round the nodes of the user's surface come last.
 */
public final class PosteriorRound {
  /** After so many, a posterior that still fails its test is given with a warning. */
  public static final int MOST_ROUNDS = 4;

  private static final int FIRST_NODE = 2;

  /** Of the user's surface, so many nodes are enough to tell where it is not yet covered. */
  private static final int MOST_GRID_CANDIDATES = 150;

  /**
   * What follows a round: another one, or the posterior.
   *
   * @param plan null if there is a posterior
   */
  public record Next(Survey survey, @Nullable RoundPlan plan, @Nullable Posterior posterior) {}

  private final FitContext context;
  private final FitProblem problem;
  private final Estimate estimate;
  private final BestFit fit;
  private final RoundPlan plan;
  private final Survey survey;
  private final SurfaceGrid usersGrid;

  /** Its nodes, if each is a whole point whose χ² can be solved. */
  private final List<double[]> gridPoints;

  public PosteriorRound(FitContext context, Estimate estimate, RoundPlan plan, Survey survey) {
    this.context = context;
    problem = context.problem();
    BestFit best = BestFit.of(problem.parameters(), estimate);
    fit = problem.settings().calibrateSurface() ? best.withBoundedVarying() : best;
    this.estimate = estimate;
    this.plan = plan;
    this.survey = survey;
    usersGrid = new SurfaceGrid(fit, problem.surface());
    gridPoints =
        isMeasured() && usersGrid.isComplete()
            ? usersGrid.points(usersGrid.nodes(), point -> 0)
            : List.of();
  }

  /** For a plan that has only the maximum: that of the first round. */
  public RoundPlan planned() {
    if (!isMeasured()) {
      return plan;
    }
    MatchedModes guess = new MatchedModes(context, survey.peak());
    MeasuredLikelihood likelihood = likelihood(guess, List.of());
    return nextPlan(guess, likelihood, new Sampling(problem, fit, likelihood::deviance));
  }

  public List<SolveTask> tasks() {
    int[] data = {DATA};
    List<RoundPlan.Node> all = new ArrayList<>();
    all.add(new RoundPlan.Node(plan.centre(), data));
    all.add(new RoundPlan.Node(survey.peak().centre(), plan.maps()));
    for (RoundPlan.Node node : plan.nodes()) {
      int[] maps = IntStream.concat(IntStream.of(DATA), Arrays.stream(node.maps())).toArray();
      all.add(new RoundPlan.Node(node.at(), maps));
    }
    if (survey.rounds() == 0) {
      solvedGridPoints().forEach(point -> all.add(new RoundPlan.Node(point, data)));
    }
    return RoundLayout.tasksAt(context, plan.anchor(), all);
  }

  /** Takes in the round's solves, where the peak was measured with so many realizations. */
  public Next conclude(RoundSolves solves, int realizations) {
    if (!isMeasured()) {
      return new Next(
          survey, null, Sampling.ofGaussian(problem, fit).posterior(null, new double[0]));
    }
    MatchedModes guess = new MatchedModes(context, survey.peak());
    Survey after = withSolves(guess, solves);
    MeasuredLikelihood likelihood = likelihood(guess, after.evaluations());
    MeasuredLikelihood before = likelihood(guess, survey.evaluations());
    Sampling sampling = new Sampling(problem, fit, likelihood::deviance);
    AccuracyCheck check =
        new AccuracyCheck(
            fit,
            problem.settings(),
            estimate.precision(),
            before,
            likelihood,
            plan.nodes().stream().map(RoundPlan.Node::at).toList(),
            sampling.draw(1).points());
    if (!check.passes() && after.rounds() < MOST_ROUNDS) {
      return new Next(after, nextPlan(guess, likelihood, sampling), null);
    }
    Bend bend = new Bend(problem, guess.modes(), survey.peak().centre());
    Posterior.Accuracy accuracy = check.accuracy(after.evaluations().size(), bend, realizations);
    double atMaximum = likelihood.deviance(fit.point(), solves.get(DATA, 0).chiSquared());
    PrimitiveIterator.OfDouble solved = Arrays.stream(after.gridChiSquared()).iterator();
    double[] deltas =
        gridPoints.stream()
            .mapToDouble(
                point ->
                    hasSpectrum(point)
                        ? likelihood.deviance(point, solved.nextDouble()) - atMaximum
                        : Double.POSITIVE_INFINITY)
            .toArray();
    return new Next(after, null, sampling.posterior(accuracy, deltas));
  }

  private boolean isMeasured() {
    return problem.settings().calibrateSurface() && fit.constrained().length > 0;
  }

  private List<double[]> solvedGridPoints() {
    return gridPoints.stream().filter(this::hasSpectrum).toList();
  }

  private boolean hasSpectrum(double[] point) {
    return problem.covarianceIfAny(point).isPresent();
  }

  private MeasuredLikelihood likelihood(MatchedModes guess, List<Evaluation> evaluations) {
    return new MeasuredLikelihood(problem.parameters(), guess, survey.peak().centre(), evaluations);
  }

  private RoundPlan nextPlan(MatchedModes guess, MeasuredLikelihood likelihood, Sampling sampling) {
    Draws samples = sampling.draw(1);
    List<double[]> required = new ArrayList<>();
    Bounds.near(fit, sampling.delta(), samples).forEach(contact -> required.add(contact.point()));
    if (!problem.surface().isEmpty()) {
      List<double[]> nodes = new ArrayList<>(usersGrid.nodes());
      Collections.shuffle(nodes, new Random(survey.rounds()));
      usersGrid
          .points(nodes.subList(0, Math.min(nodes.size(), MOST_GRID_CANDIDATES)), sampling.delta())
          .stream()
          .filter(point -> Double.isFinite(sampling.delta().applyAsDouble(point)))
          .forEach(required::add);
    }
    List<RoundPlan.Node> nodes =
        new NodeChoice(guess, likelihood.places(), samples, required).nodes(problem.settings());
    int realizations =
        nodes.stream()
            .flatMapToInt(node -> Arrays.stream(node.maps()))
            .filter(map -> map != ExactMean.INDEX)
            .map(map -> map + 1)
            .max()
            .orElse(0);
    return new RoundPlan(
        RoundPlan.Kind.SURFACE,
        plan.centre(),
        plan.anchor(),
        new double[0][],
        realizations,
        0,
        nodes,
        Sharing.NONE,
        0,
        0,
        1);
  }

  private Survey withSolves(MatchedModes guess, RoundSolves solves) {
    List<Evaluation> evaluations = new ArrayList<>(survey.evaluations());
    for (int n = 0; n < plan.nodes().size(); n++) {
      evaluations.add(evaluate(guess, solves, n));
    }
    int firstOfGrid = FIRST_NODE + plan.nodes().size();
    double[] grid =
        survey.rounds() > 0
            ? survey.gridChiSquared()
            : IntStream.range(0, solvedGridPoints().size())
                .mapToDouble(n -> solves.get(DATA, firstOfGrid + n).chiSquared())
                .toArray();
    return new Survey(survey.peak(), evaluations, grid, survey.rounds() + 1);
  }

  /**
   * The slope of ln|M| is the mean of the realizations' pulls. Most of each one's scatter follows
   * from its pull at the centre, whose mean is known from all of them, and so is taken out.
   */
  private Evaluation evaluate(MatchedModes guess, RoundSolves solves, int index) {
    RoundPlan.Node node = plan.nodes().get(index);
    int point = FIRST_NODE + index;
    RealMatrix slopes = problem.slopes(node.at());
    double chiSquared = solves.get(DATA, point).chiSquared();
    double[] chiSquaredSlope = MathArrays.scale(-1, slopes.operate(solves.pull(DATA, point)));
    if (node.maps().length == 0) {
      return new Evaluation(node.at(), chiSquared, chiSquaredSlope, new double[0], new double[0]);
    }
    UnaryOperator<double[]> carried = guess.modes().carryTo(problem.coordinates(node.at()), slopes);
    double[] ofMean = carried.apply(survey.peak().meanPull());
    double[][] byMap = new double[node.maps().length][];
    for (int k = 0; k < byMap.length; k++) {
      int map = node.maps()[k];
      byMap[k] = slopes.operate(solves.pull(map, point));
      if (map != ExactMean.INDEX) {
        Vectors.addScaled(byMap[k], -1, carried.apply(solves.pull(map, 1)));
        Vectors.addScaled(byMap[k], 1, ofMean);
      }
    }
    RealMatrix all = Matrices.of(byMap);
    RealMatrix alongAxes = all.multiply(guess.slopesAt(node.at()).axes().transpose());
    int dimension = ofMean.length;
    return new Evaluation(
        node.at(),
        chiSquared,
        chiSquaredSlope,
        IntStream.range(0, dimension).mapToDouble(i -> StatUtils.mean(all.getColumn(i))).toArray(),
        IntStream.range(0, dimension)
            .mapToDouble(a -> Math.sqrt(StatUtils.variance(alongAxes.getColumn(a)) / byMap.length))
            .toArray());
  }
}
