package org.skylike.core.noise;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.skylike.core.lanes.Sweep;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Sites;
import org.skylike.core.linalg.BatchKernels;
import org.skylike.core.linalg.SmallMatrices;
import org.skylike.core.signal.Knots;
import org.skylike.core.signal.Normals;

/** White noise that is correlated between the Stokes parameters of one channel at one pixel. */
public final class BlockNoise implements NoiseTerm {
  /** The heap that a value takes for each row of the largest block. */
  public static final long BYTES_PER_ENTRY = Integer.BYTES + 2L * Double.BYTES;

  /** Gives the blocks, in µK². Each must be positive semi-definite over the values in use. */
  public interface Blocks {
    /** Asked only about two segments of one channel that both have this RING pixel. */
    double covariance(Segment first, Segment second, int pixel);
  }

  /** For each value, its block's first, second and third value; itself where there is none. */
  private final int[][] partners;

  private final double[][] covariances;

  /** The same for each block's Cholesky factor. */
  private final double[][] roots;

  public BlockNoise(DataLayout layout, Blocks blocks) {
    Map<Integer, List<Integer>> byChannel =
        IntStream.range(0, layout.fields())
            .boxed()
            .collect(Collectors.groupingBy(field -> layout.segment(field).channel()));
    int most = byChannel.values().stream().mapToInt(List::size).max().orElseThrow();
    partners = new int[most][];
    Arrays.setAll(partners, k -> IntStream.range(0, layout.size()).toArray());
    covariances = new double[most][layout.size()];
    roots = new double[most][layout.size()];
    for (List<Integer> fields : byChannel.values()) {
      Sites sites = new Sites(layout, fields.stream().mapToInt(field -> field).toArray());
      for (int site = 0; site < sites.size(); site++) {
        addBlock(layout, sites, site, blocks);
      }
    }
  }

  @Override
  public void addProduct(double[] x, double[] out, Scratch scratch) {
    multiply(covariances, x, out, scratch.kernels());
  }

  @Override
  public void addDraw(Normals normals, double[] out, Scratch scratch) {
    multiply(roots, scratch.normals(normals, "noise blocks"), out, scratch.kernels());
  }

  @Override
  public Supplier<Entries> entries(Sites sites, Knots knots) {
    return () ->
        (pairs, rows) -> {
          for (int a = 0; a < pairs.components(); a++) {
            for (int b = 0; b < pairs.components(); b++) {
              rows[a * pairs.columns() + pairs.firstRow() + b] +=
                  between(pairs.value(pairs.firstRow() + a), pairs.value(pairs.firstRow() + b));
            }
          }
        };
  }

  @Override
  public long bytes() {
    return BYTES_PER_ENTRY * partners.length * partners[0].length;
  }

  @Override
  public double whiteVariance(int value) {
    return between(value, value);
  }

  private double between(int value, int other) {
    double sum = 0;
    for (int k = 0; value != Sites.ABSENT && k < partners.length; k++) {
      sum += partners[k][value] == other ? covariances[k][value] : 0;
    }
    return sum;
  }

  private void multiply(double[][] weights, double[] x, double[] out, BatchKernels kernels) {
    Sweep.overValues(partners[0].length)
        .run(
            0,
            (from, to, unused) -> {
              for (int k = 0; k < partners.length; k++) {
                kernels.addGathered(weights[k], partners[k], x, out, from, to);
              }
            });
  }

  private void addBlock(DataLayout layout, Sites sites, int site, Blocks blocks) {
    int order = sites.components();
    SmallMatrices algebra = new SmallMatrices(order);
    double[] block = algebra.zero();
    for (int at = 0; at < block.length; at++) {
      if (isPresent(sites, site, at)) {
        block[at] =
            blocks.covariance(
                layout.segment(sites.field(Math.min(at / order, at % order))),
                layout.segment(sites.field(Math.max(at / order, at % order))),
                sites.pixels().indices()[site]);
      }
    }
    double[] root = algebra.cholesky(block);
    for (int at = 0; at < block.length; at++) {
      if (isPresent(sites, site, at)) {
        int value = sites.value(site, at / order);
        partners[at % order][value] = sites.value(site, at % order);
        covariances[at % order][value] = block[at];
        roots[at % order][value] = root[at];
      }
    }
  }

  private static boolean isPresent(Sites sites, int site, int entry) {
    return sites.value(site, entry / sites.components()) != Sites.ABSENT
        && sites.value(site, entry % sites.components()) != Sites.ABSENT;
  }
}
