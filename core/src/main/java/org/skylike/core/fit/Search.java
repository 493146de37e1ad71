package org.skylike.core.fit;

import static org.skylike.core.fit.RoundLayout.BATCH;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.fit.RoundPlan.Kind;
import org.skylike.core.linalg.Matrices;
import org.skylike.core.subset.SubsetKind;

/** Decides, from one round's solves, where the next round goes and when the fit has converged. */
public final class Search {
  private static final int MAX_SEARCH_ROUNDS = 5;

  /** After a step of fewer σ than this, the centre is near enough to calibrate. */
  private static final double NEAR = 40;

  /** That step must also change the covariance by less than this factor. */
  private static final double NEAR_FACTOR = 2;

  /** The estimated error, in σ, with which a last step is taken without another round. */
  private static final double ACCEPTED_ERROR = 0.02;

  /** The relative error that carrying the Fisher matrix over that step may leave in σ. */
  private static final double ACCEPTED_DRIFT = 0.025;

  /** No longer step is the last, however small its estimated error. */
  private static final double LONGEST_LAST_STEP = 3;

  /** So many σ from the cautious maximum, a search under the full correction has run away. */
  private static final double RUNAWAY = 100;

  /** The share of a step's nonlinearity that the mode likelihood is taken to miss. */
  private static final double UNMODELLED = 0.3;

  /** A preconditioner serves while the covariance stays within this factor of its own. */
  private static final double ANCHOR_REACH = 1.5;

  /** The error of the last step may also be no more than this share of a precision asked for. */
  private static final double SHARE_OF_PRECISION = 0.4;

  /**
   * A solve's usual error moves the maximum by up to 0.15σ times the relative change of a mode's
   * variance over 1σ. Where that change is more than this, the solves are stricter.
   */
  private static final double SMALL_CHANGE = 0.02;

  private static final double STRICTEST = 1000;

  /**
   * With more {@link Responses#leakage}, the round is repeated with half as many bands in a solve.
   */
  private static final double ACCEPTED_LEAKAGE = 0.03;

  /**
   * The outcome of a round.
   *
   * @param length the distance from this centre to the next, in σ
   * @param determinant present after a round that calibrates
   * @param estimate present once the fit has converged, as is the {@code peak}
   * @param warnings about the estimate
   */
  public record Step(
      RoundPlan next,
      double length,
      @Nullable CalibratedDeterminant determinant,
      @Nullable Estimate estimate,
      @Nullable Peak peak,
      List<String> warnings) {
    private Step(RoundPlan next, double length, @Nullable CalibratedDeterminant determinant) {
      this(next, length, determinant, null, null, List.of());
    }
  }

  private final FitContext context;
  private final FitProblem problem;
  private final Domain domain;
  private final RoundPlan plan;
  private final RoundSolves grid;
  private final Covariance covariance;
  private final double[] coordinates;
  private final RealMatrix slopes;

  private Search(FitContext context, RoundPlan plan, RoundSolves grid) {
    this.context = context;
    this.plan = plan;
    this.grid = grid;
    problem = context.problem();
    domain = context.domain();
    covariance = problem.covariance(plan.centre());
    coordinates = covariance.coordinates();
    slopes = problem.slopes(plan.centre());
  }

  /** The first round of a fit. */
  public static RoundPlan first(FitProblem problem) {
    double[] start = problem.parameters().start();
    int realizations = Math.min(problem.settings().realizations(), BATCH - 1);
    return RoundPlan.withoutGrid(Kind.SEARCH, start, start, realizations);
  }

  /**
   * Concludes a round that searches or calibrates.
   *
   * @param earlier the centres of the rounds before it, in order
   */
  public static Step conclude(
      FitContext context,
      RoundPlan plan,
      RoundSolves solves,
      SubsetValues subset,
      List<double[]> earlier) {
    Search search = new Search(context, plan, solves);
    return plan.kind() == Kind.SEARCH ? search.explore(earlier) : search.calibrate(subset, earlier);
  }

