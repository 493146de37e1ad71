package org.skylike.core.subset;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.layout.Sites;
import org.skylike.core.random.RandomStreams;

/**
 * The subsets of Vecchia's (1988) approximation. Pixels are ordered from coarse to fine in blocks
 * of neighbours, and each block is conditioned on earlier pixels around it. The members of a block
 * share one factorisation, as in the supernodes of Schäfer, Katzfuss and Owhadi (2021). The inner
 * ones depend on the mask alone. Immutable.
 */
final class LocalSubsets {
  private static final int BLOCKS_PER_CHUNK = 256;

  private final Sites sites;
  private final Predictors predictors;
  private final Predictors inner;
  private final List<Block> blocks;

  /** Where each level's blocks start, and then where the last one's end. */
  private final int[] starts;

  LocalSubsets(Sites sites, Predictors predictors) {
    this(sites, predictors, predictors, site -> true);
  }

  /**
   * Subsets that hold the smaller ones of {@link #inner} at no further cost in memory.
   *
   * @param needy a block has only the inner predictors unless its first member is one of these
   */
  LocalSubsets(Sites sites, Predictors predictors, Predictors inner, IntPredicate needy) {
    this.sites = sites;
    this.predictors = predictors;
    this.inner = inner;
    PixelLevels hierarchy = new PixelLevels(sites.pixels());
    starts = new int[hierarchy.count() + 1];
    blocks = new ArrayList<>();
    int[] turnOf = new int[sites.size()];
    List<PredictorSearch.Level> finestFirst = new ArrayList<>();
    for (int level = 0; level < hierarchy.count(); level++) {
      List<int[]> groups = hierarchy.groups(level);
      starts[level + 1] = starts[level] + groups.size();
      int[] turns = IntStream.range(starts[level], starts[level + 1]).toArray();
      ArraySampler.shuffle(RandomStreams.of(0, "subset order", level), turns);
      for (int g = 0; g < turns.length; g++) {
        for (int pixel : groups.get(g)) {
          turnOf[pixel] = turns[g];
        }
      }
      NeighbourTree tree = new NeighbourTree(hierarchy.upTo(level), sites, turnOf);
      finestFirst.add(0, new PredictorSearch.Level(tree, starts[level]));
      Block[] own = new Block[turns.length];
      Parallel.forEach(
          Parallel.chunks(own.length, BLOCKS_PER_CHUNK),
          () -> new PredictorSearch(sites, predictors, inner, finestFirst, turnOf),
          (search, chunk) -> {
            int end = Math.min(own.length, (chunk + 1) * BLOCKS_PER_CHUNK);
            for (int g = chunk * BLOCKS_PER_CHUNK; g < end; g++) {
              own[g] = search.condition(groups.get(g), needy.test(groups.get(g)[0]));
            }
          });
      blocks.addAll(List.of(own));
    }
  }

  private LocalSubsets(LocalSubsets whole) {
    sites = whole.sites;
    predictors = whole.inner;
    inner = whole.inner;
    starts = whole.starts;
    blocks =
        new AbstractList<>() {
          @Override
          public Block get(int index) {
            return whole.blocks.get(index).inner();
          }

          @Override
          public int size() {
            return whole.blocks.size();
          }
        };
  }

  /** The same blocks with their inner predictors alone. Each is made anew when it is asked for. */
  LocalSubsets inner() {
    return inner.equals(predictors) ? this : new LocalSubsets(this);
  }

  /** What the blocks' places refer to. */
  Sites sites() {
    return sites;
  }

  Predictors predictors() {
    return predictors;
  }

  /** The blocks of all the levels, one level after another. */
  List<Block> blocks() {
    return blocks;
  }

  /** The blocks of each level, coarsest first, in NESTED order. */
  List<List<Block>> levels() {
    return IntStream.range(1, starts.length)
        .mapToObj(next -> blocks.subList(starts[next - 1], starts[next]))
        .toList();
  }
}
