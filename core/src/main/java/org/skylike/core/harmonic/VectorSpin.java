package org.skylike.core.harmonic;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;
import static org.skylike.core.harmonic.SpinCoupling.TERMS;

import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.skylike.core.lanes.Species;

/** The coupling of spin 2 to spin 0 in SIMD across lanes. */
final class VectorSpin implements SpinKernels {
  private static final VectorSpecies<Double> SPECIES = Species.of(MethodHandles.lookup());
  private static final int WIDTH = SPECIES.length();
  private static final int PAIR = 2 * WIDTH;

  @Override
  public void mix(Fields fields, double[] weights, double[] scalar, int at) {
    for (int i = 0; i < TERMS - 1; i++) {
      Arrays.fill(scalar, at + i * PAIR, at + i * PAIR + WIDTH, 0);
    }
    double[] directs = fields.direct();
    double[] crosseds = fields.crossed();
    int directAt = fields.directAt();
    int crossedAt = fields.crossedAt();
    double sign = fields.sign();
    for (int i = 0, count = fields.count(); i < count; i++, at += PAIR) {
      DoubleVector direct = fromArray(SPECIES, directs, directAt + i * PAIR);
      DoubleVector crossed = fromArray(SPECIES, crosseds, crossedAt + i * PAIR);
      direct
          .fma(broadcast(SPECIES, weights[TERMS * i]), fromArray(SPECIES, scalar, at))
          .intoArray(scalar, at);
      crossed
          .fma(
              broadcast(SPECIES, sign * weights[TERMS * i + 1]),
              fromArray(SPECIES, scalar, at + PAIR))
          .intoArray(scalar, at + PAIR);
      direct
          .fma(
              broadcast(SPECIES, weights[TERMS * i + 2]), fromArray(SPECIES, scalar, at + 2 * PAIR))
          .intoArray(scalar, at + 2 * PAIR);
      crossed
          .fma(
              broadcast(SPECIES, sign * weights[TERMS * i + 3]),
              fromArray(SPECIES, scalar, at + 3 * PAIR))
          .intoArray(scalar, at + 3 * PAIR);
      direct.mul(broadcast(SPECIES, weights[TERMS * i + 4])).intoArray(scalar, at + 4 * PAIR);
    }
  }

  @Override
  public void unmix(Fields fields, double[] weights, double[] scalar, int at) {
    double[] directs = fields.direct();
    double[] crosseds = fields.crossed();
    int directAt = fields.directAt();
    int crossedAt = fields.crossedAt();
    double sign = fields.sign();
    for (int i = 0, count = fields.count(); i < count; i++, at += PAIR) {
      DoubleVector direct = fromArray(SPECIES, directs, directAt + i * PAIR);
      direct = fromArray(SPECIES, scalar, at).fma(broadcast(SPECIES, weights[TERMS * i]), direct);
      direct =
          fromArray(SPECIES, scalar, at + 2 * PAIR)
              .fma(broadcast(SPECIES, weights[TERMS * i + 2]), direct);
      direct =
          fromArray(SPECIES, scalar, at + 4 * PAIR)
              .fma(broadcast(SPECIES, weights[TERMS * i + 4]), direct);
      direct.intoArray(directs, directAt + i * PAIR);
      DoubleVector crossed = fromArray(SPECIES, crosseds, crossedAt + i * PAIR);
      crossed =
          fromArray(SPECIES, scalar, at + PAIR)
              .fma(broadcast(SPECIES, sign * weights[TERMS * i + 1]), crossed);
      crossed =
          fromArray(SPECIES, scalar, at + 3 * PAIR)
              .fma(broadcast(SPECIES, sign * weights[TERMS * i + 3]), crossed);
      crossed.intoArray(crosseds, crossedAt + i * PAIR);
    }
  }
}
