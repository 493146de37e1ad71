package org.skylike.core.signal;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.skylike.core.linalg.SmallMatrices;

/**
 * A symmetric matrix over the fields for each ℓ from 0 to lmax, such as the signal S_ℓ in µK² or a
 * solve's power q_ℓ. Its arrays are shared, so never modified.
 */
public final class SpectrumMatrix {
  /** Gives the entry of two fields by ℓ; asked only for {@code second <= first}. */
  public interface Entries {
    double[] of(int first, int second);
  }

  private final int fields;

  /** The lower triangle by rows. */
  private final double[][] pairs;

  private SpectrumMatrix(int fields, double[][] pairs) {
    this.fields = fields;
    this.pairs = pairs;
  }

  /** That of one field. */
  public static SpectrumMatrix of(double[] spectrum) {
    return new SpectrumMatrix(1, new double[][] {spectrum});
  }

  public static SpectrumMatrix of(int fields, Entries entries) {
    double[][] pairs = new double[pair(fields, 0)][];
    for (int a = 0; a < fields; a++) {
      for (int b = 0; b <= a; b++) {
        pairs[pair(a, b)] = entries.of(a, b);
      }
    }
    return new SpectrumMatrix(fields, pairs);
  }

  /** Uncorrelated fields, each with its own spectrum. */
  public static SpectrumMatrix diagonal(List<double[]> spectra) {
    double[] none = new double[spectra.get(0).length];
    return of(spectra.size(), (a, b) -> a == b ? spectra.get(a) : none);
  }

  public static SpectrumMatrix zero(int fields, int lmax) {
    return diagonal(Collections.nCopies(fields, new double[lmax + 1]));
  }

  /** The reverse of {@link #packed}. */
  public static SpectrumMatrix unpack(int fields, double[] packed) {
    int length = packed.length / pair(fields, 0);
    return of(
        fields,
        (a, b) -> Arrays.copyOfRange(packed, pair(a, b) * length, (pair(a, b) + 1) * length));
  }

  public int fields() {
    return fields;
  }

  public int lmax() {
    return pairs[0].length - 1;
  }

  /** The entry of two fields, by ℓ. */
  public double[] get(int a, int b) {
    return pairs[pair(a, b)];
  }

  public boolean isZero(int a, int b) {
    return Arrays.stream(get(a, b)).allMatch(value -> value == 0);
  }

  /** The matrix at one ℓ, for {@link SmallMatrices}. */
  public double[] at(int l) {
    double[] matrix = new double[fields * fields];
    for (int a = 0, next = 0; a < fields; a++) {
      for (int b = 0; b <= a; b++, next++) {
        matrix[a * fields + b] = pairs[next][l];
        matrix[b * fields + a] = pairs[next][l];
      }
    }
    return matrix;
  }

  /** The entries of the lower triangle by rows, one after another, each from ℓ = 0 to lmax. */
  public double[] packed() {
    return MathArrays.concatenate(pairs);
  }

  /** {@link #packed} with doubled cross-spectra, whose product with another packed is the trace. */
  public double[] packedDual() {
    return of(fields, (a, b) -> a == b ? get(a, b) : MathArrays.scale(2, get(a, b))).packed();
  }

  /** Σ_ℓ tr(A_ℓ B_ℓ). */
  public double contract(SpectrumMatrix other) {
    return MathArrays.linearCombination(packed(), other.packedDual());
  }

  public SpectrumMatrix times(double factor) {
    return factor == 1 ? this : of(fields, (a, b) -> MathArrays.scale(factor, get(a, b)));
  }

  public SpectrumMatrix plus(SpectrumMatrix other) {
    return of(fields, (a, b) -> MathArrays.ebeAdd(get(a, b), other.get(a, b)));
  }

  public SpectrumMatrix minus(SpectrumMatrix other) {
    return of(fields, (a, b) -> MathArrays.ebeSubtract(get(a, b), other.get(a, b)));
  }

  /** The symmetric root at each ℓ, which may be singular. */
  public SpectrumMatrix root() {
    SmallMatrices algebra = new SmallMatrices(fields);
    List<double[]> roots =
        IntStream.rangeClosed(0, lmax()).mapToObj(l -> algebra.root(at(l))).toList();
    return of(fields, (a, b) -> roots.stream().mapToDouble(root -> root[a * fields + b]).toArray());
  }

  /**
   * Σ (2ℓ+1)/4π S_ℓ of one field: the variance in a pixel of T, and for E plus B that of Q plus U.
   */
  public double variance(int field) {
    double sum = 0;
    for (int l = 0; l <= lmax(); l++) {
      sum += (2 * l + 1) * get(field, field)[l];
    }
    return sum / (4 * Math.PI);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SpectrumMatrix matrix && Arrays.deepEquals(pairs, matrix.pairs);
  }

  @Override
  public int hashCode() {
    return Arrays.deepHashCode(pairs);
  }

  private static int pair(int a, int b) {
    int row = Math.max(a, b);
    return row * (row + 1) / 2 + Math.min(a, b);
  }
}
