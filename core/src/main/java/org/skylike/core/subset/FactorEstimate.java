package org.skylike.core.subset;

import static org.skylike.core.subset.FactorRows.MOST_DIGITS;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.signal.CorrelationTable;
import org.skylike.core.signal.Knots;
import org.skylike.core.sphere.Coverage;
import org.skylike.core.sphere.Footprint;
import org.skylike.core.sphere.Healpix;

/**
 * The range of heap that the leanest subsets and factor of a run take, from its masks alone. Where
 * in it they lie depends on the depth of the maps.
 *
 * @param fewestJoined how many values of a site the largest group has at least
 * @param mostJoined the same at most
 */
public record FactorEstimate(long least, long most, int fewestJoined, int mostJoined) {
  /** The blocks of more pixels than this are not counted, since that takes memory itself. */
  private static final int MOST_COUNTED = 1 << 21;

  /** Channels may have so many sums with a sharp cut-off, each with the factor of one channel. */
  private static final int SHARP_SUMS = 2;

  /**
   * A channel's I, or its Q and U.
   *
   * @param fewest how many blocks there are of each number of members, if they are as full as can
   *     be
   * @param most the same if they are as short
   */
  public record Spin(List<Coverage> coverage, long[] fewest, long[] most) {
    public static Spin ofWholeSky(Healpix grid, int components) {
      long[] full = alike(grid.pixelCount(), Block.ROWS);
      return new Spin(Collections.nCopies(components, Coverage.wholeSky(grid)), full, full);
    }

    /** From the pixels of each component. Scattered ones make many short blocks. */
    public static Spin of(List<Footprint> pixels) {
      List<Coverage> coverage = pixels.stream().map(Footprint::coverage).toList();
      Footprint widest = Collections.max(pixels, Comparator.comparingInt(Footprint::size));
      if (widest.size() <= MOST_COUNTED) {
        long[] counts = new PixelLevels(widest.toPixelSet()).groupsBySize(site -> true);
        return new Spin(coverage, counts, counts);
      }
      long shortest = Math.max(1, (long) Block.ROWS * widest.size() / widest.span());
      return new Spin(
          coverage, alike(widest.size(), Block.ROWS), alike(widest.size(), (int) shortest));
    }

    private static long[] alike(int pixels, int members) {
      long[] blocks = new long[Block.ROWS + 1];
      blocks[members] = pixels / members;
      return blocks;
    }

    private int components() {
      return coverage.size();
    }

    /** If so many like it are factored together. */
    private long bytes(long[] blocks, int count, Predictors predictors, int digits) {
      int all = count * components();
      FactorSize size = new FactorSize(SubsetGroups.joint(predictors, all), digits, 1);
      long bytes = 0;
      for (int members = 1; members < blocks.length; members++) {
        bytes += blocks[members] * size.bytes(members, all, all == 1);
      }
      return bytes;
    }
  }

  public static FactorEstimate of(List<Spin> spins) {
    FactorEstimate ofI = ofKind(spins.stream().filter(spin -> spin.components() == 1).toList());
    FactorEstimate ofQu = ofKind(spins.stream().filter(spin -> spin.components() > 1).toList());
    return new FactorEstimate(
        ofI.least + ofQu.least,
        ofI.most + ofQu.most,
        Math.max(ofI.fewestJoined, ofQu.fewestJoined),
        Math.max(ofI.mostJoined, ofQu.mostJoined));
  }

  /** The heap that a determinant's tables of C(θ) take, for a group of so many components. */
  public static long tableBytes(int components, int lmax) {
    long tables = components * (components + 1L) / 2;
    return tables * CorrelationTable.bytes(Knots.forSubsets(lmax), Lanes.best().width());
  }

  private static FactorEstimate ofKind(List<Spin> spins) {
    if (spins.isEmpty()) {
      return new FactorEstimate(0, 0, 0, 0);
    }
    Spin widest =
        Collections.max(spins, Comparator.comparingInt(s -> s.coverage().get(0).pixels()));
    boolean polarized = widest.components() > 1;
    int fewest = together(spins, ChannelPlan.FEWEST_TOGETHER);
    int most = together(spins, ChannelPlan.MOST_TOGETHER);
    Predictors ofShallow =
        polarized ? Predictors.FEW : fewest > 1 ? Predictors.MODEST : Predictors.STANDARD;
    Predictors ofDeep = polarized && most == 1 ? Predictors.MODEST : Predictors.STANDARD;
    long sums =
        spins.size() == 1
            ? 0
            : SHARP_SUMS * widest.bytes(widest.most(), 1, Predictors.STANDARD, MOST_DIGITS);
    return new FactorEstimate(
        widest.bytes(widest.fewest(), fewest, ofShallow, 1)
            + (spins.size() - fewest) * widest.bytes(widest.fewest(), 1, Predictors.FEW, 1),
        widest.bytes(widest.most(), most, ofDeep, MOST_DIGITS)
            + (spins.size() - most) * widest.bytes(widest.most(), 1, Predictors.MODEST, MOST_DIGITS)
            + sums,
        fewest * widest.components(),
        most * widest.components());
  }

  /** How many are factored together, if at most so many with one mask are. */
  private static int together(List<Spin> spins, int ofOneMask) {
    Map<List<Coverage>, Long> cohorts =
        spins.stream().collect(Collectors.groupingBy(Spin::coverage, Collectors.counting()));
    return cohorts.values().stream().mapToInt(count -> (int) Math.min(count, ofOneMask)).sum();
  }
}
