package org.skylike.core.model;

import static org.skylike.core.linalg.Vectors.addScaled;
import static org.skylike.core.linalg.Vectors.dot;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Least squares with a polynomial whose terms are chosen one at a time.
 *
 * <p>A term is eligible once all the terms that divide it are in. Each step takes the one that
 * lowers the residual most, so the degree grows only along axes that need it. The leave-one-out
 * error decides how many to keep. Gram–Schmidt updates make a step cheap, where a library's QR
 * decomposition would start afresh.
 */
final class PolynomialFit {
  /** Terms are chosen on about this many components, evenly spread. */
  private static final int PROBED_COMPONENTS = 128;

  private static final int MAX_TERMS = 600;

  /** Steps without a new best, after which more terms would only fit noise. */
  private static final int PATIENCE = 30;

  /** The shortest polynomial within this factor of the best mean square error is kept. */
  private static final double PARSIMONY = 1.1;

  /** A mean square error that is only rounding. */
  private static final double EXACT = 1e-26;

  private static final double DEPENDENT = 1e-10;

  private final Samples samples;
  private final Box box;
  private final double[][] scaled;

  /** By probed component and sample. */
  private final double[][] residuals;

  private final double[] leverage;
  private final List<Term> chosen = new ArrayList<>();
  private final Set<String> chosenDegrees = new HashSet<>();
  private final List<Term> eligible = new ArrayList<>();

  private PolynomialFit(Samples samples, Box box) {
    this.samples = samples;
    this.box = box;
    scaled = Arrays.stream(samples.points()).map(box::scale).toArray(double[][]::new);
    leverage = new double[samples.size()];
    residuals = new double[Math.min(PROBED_COMPONENTS, samples.components())][samples.size()];
    for (int probe = 0; probe < residuals.length; probe++) {
      int component = probe * samples.components() / residuals.length;
      Arrays.setAll(residuals[probe], i -> samples.values()[i][component]);
    }
  }

  static Polynomial fit(Samples samples, Box box) {
    PolynomialFit fit = new PolynomialFit(samples, box);
    return fit.solve(fit.chooseTerms());
  }

  /** Returns how many of the chosen terms to keep. */
  private int chooseTerms() {
    List<Double> errors = new ArrayList<>();
    eligible.add(new Term(new int[samples.dimension()]));
    int best = 0;
    while (!eligible.isEmpty() && chosen.size() < MAX_TERMS && chosen.size() - best <= PATIENCE) {
      Term term = Collections.max(eligible, Comparator.comparingDouble(Term::gain));
      eligible.remove(term);
      if (term.isDetermined()) {
        take(term);
        errors.add(leaveOneOutError());
        best = errors.indexOf(Collections.min(errors));
      }
    }
    int last = 0;
    while (errors.get(last) > PARSIMONY * errors.get(best) + EXACT) {
      last++;
    }
    return last + 1;
  }

  private void take(Term term) {
    // Once more, because a single pass of Gram–Schmidt loses orthogonality.
    for (int k = 0; k < chosen.size(); k++) {
      term.removeShareOf(k);
    }
    double norm = Math.sqrt(dot(term.column, term.column));
    term.shares[chosen.size()] = norm;
    for (int i = 0; i < leverage.length; i++) {
      term.column[i] /= norm;
      leverage[i] += term.column[i] * term.column[i];
    }
    for (int probe = 0; probe < residuals.length; probe++) {
      term.overlaps[probe] = dot(term.column, residuals[probe]);
      addScaled(residuals[probe], -term.overlaps[probe], term.column);
    }
    chosen.add(term);
    chosenDegrees.add(Arrays.toString(term.degrees));
    for (Term other : eligible) {
      addScaled(other.overlaps, -other.removeShareOf(chosen.size() - 1), term.overlaps);
    }
    for (int axis = 0; axis < term.degrees.length; axis++) {
      int[] raised = shifted(term.degrees, axis, 1);
      if (divisorsAreChosen(raised)) {
        eligible.add(new Term(raised));
      }
    }
  }

  private boolean divisorsAreChosen(int[] degrees) {
    for (int axis = 0; axis < degrees.length; axis++) {
      if (degrees[axis] > 0
          && !chosenDegrees.contains(Arrays.toString(shifted(degrees, axis, -1)))) {
        return false;
      }
    }
    return true;
  }

  private static int[] shifted(int[] degrees, int axis, int step) {
    int[] shifted = degrees.clone();
    shifted[axis] += step;
    return shifted;
  }

  private double leaveOneOutError() {
    double sum = 0;
    for (double[] residual : residuals) {
      for (int i = 0; i < residual.length; i++) {
        double error = residual[i] / (1 - leverage[i]);
        sum += error * error;
      }
    }
    return sum / residuals.length / samples.size();
  }

  /** R⁻¹Qᵀ applied to every component. */
  private Polynomial solve(int count) {
    int[][] degrees = new int[count][];
    double[][] coefficients = new double[count][samples.components()];
    for (int k = count - 1; k >= 0; k--) {
      Term term = chosen.get(k);
      degrees[k] = term.degrees;
      double diagonal = term.shares[k];
      for (int i = 0; i < samples.size(); i++) {
        addScaled(coefficients[k], term.column[i] / diagonal, samples.values()[i]);
      }
      for (int later = k + 1; later < count; later++) {
        addScaled(coefficients[k], -chosen.get(later).shares[k] / diagonal, coefficients[later]);
      }
    }
    return new Polynomial(box, degrees, coefficients);
  }

  private final class Term {
    final int[] degrees;

    /** Its values at the samples, less its shares of the chosen terms: a column of Q. */
    final double[] column = new double[samples.size()];

    /** A column of R. */
    final double[] shares = new double[MAX_TERMS + 1];

    /** The product of the column with each residual. */
    final double[] overlaps = new double[residuals.length];

    Term(int[] degrees) {
      this.degrees = degrees;
      Arrays.setAll(column, i -> Polynomial.term(degrees, scaled[i]));
      for (int k = 0; k < chosen.size(); k++) {
        removeShareOf(k);
      }
      Arrays.setAll(overlaps, probe -> dot(column, residuals[probe]));
    }

    double removeShareOf(int k) {
      double[] other = chosen.get(k).column;
      double share = dot(column, other);
      addScaled(column, -share, other);
      shares[k] += share;
      return share;
    }

    /** How much it would lower the sum of squared residuals. */
    double gain() {
      return dot(overlaps, overlaps) / (dot(column, column) + DEPENDENT);
    }

    /** Whether the samples fix its coefficient, even with any one of them left out. */
    boolean isDetermined() {
      double squares = dot(column, column);
      for (int i = 0; i < column.length; i++) {
        if (leverage[i] + column[i] * column[i] / squares > 1 - 1e-6) {
          return false;
        }
      }
      return squares > DEPENDENT * column.length;
    }
  }
}
