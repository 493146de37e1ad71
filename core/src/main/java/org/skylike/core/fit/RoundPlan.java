package org.skylike.core.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.skylike.core.solve.ExactMean;

/**
 * What one round of a fit computes.
 *
 * @param centre the point p₀ from which the realizations are drawn
 * @param anchor the point whose preconditioner serves the round
 * @param axes directions of about 1σ, one in each row; empty unless the round calibrates
 * @param realizations how many are solved at the centre; if a round that calibrates has none, their
 *     exact mean stands in
 * @param gridRealizations how many of those are also solved off the centre
 * @param nodes where a surface round measures the posterior
 * @param sharing which bands move together off the centre
 * @param solvedBefore how many of the realizations the round before solved at the same centre. If
 *     any, this round only adds the rest, and is concluded from the work of both.
 * @param passedBefore how many of them its passes over the subsets took, which may be more
 * @param strictness the solves at the centre aim at an error of χ² so many times under the usual
 */
public record RoundPlan(
    Kind kind,
    double[] centre,
    double[] anchor,
    double[][] axes,
    int realizations,
    int gridRealizations,
    List<Node> nodes,
    Sharing sharing,
    int solvedBefore,
    int passedBefore,
    double strictness) {

  /**
   * A point at which the data are solved, and some realizations are drawn and solved.
   *
   * @param maps the indices of those realizations
   */
  public record Node(double[] at, int[] maps) {}

  /** The kinds of round, in the order in which a fit goes through them. */
  public enum Kind {
    /** Moves towards the maximum with one batch of rough solves. */
    SEARCH,
    /** Solves every realization, measures the Fisher matrix and calibrates the determinant. */
    CALIBRATE,
    /** Solves the data at the maximum, and measures the posterior around it. */
    SURFACE
  }

  /** The indices of the realizations. */
  public int[] maps() {
    return isExact() ? new int[] {ExactMean.INDEX} : IntStream.range(0, realizations).toArray();
  }

  /** Those of them that are also solved off the centre. */
  int[] gridMaps() {
    return isExact() ? maps() : Arrays.copyOf(maps(), gridRealizations);
  }

  /** Whether it calibrates without any Monte Carlo error. */
  boolean isExact() {
    return kind == Kind.CALIBRATE && realizations == 0;
  }

  /** The round that adds realizations to this one, up to so many. */
  RoundPlan extendedTo(int count, int passed) {
    return new RoundPlan(
        kind,
        centre,
        anchor,
        axes,
        count,
        gridRealizations,
        nodes,
        sharing,
        realizations,
        passed,
        strictness);
  }

  static RoundPlan withoutGrid(Kind kind, double[] centre, double[] anchor, int realizations) {
    return new RoundPlan(
        kind, centre, anchor, new double[0][], realizations, 0, List.of(), Sharing.NONE, 0, 0, 1);
  }
}
