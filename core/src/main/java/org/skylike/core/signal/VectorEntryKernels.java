package org.skylike.core.signal;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.skylike.core.lanes.Species;

/** {@link EntryKernels} on the Vector API. */
final class VectorEntryKernels implements EntryKernels {
  private static final VectorSpecies<Double> SPECIES = Species.of(MethodHandles.lookup());
  private static final int W = SPECIES.length();

  @Override
  public void chords(double[] x, double[] y, double[] z, int site, double scale, double[] chords) {
    for (int j = 0; j <= site; j += W) {
      DoubleVector dx = load(x, j).sub(x[site]);
      DoubleVector dy = load(y, j).sub(y[site]);
      DoubleVector dz = load(z, j).sub(z[site]);
      dx.mul(dx).add(dy.mul(dy)).add(dz.mul(dz)).sqrt().mul(scale).intoArray(chords, j);
    }
  }

  @Override
  public void interpolate(
      double[] cubics, double[] positions, int count, double[] matrix, int at, int step) {
    for (int j = 0; j < count; j++) {
      int piece = CorrelationTable.piece(positions[j]);
      DoubleVector t = DoubleVector.broadcast(SPECIES, CorrelationTable.fraction(positions[j]));
      int c = 4 * piece * W;
      load(cubics, c + 3 * W)
          .fma(t, load(cubics, c + 2 * W))
          .fma(t, load(cubics, c + W))
          .fma(t, load(cubics, c))
          .intoArray(matrix, at + j * step);
    }
  }

  @Override
  public void clear(int count, double[] matrix, int at, int step) {
    for (int j = 0; j < count; j++) {
      DoubleVector.zero(SPECIES).intoArray(matrix, at + j * step);
    }
  }

  @Override
  public void addInterpolated(
      double[] cubics,
      double[] positions,
      double[] weights,
      int count,
      double[] matrix,
      int at,
      int step) {
    for (int j = 0; j < count; j++) {
      int piece = CorrelationTable.piece(positions[j]);
      DoubleVector t = DoubleVector.broadcast(SPECIES, CorrelationTable.fraction(positions[j]));
      int c = 4 * piece * W;
      load(cubics, c + 3 * W)
          .fma(t, load(cubics, c + 2 * W))
          .fma(t, load(cubics, c + W))
          .fma(t, load(cubics, c))
          .fma(DoubleVector.broadcast(SPECIES, weights[j]), load(matrix, at + j * step))
          .intoArray(matrix, at + j * step);
    }
  }

  @Override
  public void add(double[] numbers, int from, int count, double[] matrix, int at, int step) {
    for (int j = 0; j < count; j++) {
      load(matrix, at + j * step)
          .add(DoubleVector.broadcast(SPECIES, numbers[from + j]))
          .intoArray(matrix, at + j * step);
    }
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }
}
