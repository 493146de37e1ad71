package org.skylike.core.posterior;

import static org.skylike.core.covariance.Realizations.DATA;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.ModeBasis;
import org.skylike.core.fit.ModeBasis.Shell;
import org.skylike.core.fit.Peak;
import org.skylike.core.fit.RoundPlan;
import org.skylike.core.fit.RoundSolves;
import org.skylike.core.layout.Segment;
import org.skylike.core.linalg.SmallMatrices;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * Goodness of fit by scale: the data's q_ℓ against the realizations', in bands, for each spectrum
 * of each channel. A misfit in a few bands can bias a fit and leave the total χ² normal.
 */
public final class ScaleTest {
  /** The share of correct skies that get a warning, at most. */
  static final double FALSE_ALARMS = 0.01;

  private static final int BANDS = 16;

  /** Bands are even in this power of ℓ. */
  private static final double SPACING = 0.6;

  private static final double FEWEST_MODES = 20;

  /** Runs of up to so many bands are tested too, since a broad misfit is weak in each. */
  private static final int LONGEST_RUN = 8;

  /** A band's variance from its count of modes is worth so many realizations. */
  private static final double TRUST_IN_MODES = 20;

  private static final int MOST_REALIZATIONS = 300;
  private static final int MOST_WARNINGS = 3;

  /** Two fields of one channel. */
  private record Pair(int channel, String name, int a, int b) {}

  /**
   * A range of ℓ in one spectrum.
   *
   * @param excess of the data, as a share of the signal and noise
   */
  private record Misfit(Pair pair, int first, int last, double excess, double error, double pull) {}

  private final FitProblem problem;
  private final ModeBasis basis;
  private final SpectrumMatrix sky;

  /** The covariance of a mode, with the noise. */
  private final SpectrumMatrix total;

  private final SpectrumMatrix dataExcess;
  private final List<SpectrumMatrix> simulated = new ArrayList<>();
  private final List<Pair> pairs = new ArrayList<>();
  private final List<Integer> edges;
  private final Map<Pair, Double> unevenness = new HashMap<>();

  /** Takes the round that found the maximum. */
  public ScaleTest(
      FitContext context, Peak peak, double[] maximum, RoundPlan plan, RoundSolves solves) {
    problem = context.problem();
    basis = peak.likelihood(context).basis();
    sky = problem.sky(maximum);
    total = inSignalUnits(k -> basis.algebra().identity());
    // The realizations were drawn at the centre, a short step from the maximum.
    List<double[]> step = basis.changesTo(problem.coordinates(maximum));
    dataExcess = excess(solves.pull(DATA, 0)).minus(inSignalUnits(step::get));
    for (int map = 0; map < Math.min(MOST_REALIZATIONS, plan.realizations()); map++) {
      simulated.add(excess(solves.pull(map, 0)));
    }
    List<Segment> segments = problem.observation().layout().segments();
    for (int a = 0; a < segments.size(); a++) {
      for (int b = a;
          b < segments.size() && segments.get(b).channel() == segments.get(a).channel();
          b++) {
        String name = segments.get(a).stokes().field() + segments.get(b).stokes().field();
        pairs.add(new Pair(segments.get(a).channel(), name, a, b));
      }
    }
    edges = edges();
  }

  public List<BandFit> bands() {
    return pairs.stream().flatMap(pair -> runs(pair, 1)).map(this::inPower).toList();
  }

  /** One for each of the spectra that misfit most, with its worst range of ℓ. */
  public List<String> warnings() {
    List<List<Misfit>> byPair =
        pairs.stream()
            .map(
                pair ->
                    IntStream.iterate(1, n -> n <= LONGEST_RUN, n -> 2 * n)
                        .boxed()
                        .flatMap(length -> runs(pair, length))
                        .distinct()
                        .toList())
            .toList();
    int tests = byPair.stream().mapToInt(List::size).sum();
    double threshold = -Math.sqrt(2) * Erf.erfInv(FALSE_ALARMS / Math.max(1, tests) - 1);
    Comparator<Misfit> byPull = Comparator.comparingDouble(misfit -> Math.abs(misfit.pull()));
    return byPair.stream()
        .flatMap(misfits -> misfits.stream().max(byPull).stream())
        .filter(misfit -> Math.abs(misfit.pull()) > threshold)
        .sorted(byPull.reversed())
        .limit(MOST_WARNINGS)
        .map(this::warning)
        .toList();
  }

  private String warning(Misfit misfit) {
    boolean several = pairs.stream().anyMatch(pair -> pair.channel() > 0);
    return String.format(
        Locale.ROOT,
        "The %s power%s at l = %d to %d is %.1f sigma too %s, by %.2g%% of its signal and noise. Correct"
            + " skies get this warning once in %.0f fits, so the parameters may be biased. Likely"
            + " causes: noise that is not white (noise.correlated), foregrounds, a mask that leaves"
            + " sources or the Galaxy, the beam, a smoothed map whose noise.add_rms is too low, or a"
            + " model that lacks something.",
        misfit.pair().name(),
        several
            ? " of channel " + problem.parameters().model().channelName(misfit.pair().channel())
            : "",
        misfit.first(),
        misfit.last(),
        Math.abs(misfit.pull()),
        misfit.pull() > 0 ? "high" : "low",
        100 * Math.abs(misfit.excess()),
        1 / FALSE_ALARMS);
  }

  private Stream<Misfit> runs(Pair pair, int length) {
    int bands = edges.size() - 1;
    return IntStream.iterate(0, band -> band < bands, band -> band + length)
        .mapToObj(
            band -> misfit(pair, edges.get(band), edges.get(Math.min(bands, band + length)) - 1))
        .filter(misfit -> Double.isFinite(misfit.pull()));
  }

