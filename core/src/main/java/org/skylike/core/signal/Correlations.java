package org.skylike.core.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.Sites;
import org.skylike.core.layout.Stokes;
import org.skylike.core.signal.Bearings.Factor;

/**
 * The entries of Y S Yᵀ between some sites, with a signal in each lane. Immutable.
 *
 * <p>With P = Q + iU, the means of T₁P₂, P₁P₂* and P₁P₂ are each a factor of {@link Bearings} times
 * a complex sum over {@link Jacobi} polynomials. U is the real part of P/i, so every entry is a sum
 * of real parts of such products, each turned by some power of i.
 */
public final class Correlations {
  /** A table times the real part of a factor that is turned by some quarters. */
  private record Term(CorrelationTable table, Factor factor, int quarterTurns) {}

  /**
   * Where a component's fields are.
   *
   * @param field T, or E with B after it
   * @param turns 1 for U, and else 0
   */
  private record Component(boolean polarized, int field, int turns) {
    static Component of(Sites sites, int index) {
      int turns = sites.stokes(index) == Stokes.U ? 1 : 0;
      return new Component(sites.stokes(index).isPolarized(), sites.field(index) - turns, turns);
    }
  }

  /** The entries of one component of the focus with one of each site. */
  private record Entry(@Nullable CorrelationTable plain, List<Term> terms) {}

  private final EntryKernels kernels;
  private final int components;
  private final List<Entry> entries = new ArrayList<>();

  /** Tabulates the signals, of which there is one for each of the lanes. */
  public Correlations(Sites sites, List<SpectrumMatrix> signals, Knots knots, Lanes lanes) {
    kernels = EntryKernels.of(lanes);
    components = sites.components();
    Tables tables = new Tables(signals, knots, new HashMap<>());
    for (int pair = 0; pair < components * components; pair++) {
      entries.add(
          tables.entry(
              Component.of(sites, pair / components), Component.of(sites, pair % components)));
    }
  }

  /** Sets the rows of the focus. */
  public void write(SitePairs pairs, Rows rows) {
    int step = components * rows.columnStep();
    for (int pair = 0; pair < entries.size(); pair++) {
      Entry entry = entries.get(pair);
      int at = rows.place(pair / components, pair % components);
      if (entry.plain() != null) {
        kernels.interpolate(
            entry.plain().cubics(), pairs.positions(), pairs.count(), rows.array(), at, step);
        continue;
      }
      kernels.clear(pairs.count(), rows.array(), at, step);
      for (Term term : entry.terms()) {
        kernels.addInterpolated(
            term.table().cubics(),
            pairs.positions(),
            pairs.bearings().realPart(term.factor(), term.quarterTurns()),
            pairs.count(),
            rows.array(),
            at,
            step);
      }
    }
  }

  /** Makes each table once, and none of zeros. */
  private record Tables(
      List<SpectrumMatrix> signals, Knots knots, Map<List<Object>, CorrelationTable> made) {

    Entry entry(Component one, Component other) {
      int a = one.field();
      int b = other.field();
      List<Term> terms = new ArrayList<>();
      if (one.polarized() && other.polarized()) {
        int sum = other.turns() - one.turns();
        add(terms, Jacobi.SUM, Factor.SUM, sum, s -> mix(s.get(a, b), 1, s.get(a + 1, b + 1)));
        add(terms, Jacobi.SUM, Factor.SUM, sum + 1, s -> mix(s.get(a + 1, b), -1, s.get(a, b + 1)));
        int rest = -other.turns() - one.turns();
        Jacobi kind = Jacobi.DIFFERENCE;
        add(terms, kind, Factor.DIFFERENCE, rest, s -> mix(s.get(a, b), -1, s.get(a + 1, b + 1)));
        add(
            terms,
            kind,
            Factor.DIFFERENCE,
            rest + 1,
            s -> mix(s.get(a + 1, b), 1, s.get(a, b + 1)));
      } else if (one.polarized()) {
        add(terms, Jacobi.MIXED, Factor.FROM_POLARIZED, -one.turns(), s -> s.get(a, b));
        add(terms, Jacobi.MIXED, Factor.FROM_POLARIZED, 1 - one.turns(), s -> s.get(a + 1, b));
      } else if (other.polarized()) {
        add(terms, Jacobi.MIXED, Factor.TO_POLARIZED, -other.turns(), s -> s.get(a, b));
        add(terms, Jacobi.MIXED, Factor.TO_POLARIZED, 1 - other.turns(), s -> s.get(a, b + 1));
      } else {
        return new Entry(table(Jacobi.SCALAR, s -> s.get(a, b)), terms);
      }
      return new Entry(null, terms);
    }

    private void add(
        List<Term> terms,
        Jacobi kind,
        Factor factor,
        int quarterTurns,
        Function<SpectrumMatrix, double[]> spectrum) {
      CorrelationTable table = table(kind, spectrum);
      if (table != null) {
        terms.add(new Term(table, factor, quarterTurns));
      }
    }

    private @Nullable CorrelationTable table(
        Jacobi kind, Function<SpectrumMatrix, double[]> spectrum) {
      List<double[]> byLane = signals.stream().map(spectrum).toList();
      if (byLane.stream().flatMapToDouble(Arrays::stream).allMatch(value -> value == 0)) {
        return null;
      }
      return made.computeIfAbsent(
          List.of(kind, byLane.stream().map(SpectrumMatrix::of).toList()),
          unused -> new CorrelationTable(byLane, knots, kind));
    }

    private static double[] mix(double[] first, double sign, double[] second) {
      return MathArrays.ebeAdd(first, MathArrays.scale(sign, second));
    }
  }
}
