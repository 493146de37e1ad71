package org.skylike.core.noise;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.lanes.Sweep;
import org.skylike.core.layout.Sites;
import org.skylike.core.linalg.BatchKernels;
import org.skylike.core.linalg.DenseMatrix;
import org.skylike.core.signal.Knots;
import org.skylike.core.signal.Normals;

/** A dense covariance between some neighbouring values, such as all those of one channel. */
public final class MatrixNoise implements NoiseTerm {
  private static final int ROWS_PER_CHUNK = 64;

  private final int first;
  private final double[][] rows;
  private double @Nullable [][] root;

  /**
   * Makes the term.
   *
   * @param first the value of the first row
   * @param rows symmetric and positive definite, in µK²; shared, so never modified
   */
  public MatrixNoise(int first, double[][] rows) {
    this.first = first;
    this.rows = rows;
  }

  @Override
  public void addProduct(double[] x, double[] out, Scratch scratch) {
    multiply(rows, x, out, scratch);
  }

  @Override
  public void addDraw(Normals normals, double[] out, Scratch scratch) {
    multiply(root(), scratch.normals(normals, "noise matrix"), out, scratch);
  }

  @Override
  public Supplier<Entries> entries(Sites sites, Knots knots) {
    return () ->
        (pairs, block) -> {
          int columns = pairs.columns();
          for (int c = 0; c < pairs.components(); c++) {
            int own = pairs.value(pairs.firstRow() + c);
            for (int j = 0; holds(own) && j < columns; j++) {
              int other = pairs.value(j);
              block[c * columns + j] += holds(other) ? rows[own - first][other - first] : 0;
            }
          }
        };
  }

  @Override
  public long bytes() {
    return 3L * Double.BYTES * rows.length * rows.length / 2;
  }

  @Override
  public double whiteVariance(int value) {
    return holds(value) ? rows[value - first][value - first] : 0;
  }

  private boolean holds(int value) {
    return value >= first && value < first + rows.length;
  }

  private void multiply(double[][] matrix, double[] x, double[] out, Scratch scratch) {
    BatchKernels kernels = scratch.kernels();
    int width = scratch.synthesis().lanes().width();
    double[] own = Arrays.copyOfRange(x, first * width, (first + rows.length) * width);
    new Sweep(rows.length, 1, ROWS_PER_CHUNK)
        .run(
            0,
            (row, to, unused) ->
                kernels.dotColumn(matrix[row], own, out, first + row, 0, matrix[row].length));
  }

  /** The rows of the Cholesky factor, each up to the diagonal. */
  private synchronized double[][] root() {
    if (root == null) {
      try (DenseMatrix matrix = DenseMatrix.ofColumns(rows.length, rows.length, j -> rows[j])) {
        if (DenseMatrix.onThreads(1, matrix::factor) >= 0) {
          throw new BadInputException("noise.matrix: the matrix is not positive definite.");
        }
        root =
            IntStream.range(0, rows.length)
                .mapToObj(j -> matrix.column(j, j + 1))
                .toArray(double[][]::new);
      }
    }
    return root;
  }
}