  /** The variance of a band's excess, if its modes were independent and equally deep. */
  private double varianceOfModes(Pair pair, int first, int last) {
    double modes = IntStream.rangeClosed(first, last).mapToDouble(this::modes).sum();
    return mean(first, last, l -> 1 + Math.pow(total.get(pair.a(), pair.b())[l] / size(pair, l), 2))
        / modes;
  }

  private double share(SpectrumMatrix excess, Pair pair, int first, int last) {
    return mean(first, last, l -> excess.get(pair.a(), pair.b())[l] / size(pair, l));
  }

  private double squaresOfRealizations(Pair pair, int first, int last) {
    return simulated.stream().mapToDouble(own -> Math.pow(share(own, pair, first, last), 2)).sum();
  }

  /** By how much uneven noise raises that variance, over all the bands of a spectrum. */
  private double measureUnevenness(Pair pair) {
    double ratio =
        IntStream.range(1, edges.size())
            .mapToDouble(
                end -> {
                  int first = edges.get(end - 1);
                  int last = edges.get(end) - 1;
                  return squaresOfRealizations(pair, first, last)
                      / varianceOfModes(pair, first, last);
                })
            .filter(Double::isFinite)
            .average()
            .orElse(0);
    return Math.max(1, ratio / Math.max(1, simulated.size() - 1));
  }

  private Misfit misfit(Pair pair, int first, int last) {
    double ofModes =
        unevenness.computeIfAbsent(pair, this::measureUnevenness)
            * varianceOfModes(pair, first, last);
    double squares = squaresOfRealizations(pair, first, last);
    double freedom = TRUST_IN_MODES + Math.max(0, simulated.size() - 1);
    // The mean of the realizations scatters too.
    double widening = simulated.isEmpty() ? 1 : 1 + 1.0 / simulated.size();
    double error = Math.sqrt(widening * (TRUST_IN_MODES * ofModes + squares) / freedom);
    double excess = share(dataExcess, pair, first, last);
    // The cube root of a χ² is nearly normal (Wilson and Hilferty 1931).
    double t =
        pair.a() == pair.b() ? 3 * (Math.cbrt(1 + excess) - 1) / error + error / 3 : excess / error;
    // Wallace (1959) takes Student's t to a normal deviate.
    double pull = Math.signum(t) * Math.sqrt((freedom - 0.5) * Math.log1p(t * t / freedom));
    return new Misfit(pair, first, last, excess, error, pull);
  }

  private BandFit inPower(Misfit misfit) {
    Pair pair = misfit.pair();
    List<double[]> windows = problem.observation().windows().byField();
    IntToDoubleFunction toPower =
        l -> BestSpectrum.factor(l) / (windows.get(pair.a())[l] * windows.get(pair.b())[l]);
    int first = misfit.first();
    int last = misfit.last();
    double model =
        mean(first, last, l -> toPower.applyAsDouble(l) * sky.get(pair.a(), pair.b())[l]);
    // What a flat change of D_ℓ would have to be to give the excess.
    double unit = 1 / mean(first, last, l -> 1 / (toPower.applyAsDouble(l) * size(pair, l)));
    return new BandFit(
        pair.channel(),
        pair.name(),
        first,
        last,
        model,
        model + misfit.excess() * unit,
        Math.abs(misfit.error() * unit),
        misfit.pull());
  }

  /** The first ℓ of each band, and then lmax + 1. */
  private List<Integer> edges() {
    int end = sky.lmax() + 1;
    List<Integer> firsts = new ArrayList<>(List.of(2));
    double width = (Math.pow(end, SPACING) - Math.pow(2, SPACING)) / BANDS;
    double modes = 0;
    for (int l = 2; l + 1 < end; l++) {
      modes += modes(l);
      double wide = Math.pow(l + 1, SPACING) - Math.pow(firsts.get(firsts.size() - 1), SPACING);
      double left = IntStream.range(l + 1, Math.min(end, l + 1000)).mapToDouble(this::modes).sum();
      if (wide >= width && modes >= FEWEST_MODES && left >= FEWEST_MODES) {
        firsts.add(l + 1);
        modes = 0;
      }
    }
    firsts.add(end);
    return firsts;
  }

  private double modes(int l) {
    return basis.shells().get(l - 2).count();
  }

  private double size(Pair pair, int l) {
    return Math.sqrt(total.get(pair.a(), pair.a())[l] * total.get(pair.b(), pair.b())[l]);
  }

  /** Weighted by the modes. */
  private double mean(int first, int last, IntToDoubleFunction value) {
    double sum = 0;
    double modes = 0;
    for (int l = first; l <= last; l++) {
      sum += modes(l) * value.applyAsDouble(l);
      modes += modes(l);
    }
    return sum / modes;
  }

  /** The change of S_ℓ that a map asks for. */
  private SpectrumMatrix excess(double[] pull) {
    List<double[]> powers = basis.powers(pull);
    return inSignalUnits(
        k ->
            MathArrays.ebeSubtract(
                MathArrays.scale(1 / modes(k + 2), powers.get(k)), basis.algebra().identity()));
  }

  private SpectrumMatrix inSignalUnits(IntFunction<double[]> ofShell) {
    SmallMatrices algebra = basis.algebra();
    double[][] byMultipole = new double[sky.lmax() + 1][];
    Arrays.fill(byMultipole, algebra.zero());
    for (int l = 2; l < byMultipole.length; l++) {
      Shell shell = basis.shells().get(l - 2);
      byMultipole[l] = algebra.sandwich(algebra.transposed(shell.inverse()), ofShell.apply(l - 2));
    }
    return SpectrumMatrix.of(
        algebra.order(),
        (a, b) ->
            Arrays.stream(byMultipole).mapToDouble(m -> m[a * algebra.order() + b]).toArray());
  }
}
