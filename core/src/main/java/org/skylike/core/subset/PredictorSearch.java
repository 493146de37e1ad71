package org.skylike.core.subset;

import java.util.Arrays;
import java.util.List;
import org.skylike.core.layout.Sites;
import org.skylike.core.sphere.Healpix;

/** Chooses the predictors of one level's blocks. Workspace, so not thread safe. */
final class PredictorSearch {
  /**
   * The pixels of one level and the coarser ones.
   *
   * @param firstTurn that of the level's own first block
   */
  record Level(NeighbourTree tree, int firstTurn) {}

  /** The squared distance that a predictor adds to the reach away from a mask, in cells' areas. */
  private static final float NEAREST_REACH = 1;

  private static final float COARSER_REACH = 0.5f;
  private static final float LONGEST_SQUARED_CHORD = 4.1f;

  private final Sites sites;
  private final List<Level> finestFirst;
  private final int[] turnOf;
  private final float area;
  private final NearestSet nearest;
  private final Choice all;
  private final Choice inner;
  private final double[] direction = new double[3];
  private final float[] centre = new float[3];

  /**
   * For the finest of some levels.
   *
   * @param inner the counts of a smaller set, none over those of {@code all}
   * @param turnOf for each site, the place of its block in the order of conditioning
   */
  PredictorSearch(
      Sites sites, Predictors all, Predictors inner, List<Level> finestFirst, int[] turnOf) {
    this.sites = sites;
    this.finestFirst = finestFirst;
    this.turnOf = turnOf;
    area = (float) new Healpix(1 << (finestFirst.size() - 1)).pixelArea();
    nearest = new NearestSet(all.total());
    this.all = new Choice(all);
    this.inner = new Choice(inner);
  }

  /**
   * The block of some members. Its inner predictors do not depend on how many others it has.
   *
   * @param withOuter whether it has any others
   */
  Block condition(int[] members, boolean withOuter) {
    Arrays.fill(centre, 0);
    for (int site : members) {
      sites.direction(site, direction, 0);
      for (int axis = 0; axis < 3; axis++) {
        centre[axis] += (float) (direction[axis] / members.length);
      }
    }
    inner.find(turnOf[members[0]]);
    boolean more = withOuter && inner.counts.total() < all.counts.total();
    if (more) {
      all.find(turnOf[members[0]]);
    }
    int[] places = new int[(more ? all.size : inner.size) + members.length];
    int outer = 0;
    if (more) {
      for (int i = 0; i < all.size; i++) {
        places[outer] = NearestSet.pixel(all.keys[i]);
        outer += inner.holds(all.keys[i]) ? 0 : 1;
      }
    }
    for (int i = 0; i < inner.size; i++) {
      places[outer + i] = NearestSet.pixel(inner.keys[i]);
    }
    System.arraycopy(members, 0, places, outer + inner.size, members.length);
    return new Block(places, members.length, outer);
  }

  /** The predictors of the block in hand. */
  private final class Choice {
    private final Predictors counts;
    private final int[] byLevel;
    private final long[] keys;

    /** For pixels that are at least so many levels up, the last key that is taken. */
    private final long[] limits;

    private int size;

    Choice(Predictors counts) {
      this.counts = counts;
      byLevel = counts.byLevel();
      keys = new long[counts.total()];
      limits = new long[Math.min(byLevel.length, finestFirst.size())];
    }

    void find(int turn) {
      size = 0;
      long taken = NearestSet.NONE;
      for (int up = 0; up < limits.length; up++) {
        // A first guess at the radius spares the tree a walk through distant pixels.
        float each = area * (up == 0 ? NEAREST_REACH : COARSER_REACH * (1 << (2 * up)));
        float reach = NearestSet.distance(taken) + each * byLevel[up];
        for (; ; reach *= 2) {
          nearest.start(byLevel[up], taken, reach);
          finestFirst.get(up).tree().search(centre, turn, nearest);
          if (nearest.trim() || reach > LONGEST_SQUARED_CHORD) {
            break;
          }
        }
        size = nearest.copyTo(keys, size);
        taken = nearest.limit();
        limits[up] = taken;
      }
    }

    boolean holds(long key) {
      int turn = turnOf[NearestSet.pixel(key)];
      int up = 0;
      for (int level = 1; level < limits.length; level++) {
        up += (turn - finestFirst.get(level - 1).firstTurn()) >>> (Integer.SIZE - 1);
      }
      return key <= limits[up];
    }
  }
}
