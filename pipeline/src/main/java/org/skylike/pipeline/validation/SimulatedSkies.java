package org.skylike.pipeline.validation;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.random.RandomStreams;
import org.skylike.pipeline.RunSource;
import org.skylike.pipeline.run.RunFile;
import org.skylike.pipeline.tools.Simulation;
import org.skylike.schemas.Run;

/**
 * Skies drawn from one point of a run's model, with its mask, noise and beam, each to be fitted by
 * the run's method from the run's start. A worker draws a sky when it first needs it.
 *
 * <p>Each sky has its own seed, for the map and for the realizations that calibrate its fit. A
 * prior counts as another measurement, so each sky also draws its own prior mean around the truth:
 * only then should intervals cover at their nominal rate.
 */
public final class SimulatedSkies implements RunSource {
  private static final long serialVersionUID = 1;

  /**
   * By study, the run with a blank map, whose files all the skies share. It builds no solver, so it
   * takes no room among the contexts, and lasts as long as any copy of the study that has used it.
   */
  private static final Cache<UUID, FitProblem> BLANKS = Caffeine.newBuilder().weakValues().build();

  private final String runFile;
  private final TreeMap<String, String> checksums;
  private final double[] modelValues;
  private final UUID study;
  private transient volatile @Nullable FitProblem heldBlank;

  /**
   * The skies of one run.
   *
   * @param simulation of that run
   * @param modelValues the true values of all the model's parameters
   * @throws BadInputException if no fit could find that truth
   */
  public SimulatedSkies(RunFile run, Simulation simulation, double[] modelValues) {
    runFile = run.toJson();
    checksums = new TreeMap<>(simulation.checksums());
    this.modelValues = modelValues.clone();
    study =
        UUID.nameUUIDFromBytes(
            (runFile + checksums + Arrays.toString(modelValues)).getBytes(UTF_8));
    heldBlank = BLANKS.get(study, unused -> simulation.blankProblem());
    requireReachableTruth();
  }

  /** The runs of the first skies, whose ids sort in their order. */
  public List<Run> runs(int count) {
    return IntStream.range(0, count)
        .mapToObj(sky -> String.format(Locale.ROOT, "%06d", sky))
        .map(id -> Run.newBuilder().setId(id).setSpecification(study + "/" + id).build())
        .toList();
  }

  /** The true value of each free parameter. */
  public double[] truth() {
    ParameterSpace space = blank().parameters();
    List<String> all = space.model().parameters().stream().map(p -> p.name()).toList();
    return space.names().stream().mapToDouble(name -> modelValues[all.indexOf(name)]).toArray();
  }

  @Override
  public FitProblem load(Run run) {
    FitProblem blank = blank();
    Observation observation = blank.observation();
    long seed = seed(run);
    double[] map =
        Realizations.draw(observation, blank.covariance(truth()), seed, Simulation.SKY_INDEX);
    return new FitProblem(
        observation.withValues(map),
        withDrawnPriors(blank.parameters(), seed),
        blank.settings().intervalsOnly(seed),
        List.of());
  }

  long seed(Run run) {
    int sky = Integer.parseInt(run.getId());
    return RandomStreams.of(blank().settings().seed(), "validation", sky).nextLong() >>> 1;
  }

  String runFile() {
    return runFile;
  }

  Map<String, String> checksums() {
    return checksums;
  }

  FitProblem blank() {
    FitProblem blank = heldBlank;
    if (blank == null) {
      blank = BLANKS.get(study, unused -> readBlank());
      heldBlank = blank;
    }
    return blank;
  }

  private FitProblem readBlank() {
    Simulation simulation = new Simulation(RunFile.fromJson(runFile));
    if (!checksums.equals(simulation.checksums())) {
      throw new BadInputException(
          "One of " + checksums.keySet() + " has changed since the validation began.");
    }
    return simulation.blankProblem();
  }

  private ParameterSpace withDrawnPriors(ParameterSpace space, long seed) {
    ContinuousSampler normal =
        ZigguratSampler.NormalizedGaussian.of(RandomStreams.of(seed, "priors"));
    double[] truth = truth();
    List<FreeParameter> free = new ArrayList<>();
    for (FreeParameter p : space.free()) {
      double mean =
          p.priorPrecision() == 0 ? 0 : truth[free.size()] + p.priorSigma() * normal.sample();
      free.add(new FreeParameter(p.name(), p.start(), p.min(), p.max(), mean, p.priorSigma()));
    }
    return new ParameterSpace(space.model(), free, space.fixed());
  }

  private void requireReachableTruth() {
    ParameterSpace space = blank().parameters();
    if (space.dimension() == 0) {
      throw new BadInputException(
          "params: no parameter is free. Give one a start, as in amplitude: {start: 1}.");
    }
    double[] truth = truth();
    if (!Arrays.equals(space.modelValues(truth), modelValues)) {
      throw new BadInputException(
          "--at changes a parameter that the run keeps fixed. Free it, or change it in `params`.");
    }
    for (int i = 0; i < truth.length; i++) {
      FreeParameter parameter = space.free().get(i);
      if (truth[i] < parameter.min() || truth[i] > parameter.max()) {
        throw new BadInputException(
            "--at puts %s outside its bounds of %s to %s, where no fit can find it."
                .formatted(parameter.name(), parameter.min(), parameter.max()));
      }
    }
  }
}
