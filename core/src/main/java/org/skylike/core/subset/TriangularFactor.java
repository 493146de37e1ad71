package org.skylike.core.subset;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * The G of a {@link LocalFactor}, with its rows in an order that makes it triangular. Immutable.
 */
public final class TriangularFactor {

  private final ChannelMixing mixing;
  private final List<LargeScales> largeScales;
  private final List<FactorRows> ordered = new ArrayList<>();

  /** Shares the factor's coefficients. */
  public TriangularFactor(LocalFactor factor) {
    mixing = factor.mixing();
    largeScales = factor.largeScales();
    List<FactorRows> all = factor.rows();
    int[] owner = owners(all);
    boolean[] placed = new boolean[all.size()];
    int[] checked = new int[all.size()];
    Deque<Integer> waiting = new ArrayDeque<>();
    for (int root = 0; root < all.size(); root++) {
      if (!placed[root]) {
        waiting.push(root);
      }
      // Depth first, so that each block follows the owners of its predictors.
      while (!waiting.isEmpty()) {
        int b = waiting.element();
        Block block = all.get(b).block();
        while (checked[b] < block.predictors() && placed[owner[block.places()[checked[b]]]]) {
          checked[b]++;
        }
        if (checked[b] < block.predictors()) {
          waiting.push(owner[block.places()[checked[b]]]);
        } else {
          placed[b] = true;
          ordered.add(all.get(waiting.pop()));
        }
      }
    }
  }

  /** ln|G|. */
  public double logDeterminant() {
    double sum = largeScales.stream().mapToDouble(LargeScales::logDeterminant).sum();
    for (FactorRows rows : ordered) {
      double product = 1;
      for (int member = 0; member < rows.block().members(); member++) {
        product *= rows.step(member) * rows.diagonal(member);
      }
      sum += Math.log(product);
    }
    return sum + mixing.logDeterminant();
  }

  /** Overwrites a batch of maps x with G⁻¹x. */
  public void solveInPlace(double[] batch, int width) {
    double[] known =
        new double[ordered.stream().mapToInt(rows -> rows.block().places().length).max().orElse(0)];
    double[] entries = new double[FactorRows.entries(known.length)];
    for (FactorRows rows : ordered) {
      rows.unpack(entries);
      int[] places = rows.block().places();
      int predictors = rows.block().predictors();
      for (int lane = 0; lane < width; lane++) {
        for (int c = 0; c < places.length; c++) {
          known[c] = batch[places[c] * width + lane];
        }
        for (int member = 0; member < rows.block().members(); member++) {
          int own = predictors + member;
          double rest = known[own] / rows.step(member) - rowTimes(entries, member, known, own);
          known[own] = rest / rows.diagonal(member);
          batch[places[own] * width + lane] = known[own];
        }
      }
    }
    largeScales.forEach(own -> own.colour(batch, width));
    mixing.unmix(batch, width);
  }

  private static double rowTimes(double[] entries, int member, double[] values, int count) {
    double sum = 0;
    for (int c = 0; c < count; c++) {
      sum += entries[FactorRows.place(member, c)] * values[c];
    }
    return sum;
  }

  private static int[] owners(List<FactorRows> all) {
    int[] owner = new int[all.stream().mapToInt(rows -> rows.block().members()).sum()];
    for (int b = 0; b < all.size(); b++) {
      Block block = all.get(b).block();
      for (int place :
          Arrays.copyOfRange(block.places(), block.predictors(), block.places().length)) {
        owner[place] = b;
      }
    }
    return owner;
  }
}