  private Step explore(List<double[]> earlier) {
    ModeLikelihood likelihood = ModeLikelihood.of(context, plan, grid);
    int dimension = plan.centre().length;
    double[] target =
        ascend(likelihood, MatrixUtils.createRealMatrix(dimension, dimension), plan.centre());
    RealMatrix fisher = likelihood.fisher(coordinates, slopes);
    double length = distance(fisher, plan.centre(), target);
    double[] next = steadied(fisher, target, earlier);
    boolean near =
        length < NEAR
            && context.noise().areWithin(NEAR_FACTOR, covariance, problem.covariance(next));
    // Among many parameters, the Monte Carlo error of one batch is too long a step to be the last.
    int all = problem.settings().realizations();
    boolean scattered =
        dimension > plan.realizations()
            && plan.realizations() < all
            && problem.settings().subset() != SubsetKind.ALL;
    int realizations = near && scattered ? all : plan.realizations();
    RoundPlan nextPlan =
        (near && !scattered) || earlier.size() + 1 >= MAX_SEARCH_ROUNDS
            ? calibration(likelihood, next, Sharing.firstPeriod(problem), 0)
            : RoundPlan.withoutGrid(Kind.SEARCH, next, anchor(next), realizations);
    return new Step(nextPlan, length, null);
  }

  private Step calibrate(SubsetValues subset, List<double[]> earlier) {
    Measurement measured = new Measurement(context, plan, grid, slopes, subset);
    Responses responses = measured.responses();
    RealMatrix fisher = measured.fisher();
    CalibratedDeterminant determinant = measured.determinant();
    ModeLikelihood likelihood = measured.peak().likelihood(context);
    double[] target = newtonTarget(likelihood, fisher, Matrices.of(measured.peak().curvature()));

    double length = distance(fisher, plan.centre(), target);
    double drift = UNMODELLED * nonlinearity(likelihood, target);
    double accepted = acceptedError();
    boolean tooLong =
        length > LONGEST_LAST_STEP
            || drift > ACCEPTED_DRIFT
            || stepError(drift, responses, target) > accepted;
    boolean leaks = !(responses.leakage() <= ACCEPTED_LEAKAGE);
    RealizationCount count = new RealizationCount(context);
    if (leaks || (tooLong && length > accepted)) {
      double[] next = steadied(fisher, target, earlier);
      int period = plan.sharing().period() * (leaks ? 2 : 1);
      int needed = count.needed(plan.realizations(), measured.precision());
      return new Step(calibration(likelihood, next, period, needed), length, determinant);
    }
    RealMatrix atMaximum =
        fisher.add(fisherAt(likelihood, target)).subtract(likelihood.fisher(coordinates, slopes));
    Estimate estimate =
        measured.estimate(target, atMaximum, Math.hypot(responses.worstRelativeError(), 2 * drift));
    int needed = count.needed(plan.realizations(), estimate.precision());
    if (needed > plan.realizations()) {
      return new Step(plan.extendedTo(needed, subset.deviances().size()), length, determinant);
    }
    RoundPlan surface = RoundPlan.withoutGrid(Kind.SURFACE, target, anchor(target), 0);
    return new Step(surface, length, determinant, estimate, measured.peak(), measured.warnings());
  }

  private double acceptedError() {
    Simulations asked = problem.settings().simulations();
    return asked.isFixed() || plan.isExact()
        ? ACCEPTED_ERROR
        : Math.min(ACCEPTED_ERROR, SHARE_OF_PRECISION * asked.precision());
  }

  /**
   * The maximum under the measured curvature. Far out, a correction that flattens the likelihood
   * cannot be trusted, so it is used only if it changes the step by less than 1σ.
   */
  private double[] newtonTarget(
      ModeLikelihood likelihood, RealMatrix fisher, RealMatrix curvature) {
    RealMatrix correction = curvature.subtract(likelihood.centreCurvature(slopes));
    RealMatrix axes = Matrices.of(plan.axes());
    RealMatrix steepening =
        Matrices.sandwich(
            Matrices.inverseOfSteps(axes),
            Matrices.mapEigenvalues(Matrices.sandwich(axes, correction), v -> Math.max(v, 0)));
    double[] cautious = ascend(likelihood, steepening, plan.centre());
    if (distance(fisher, plan.centre(), cautious) > LONGEST_LAST_STEP) {
      return cautious;
    }
    double[] bold =
        new Ascent(problem, domain, likelihood, plan.centre(), correction)
            .maximumFrom(cautious, point -> distance(fisher, cautious, point) > RUNAWAY);
    return distance(fisher, cautious, bold) < 1 ? bold : cautious;
  }

