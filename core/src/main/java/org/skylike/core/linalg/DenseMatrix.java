package org.skylike.core.linalg;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotri_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevr;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dtrtri_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasUpper;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;
import static org.bytedeco.openblas.presets.openblas_nolapack.blas_set_num_threads;

import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.PointerScope;
import org.skylike.core.BadInputException;
import org.skylike.core.NotConvergedException;

/**
 * A matrix for BLAS and LAPACK, column after column outside the heap. It is freed when closed, by
 * {@link #freeingOthers}, or else by the collector.
 */
public final class DenseMatrix implements AutoCloseable {
  private static final byte UPPER = 'U';

  private final int rows;
  private final int columns;
  private final DoublePointer values;

  /** A matrix whose entries are not yet set. */
  public DenseMatrix(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    values = new DoublePointer(Math.max(1, (long) rows * columns));
  }

  public static DenseMatrix ofColumns(int rows, int columns, IntFunction<double[]> column) {
    DenseMatrix matrix = new DenseMatrix(rows, columns);
    for (int j = 0; j < columns; j++) {
      matrix.setColumn(j, column.apply(j), rows);
    }
    return matrix;
  }

  public static DenseMatrix ofColumn(double[] column) {
    return ofColumns(column.length, 1, j -> column);
  }

  /**
   * Does LAPACK work on a number of threads, on which its last bits depend. OpenBLAS has one count
   * for the whole process, so such work takes turns.
   */
  public static synchronized <T> T onThreads(int count, Supplier<T> work) {
    blas_set_num_threads(count);
    return work.get();
  }

  /** Does some work, and frees every matrix that this thread made for it but the result. */
  public static <T> T freeingOthers(Supplier<T> work) {
    try (PointerScope scope = new PointerScope()) {
      T result = work.get();
      if (result instanceof DenseMatrix matrix) {
        matrix.values.retainReference();
      }
      return result;
    }
  }

  /**
   * Refuses dense work on more numbers than fit the memory that Java may use.
   *
   * @param work starts the message
   * @param instead what to use if not a smaller map
   */
  public static void requireMemory(double numbers, String work, String instead) {
    double bytes = Double.BYTES * numbers;
    long available = Runtime.getRuntime().maxMemory();
    if (bytes > available) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s needs %,.1f GB, and %,.1f GB are available. Use a smaller map, or %s.",
              work,
              bytes / 1e9,
              available / 1e9,
              instead));
    }
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  /** Sets the first {@code count} entries of a column. Threads may set different columns. */
  public void setColumn(int j, double[] column, int count) {
    values.getPointer((long) j * rows).put(column, 0, count);
  }

  /** The first {@code count} entries of a column. */
  public double[] column(int j, int count) {
    double[] column = new double[count];
    values.getPointer((long) j * rows).get(column);
    return column;
  }

  public double[] column(int j) {
    return column(j, rows);
  }

  /** Lets {@code change} modify each column, given with its number. */
  public void changeColumns(ObjIntConsumer<double[]> change) {
    for (int j = 0; j < columns; j++) {
      double[] column = column(j);
      change.accept(column, j);
      setColumn(j, column, rows);
    }
  }

  public DenseMatrix times(DenseMatrix other) {
    return product(CblasNoTrans, rows, other);
  }

  public DenseMatrix transposedTimes(DenseMatrix other) {
    return product(CblasTrans, columns, other);
  }

  public DenseMatrix transposed() {
    List<double[]> all = IntStream.range(0, columns).mapToObj(this::column).toList();
    return ofColumns(columns, rows, i -> all.stream().mapToDouble(column -> column[i]).toArray());
  }

  /** Subtracts {@code left} times the transpose of {@code right}, in place. */
  public void subtractOuter(DenseMatrix left, DenseMatrix right) {
    cblas_dgemm(
        CblasColMajor,
        CblasNoTrans,
        CblasTrans,
        rows,
        columns,
        left.columns,
        -1,
        left.values,
        rows,
        right.values,
        columns,
        1,
        values,
        rows);
  }

  /** The sum of the products of matching entries. */
  public double dot(DenseMatrix other) {
    return IntStream.range(0, columns)
        .mapToDouble(j -> Vectors.dot(column(j), other.column(j)))
        .sum();
  }

  /** The eigenvectors of the largest eigenvalues of this symmetric matrix, which is destroyed. */
  public DenseMatrix leadingEigenvectors(int count) {
    DenseMatrix vectors = new DenseMatrix(rows, count);
    try (IntPointer found = new IntPointer(1L);
        IntPointer support = new IntPointer(2L * rows);
        DoublePointer eigenvalues = new DoublePointer((long) rows)) {
      int status =
          LAPACKE_dsyevr(
              LAPACK_COL_MAJOR,
              (byte) 'V',
              (byte) 'I',
              UPPER,
              rows,
              values,
              rows,
              0,
              0,
              rows - count + 1,
              rows,
              0,
              found,
              eigenvalues,
              vectors.values,
              rows,
              support);
      if (status != 0 || found.get() != count) {
        throw new NotConvergedException(
            "LAPACK could not find the eigenvectors (status " + status + ").");
      }
    }
    return vectors;
  }

  /**
   * Overwrites the upper triangle of this symmetric matrix UᵀU with U. The rest is not read.
   *
   * @return the first row at which the matrix is not positive definite, or −1 if it is
   */
  public int factor() {
    return LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, UPPER, rows, values, rows) - 1;
  }

  /** After {@link #factor}: that of the matrix. */
  public double logDeterminant() {
    double sum = 0;
    for (long i = 0; i < rows; i++) {
      sum += 2 * Math.log(values.get(i * rows + i));
    }
    return sum;
  }

  /** After {@link #factor}: U⁻ᵀ times a matrix. */
  public DenseMatrix whiten(DenseMatrix other) {
    DenseMatrix white = ofColumns(rows, other.columns, other::column);
    cblas_dtrsm(
        CblasColMajor,
        CblasLeft,
        CblasUpper,
        CblasTrans,
        CblasNonUnit,
        rows,
        other.columns,
        1,
        values,
        rows,
        white.values,
        rows);
    return white;
  }

  /** After {@link #factor}: overwrites U with its inverse, and gives this matrix. */
  public DenseMatrix invertFactor() {
    LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, UPPER, (byte) 'N', rows, values, rows);
    return this;
  }

  /**
   * Overwrites the upper triangle of this symmetric matrix with that of its inverse.
   *
   * @return as {@link #factor}
   */
  public int invert() {
    int failed = factor();
    return failed >= 0
        ? failed
        : LAPACKE_dpotri_work(LAPACK_COL_MAJOR, UPPER, rows, values, rows) - 1;
  }

  @Override
  public void close() {
    values.deallocate();
  }

  private DenseMatrix product(int transpose, int height, DenseMatrix other) {
    DenseMatrix product = new DenseMatrix(height, other.columns);
    cblas_dgemm(
        CblasColMajor,
        transpose,
        CblasNoTrans,
        height,
        other.columns,
        other.rows,
        1,
        values,
        rows,
        other.values,
        other.rows,
        0,
        product.values,
        height);
    return product;
  }
}
