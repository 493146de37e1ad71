package org.skylike.core.subset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.ArraySampler;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.layout.Sites;
import org.skylike.core.random.RandomStreams;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

/**
 * The subsets of Vecchia's (1988) approximation. Pixels are ordered from coarse to fine in blocks
 * of neighbours, and each block is conditioned on earlier pixels around it. The members of a block
 * share one factorisation, as in the supernodes of Schäfer, Katzfuss and Owhadi (2021). Depends on
 * the mask alone. Immutable.
 */
final class LocalSubsets {

  /** The squared distance within which predictors lie away from a mask, in areas of a pixel. */
  private static final double USUAL_REACH = 140;

  private static final double LONGEST_SQUARED_CHORD = 4;

  private static final int BLOCKS_PER_CHUNK = 256;

  private final Sites sites;
  private final Predictors predictorCounts;
  private final double[] directions;
  private final List<List<Block>> levels = new ArrayList<>();

  LocalSubsets(Sites sites, Predictors predictorCounts) {
    this.sites = sites;
    this.predictorCounts = predictorCounts;
    PixelSet pixels = sites.pixels();
    directions = sites.directions();
    PixelLevels hierarchy = new PixelLevels(pixels);
    int[] turnOf = new int[pixels.size()];
    List<NeighbourTree> trees = new ArrayList<>();
    int firstTurn = 0;
    for (int level = 0; level < hierarchy.count(); level++) {
      List<int[]> groups = hierarchy.groups(level);
      int[] turns = IntStream.range(firstTurn, firstTurn + groups.size()).toArray();
      ArraySampler.shuffle(RandomStreams.of(0, "subset order", level), turns);
      for (int g = 0; g < turns.length; g++) {
        for (int pixel : groups.get(g)) {
          turnOf[pixel] = turns[g];
        }
      }
      firstTurn += turns.length;
      trees.add(0, new NeighbourTree(hierarchy.upTo(level), directions, turnOf));
      Block[] blocks = new Block[turns.length];
      Parallel.forEach(
          Parallel.chunks(blocks.length, BLOCKS_PER_CHUNK),
          chunk -> {
            int end = Math.min(blocks.length, (chunk + 1) * BLOCKS_PER_CHUNK);
            for (int g = chunk * BLOCKS_PER_CHUNK; g < end; g++) {
              blocks[g] = condition(groups.get(g), turns[g], trees);
            }
          });
      levels.add(List.of(blocks));
    }
  }

  /** What the blocks' places refer to. */
  Sites sites() {
    return sites;
  }

  Predictors predictors() {
    return predictorCounts;
  }

  /** The blocks of each level, coarsest first, in NESTED order. */
  List<List<Block>> levels() {
    return levels;
  }

  private Block condition(int[] members, int turn, List<NeighbourTree> finestFirst) {
    double[] centre = new double[3];
    for (int pixel : members) {
      for (int axis = 0; axis < 3; axis++) {
        centre[axis] += directions[3 * pixel + axis] / members.length;
      }
    }
    int[] counts = predictorCounts.byLevel();
    int[] predictors = {};
    for (int step = 0; step < Math.min(counts.length, finestFirst.size()); step++) {
      // A first guess at the radius spares the tree a walk through distant pixels.
      double reach = USUAL_REACH * new Healpix(1 << (finestFirst.size() - 1)).pixelArea();
      for (; ; reach *= 4) {
        NearestSet nearest = new NearestSet(counts[step], predictors, reach);
        finestFirst.get(step).search(centre, turn, nearest);
        if (nearest.isFull() || reach > LONGEST_SQUARED_CHORD) {
          predictors = nearest.withTaken();
          break;
        }
      }
    }
    int[] pixels = Arrays.copyOf(predictors, predictors.length + members.length);
    System.arraycopy(members, 0, pixels, predictors.length, members.length);
    return new Block(pixels, members.length);
  }
}