  /** How far a step may miss the maximum along any one axis, in σ. */
  private double stepError(double drift, Responses responses, double[] target) {
    double[] alongAxes =
        Matrices.inverseOfSteps(Matrices.of(plan.axes()))
            .preMultiply(MathArrays.ebeSubtract(target, plan.centre()));
    return drift * new ArrayRealVector(alongAxes).getLInfNorm()
        + MathArrays.safeNorm(MathArrays.ebeMultiply(alongAxes, responses.relativeErrors()));
  }

  /** How far a step is from the linear regime: in the variance of a mode, and in the model. */
  private double nonlinearity(ModeLikelihood likelihood, double[] target) {
    double[] change = MathArrays.ebeSubtract(problem.coordinates(target), coordinates);
    double[] linear = slopes.preMultiply(MathArrays.ebeSubtract(target, plan.centre()));
    double size = likelihood.secondMoment(change);
    return size == 0
        ? 0
        : Math.sqrt(likelihood.fourthMoment(change) / size)
            + Math.sqrt(likelihood.secondMoment(MathArrays.ebeSubtract(change, linear)) / size);
  }

  /** Halves a step that undoes most of the one before it. */
  private double[] steadied(RealMatrix fisher, double[] target, List<double[]> earlier) {
    if (earlier.isEmpty()) {
      return target;
    }
    double[] previous = earlier.get(earlier.size() - 1);
    if (distance(fisher, previous, target) > 0.5 * distance(fisher, previous, plan.centre())) {
      return target;
    }
    return MathArrays.scale(0.5, MathArrays.ebeAdd(plan.centre(), target));
  }

  private RoundPlan calibration(
      ModeLikelihood likelihood, double[] centre, int period, int needed) {
    RealMatrix fisher = fisherAt(likelihood, centre);
    double[][] axes = domain.axes(fisher, centre);
    Sharing sharing = Sharing.of(problem.parameters(), period, centre, fisher, axes);

    // One realization measures the information in N equal modes to √(2/N).
    double scatter =
        Arrays.stream(axes)
            .map(problem.slopes(centre)::preMultiply)
            .mapToDouble(
                c -> 2 * likelihood.fourthMoment(c) / Math.pow(likelihood.secondMoment(c), 2))
            .filter(Double::isFinite)
            .max()
            .orElse(0);
    RealizationCount count = new RealizationCount(context);
    int realizations =
        count.atCentre(
            sharing, scatter, () -> new Bend(problem, likelihood, centre).around(axes), needed);
    int onGrid = count.onGrid(sharing, scatter, realizations);
    double strictness = Math.min(STRICTEST, Math.max(1, scatter / (SMALL_CHANGE * SMALL_CHANGE)));
    return new RoundPlan(
        Kind.CALIBRATE,
        centre,
        anchor(centre),
        axes,
        realizations,
        onGrid,
        List.of(),
        sharing,
        0,
        0,
        strictness);
  }

  private double[] anchor(double[] centre) {
    Covariance own = problem.covariance(plan.anchor());
    return context.noise().areWithin(ANCHOR_REACH, problem.covariance(centre), own)
        ? plan.anchor()
        : centre;
  }

  private double[] ascend(ModeLikelihood likelihood, RealMatrix correction, double[] from) {
    return new Ascent(problem, domain, likelihood, plan.centre(), correction).maximumFrom(from);
  }

  private RealMatrix fisherAt(ModeLikelihood likelihood, double[] point) {
    return likelihood.fisher(problem.coordinates(point), problem.slopes(point));
  }

  /** In σ, priors included. */
  private double distance(RealMatrix fisher, double[] from, double[] to) {
    RealVector step = new ArrayRealVector(MathArrays.ebeSubtract(to, from));
    return Math.sqrt(Math.abs(Matrices.quadratic(fisher.add(domain.priorPrecision()), step)));
  }
}
