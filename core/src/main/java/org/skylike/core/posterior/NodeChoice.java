package org.skylike.core.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.RoundPlan;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.solve.ExactMean;
import org.skylike.core.subset.SubsetKind;

/**
 * Picks the points at which the likelihood is measured next: those of the present posterior that
 * lie furthest from any that has been measured, half in its bulk and half in its tails.
 */
final class NodeChoice {
  /** Where no mode's variance changes by more than about a tenth, the guess needs only a test. */
  private static final double NEARLY_LINEAR = 0.01;

  /**
   * Where none changes by a twentieth, three points do, and two of them need no realizations. The
   * round then fits one batch.
   */
  private static final double LINEAR = 0.0025;

  private static final int DATA_ALONE = 2;
  private static final int FEWEST_NODES = 4;
  private static final int MOST_NODES = 16;
  private static final int MOST_CANDIDATES = 500;

  /** Each point brings a slope for each parameter, and interpolating them costs their cube. */
  private static final int MOST_SLOPES = 640;

  /** A bound or a node of the user's surface gets a point if none lies within this many σ. */
  private static final double COVERED = 1.5;

  /** What the centre does not predict of a realization is a quarter of its variance at most. */
  private static final double UNPREDICTED = 0.25;

  /** So many give a point's slope to a few hundredths of σ. */
  private static final int MOST_REALIZATIONS = 300;

  /** Two show their own scatter. */
  private static final int FEWEST_REALIZATIONS = 2;

  private record Candidate(double[] point, MatchedModes.Guess guess) {}

  private final MatchedModes guess;
  private final List<double[]> measured;
  private final List<Candidate> chosen = new ArrayList<>();

  /** So many of the first that are chosen measure χ² alone. */
  private final int withoutRealizations;

  /**
   * Picks them.
   *
   * @param measured the places of the evaluations so far
   * @param required points that must lie near an evaluation, wherever the posterior is
   */
  NodeChoice(MatchedModes guess, List<double[]> measured, Draws samples, List<double[]> required) {
    this.guess = guess;
    this.measured = new ArrayList<>(measured);
    int dimension = samples.points().get(0).length;
    // These hold about 80% and 99.5% of a Gaussian. Many bounds or long tails need them raised.
    double spread = Math.sqrt(2.0 * dimension);
    double[] deltas = Arrays.stream(samples.deltas()).sorted().toArray();
    List<Candidate> typical =
        under(Math.max(dimension + 0.7 * spread, Marginal.quantile(deltas, 0.5)), samples);
    List<Candidate> likely =
        under(Math.max(dimension + 3.5 * spread + 2, Marginal.quantile(deltas, 0.95)), samples);
    double nonlinearity =
        likely.stream().mapToDouble(c -> c.guess().nonlinearity()).max().orElse(0);
    // A later round follows a failed test, and so measures everything.
    boolean linear = nonlinearity < LINEAR && measured.size() == 1;
    int most = Math.max(FEWEST_NODES, Math.min(MOST_NODES, MOST_SLOPES / dimension));
    int usual = nonlinearity < NEARLY_LINEAR ? FEWEST_NODES : Math.min(most, 3 * dimension + 2);
    int count = linear ? DATA_ALONE + 1 : usual;
    takeFurthest(typical, count / 2, 0);
    takeFurthest(likely, count - chosen.size(), 0);
    withoutRealizations = linear && chosen.size() > DATA_ALONE ? DATA_ALONE : 0;
    takeFurthest(candidates(required), usual, COVERED);
  }

  /** Each has as many realizations as its distance from the linear regime calls for. */
  List<RoundPlan.Node> nodes(FitSettings settings) {
    if (settings.subset() == SubsetKind.ALL) {
      int[] mean = {ExactMean.INDEX};
      return chosen.stream().map(node -> new RoundPlan.Node(node.point(), mean)).toList();
    }
    int[] counts = chosen.stream().mapToInt(node -> realizations(node, settings)).toArray();
    Arrays.fill(counts, 0, withoutRealizations, 0);
    int most = Arrays.stream(counts).max().orElse(0);
    // Each is also solved at the centre. Points that share few of them have independent errors.
    int pool = most == FEWEST_REALIZATIONS ? most : Math.min(settings.realizations(), 3 * most);
    List<RoundPlan.Node> nodes = new ArrayList<>();
    int first = 0;
    for (int k = 0; k < counts.length; k++) {
      int[] maps = IntStream.range(first, first + counts[k]).map(i -> i % pool).toArray();
      nodes.add(new RoundPlan.Node(chosen.get(k).point(), maps));
      first += counts[k];
    }
    return nodes;
  }

  private static int realizations(Candidate node, FitSettings settings) {
    double most = Math.min(MOST_REALIZATIONS, UNPREDICTED * settings.realizations());
    double share = Math.min(1, node.guess().nonlinearity());
    return (int) Math.max(FEWEST_REALIZATIONS, Math.ceil(share * most));
  }

  private List<Candidate> under(double delta, Draws samples) {
    return candidates(
        IntStream.range(0, samples.points().size())
            .filter(i -> samples.deltas()[i] < delta)
            .limit(MOST_CANDIDATES)
            .mapToObj(samples.points()::get)
            .toList());
  }

  private List<Candidate> candidates(List<double[]> points) {
    Candidate[] all = new Candidate[points.size()];
    Parallel.forEach(
        all.length, i -> all[i] = new Candidate(points.get(i), guess.at(points.get(i))));
    return List.of(all);
  }

  private void takeFurthest(List<Candidate> candidates, int count, double beyond) {
    double[] gaps = new double[candidates.size()];
    Arrays.fill(gaps, Double.POSITIVE_INFINITY);
    measured.forEach(place -> narrow(gaps, candidates, place));
    for (int k = 0; k < count && gaps.length > 0; k++) {
      int furthest = new ArrayRealVector(gaps, false).getMaxIndex();
      if (furthest < 0 || !(gaps[furthest] > beyond)) {
        return;
      }
      Candidate next = candidates.get(furthest);
      chosen.add(next);
      measured.add(next.guess().place());
      narrow(gaps, candidates, next.guess().place());
    }
  }

  private static void narrow(double[] gaps, List<Candidate> candidates, double[] place) {
    Arrays.setAll(
        gaps,
        i -> Math.min(gaps[i], MathArrays.distance(candidates.get(i).guess().place(), place)));
  }
}
