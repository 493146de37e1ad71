package org.skylike.core.subset;

import org.skylike.core.lanes.Parallel;
import org.skylike.core.layout.Sites;

/**
 * Finds the nearest pixels among those that come early enough. Pixels in NESTED order are already
 * clustered, so the tree is only bounding boxes over halves of their list. Immutable.
 */
final class NeighbourTree {
  private static final int LEAF = 16;
  private static final int PIXELS_PER_CHUNK = 16384;

  /** More than floats lose, so that a box never hides a pixel. */
  private static final float MARGIN = 3e-7f;

  /** An empty box lies here, out of any reach. */
  private static final float NOWHERE = 1e6f;

  private final int[] pixels;
  private final int[] turns;
  private final float[][] xyz;
  private final int leaves;

  /** For each node, the middle and the half width along each axis. */
  private final float[] boxes;

  /**
   * Indexes some sites.
   *
   * @param pixels their numbers, in NESTED order
   * @param turnOf for all the sites, the place of its block in the order of conditioning
   */
  NeighbourTree(int[] pixels, Sites sites, int[] turnOf) {
    this.pixels = pixels;
    turns = new int[pixels.length];
    xyz = new float[3][pixels.length];
    Parallel.forEach(
        Parallel.chunks(pixels.length, PIXELS_PER_CHUNK),
        () -> new double[3],
        (direction, chunk) -> {
          int end = Math.min(pixels.length, (chunk + 1) * PIXELS_PER_CHUNK);
          for (int i = chunk * PIXELS_PER_CHUNK; i < end; i++) {
            turns[i] = turnOf[pixels[i]];
            sites.direction(pixels[i], direction, 0);
            for (int axis = 0; axis < 3; axis++) {
              xyz[axis][i] = (float) direction[axis];
            }
          }
        });
    leaves = Integer.highestOneBit(2 * Math.max(1, Parallel.chunks(pixels.length, LEAF)) - 1);
    boxes = new float[2 * leaves * 6];
    Parallel.forEach(3, axis -> bound(1, axis));
  }

  /** Offers every pixel that could be among the nearest to a point, if its turn is earlier. */
  void search(float[] point, int turn, NearestSet nearest) {
    visit(1, point, turn, nearest);
  }

  private void visit(int node, float[] point, int turn, NearestSet nearest) {
    if (node >= leaves) {
      offer((node - leaves) * LEAF, point, turn, nearest);
      return;
    }
    float left = squaredGap(2 * node, point);
    float right = squaredGap(2 * node + 1, point);
    boolean leftFirst = left <= right;
    int first = leftFirst ? 2 * node : 2 * node + 1;
    if ((leftFirst ? left : right) <= nearest.reach()) {
      visit(first, point, turn, nearest);
      if ((leftFirst ? right : left) <= nearest.reach()) {
        visit(first ^ 1, point, turn, nearest);
      }
    }
  }

  private void offer(int from, float[] point, int turn, NearestSet nearest) {
    float[] x = xyz[0];
    float[] y = xyz[1];
    float[] z = xyz[2];
    int end = Math.min(pixels.length, from + LEAF);
    for (int i = from; i < end; i++) {
      float dx = x[i] - point[0];
      float dy = y[i] - point[1];
      float dz = z[i] - point[2];
      nearest.offer(pixels[i], dx * dx + dy * dy + dz * dz, turns[i] - turn);
    }
  }

  private float squaredGap(int node, float[] point) {
    float sum = 0;
    for (int axis = 0; axis < 3; axis++) {
      int at = 6 * node + 2 * axis;
      float outside = Math.abs(point[axis] - boxes[at]) - boxes[at + 1];
      float twice = outside + Math.abs(outside);
      sum += twice * twice;
    }
    return sum / 4;
  }

  /** Sets the boxes of a node and of all under it, and gives its two ends. */
  private float[] bound(int node, int axis) {
    float[] ends = {NOWHERE, -NOWHERE};
    if (node >= leaves) {
      int from = (node - leaves) * LEAF;
      for (int i = from; i < Math.min(pixels.length, from + LEAF); i++) {
        widen(ends, xyz[axis][i], xyz[axis][i]);
      }
    } else {
      for (int child = 2 * node; child <= 2 * node + 1; child++) {
        float[] own = bound(child, axis);
        widen(ends, own[0], own[1]);
      }
    }
    boolean empty = ends[0] > ends[1];
    boxes[6 * node + 2 * axis] = empty ? NOWHERE : (ends[0] + ends[1]) / 2;
    boxes[6 * node + 2 * axis + 1] = empty ? 0 : (ends[1] - ends[0]) / 2 + MARGIN;
    return ends;
  }

  private static void widen(float[] ends, float low, float high) {
    ends[0] = Math.min(ends[0], low);
    ends[1] = Math.max(ends[1], high);
  }
}
