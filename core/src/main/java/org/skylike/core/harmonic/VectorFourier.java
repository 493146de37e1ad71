package org.skylike.core.harmonic;

import static jdk.incubator.vector.DoubleVector.broadcast;
import static jdk.incubator.vector.DoubleVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.skylike.core.lanes.Species;

/**
 * The Fourier stage in SIMD across lanes, which needs no shuffles. Each pass is one flat loop,
 * since the innermost transforms are too short to pay for a loop of their own.
 */
final class VectorFourier implements FourierKernels {
  private static final VectorSpecies<Double> SPECIES = Species.of(MethodHandles.lookup());
  private static final int WIDTH = SPECIES.length();
  private static final int POINT = 2 * WIDTH;

  @Override
  public void join4(double[] work, int at, int part, int blocks, double[] twiddles) {
    int gap = part * POINT;
    for (int left = part * blocks, j = 0; left > 0; left--) {
      DoubleVector re0 = fromArray(SPECIES, work, at);
      DoubleVector im0 = fromArray(SPECIES, work, at + WIDTH);
      DoubleVector re1 = fromArray(SPECIES, work, at + gap);
      DoubleVector im1 = fromArray(SPECIES, work, at + gap + WIDTH);
      DoubleVector cos1 = broadcast(SPECIES, twiddles[6 * j]);
      DoubleVector sin1 = broadcast(SPECIES, twiddles[6 * j + 1]);
      DoubleVector turnedRe1 = re1.mul(cos1).sub(im1.mul(sin1));
      DoubleVector turnedIm1 = re1.fma(sin1, im1.mul(cos1));
      DoubleVector re2 = fromArray(SPECIES, work, at + 2 * gap);
      DoubleVector im2 = fromArray(SPECIES, work, at + 2 * gap + WIDTH);
      DoubleVector cos2 = broadcast(SPECIES, twiddles[6 * j + 2]);
      DoubleVector sin2 = broadcast(SPECIES, twiddles[6 * j + 3]);
      DoubleVector turnedRe2 = re2.mul(cos2).sub(im2.mul(sin2));
      DoubleVector turnedIm2 = re2.fma(sin2, im2.mul(cos2));
      DoubleVector re3 = fromArray(SPECIES, work, at + 3 * gap);
      DoubleVector im3 = fromArray(SPECIES, work, at + 3 * gap + WIDTH);
      DoubleVector cos3 = broadcast(SPECIES, twiddles[6 * j + 4]);
      DoubleVector sin3 = broadcast(SPECIES, twiddles[6 * j + 5]);
      DoubleVector turnedRe3 = re3.mul(cos3).sub(im3.mul(sin3));
      DoubleVector turnedIm3 = re3.fma(sin3, im3.mul(cos3));
      DoubleVector sumEvenRe = re0.add(turnedRe2);
      DoubleVector sumEvenIm = im0.add(turnedIm2);
      DoubleVector diffEvenRe = re0.sub(turnedRe2);
      DoubleVector diffEvenIm = im0.sub(turnedIm2);
      DoubleVector sumOddRe = turnedRe1.add(turnedRe3);
      DoubleVector sumOddIm = turnedIm1.add(turnedIm3);
      DoubleVector diffOddRe = turnedRe1.sub(turnedRe3);
      DoubleVector diffOddIm = turnedIm1.sub(turnedIm3);
      sumEvenRe.add(sumOddRe).intoArray(work, at);
      sumEvenIm.add(sumOddIm).intoArray(work, at + WIDTH);
      diffEvenRe.sub(diffOddIm).intoArray(work, at + gap);
      diffEvenIm.add(diffOddRe).intoArray(work, at + gap + WIDTH);
      sumEvenRe.sub(sumOddRe).intoArray(work, at + 2 * gap);
      sumEvenIm.sub(sumOddIm).intoArray(work, at + 2 * gap + WIDTH);
      diffEvenRe.add(diffOddIm).intoArray(work, at + 3 * gap);
      diffEvenIm.sub(diffOddRe).intoArray(work, at + 3 * gap + WIDTH);
      at += POINT;
      if (++j == part) {
        j = 0;
        at += 3 * gap;
      }
    }
  }

  @Override
  public void split4(double[] work, int at, int part, int blocks, double[] twiddles) {
    int gap = part * POINT;
    for (int left = part * blocks, j = 0; left > 0; left--) {
      DoubleVector re0 = fromArray(SPECIES, work, at);
      DoubleVector im0 = fromArray(SPECIES, work, at + WIDTH);
      DoubleVector re1 = fromArray(SPECIES, work, at + gap);
      DoubleVector im1 = fromArray(SPECIES, work, at + gap + WIDTH);
      DoubleVector re2 = fromArray(SPECIES, work, at + 2 * gap);
      DoubleVector im2 = fromArray(SPECIES, work, at + 2 * gap + WIDTH);
      DoubleVector re3 = fromArray(SPECIES, work, at + 3 * gap);
      DoubleVector im3 = fromArray(SPECIES, work, at + 3 * gap + WIDTH);
      DoubleVector sumEvenRe = re0.add(re2);
      DoubleVector sumEvenIm = im0.add(im2);
      DoubleVector diffEvenRe = re0.sub(re2);
      DoubleVector diffEvenIm = im0.sub(im2);
      DoubleVector sumOddRe = re1.add(re3);
      DoubleVector sumOddIm = im1.add(im3);
      DoubleVector diffOddRe = re1.sub(re3);
      DoubleVector diffOddIm = im1.sub(im3);
      sumEvenRe.add(sumOddRe).intoArray(work, at);
      sumEvenIm.add(sumOddIm).intoArray(work, at + WIDTH);
      DoubleVector outRe1 = diffEvenRe.add(diffOddIm);
      DoubleVector outIm1 = diffEvenIm.sub(diffOddRe);
      DoubleVector cos1 = broadcast(SPECIES, twiddles[6 * j]);
      DoubleVector sin1 = broadcast(SPECIES, twiddles[6 * j + 1]);
      outRe1.fma(cos1, outIm1.mul(sin1)).intoArray(work, at + gap);
      outIm1.mul(cos1).sub(outRe1.mul(sin1)).intoArray(work, at + gap + WIDTH);
      DoubleVector outRe2 = sumEvenRe.sub(sumOddRe);
      DoubleVector outIm2 = sumEvenIm.sub(sumOddIm);
      DoubleVector cos2 = broadcast(SPECIES, twiddles[6 * j + 2]);
      DoubleVector sin2 = broadcast(SPECIES, twiddles[6 * j + 3]);
      outRe2.fma(cos2, outIm2.mul(sin2)).intoArray(work, at + 2 * gap);
      outIm2.mul(cos2).sub(outRe2.mul(sin2)).intoArray(work, at + 2 * gap + WIDTH);
      DoubleVector outRe3 = diffEvenRe.sub(diffOddIm);
      DoubleVector outIm3 = diffEvenIm.add(diffOddRe);
      DoubleVector cos3 = broadcast(SPECIES, twiddles[6 * j + 4]);
      DoubleVector sin3 = broadcast(SPECIES, twiddles[6 * j + 5]);
      outRe3.fma(cos3, outIm3.mul(sin3)).intoArray(work, at + 3 * gap);
      outIm3.mul(cos3).sub(outRe3.mul(sin3)).intoArray(work, at + 3 * gap + WIDTH);
      at += POINT;
      if (++j == part) {
        j = 0;
        at += 3 * gap;
      }
    }
  }

  @Override
  public void join2(double[] work, int at, int part, int blocks, double[] twiddles) {
    int gap = part * POINT;
    for (int left = part * blocks, j = 0; left > 0; left--) {
      DoubleVector re0 = fromArray(SPECIES, work, at);
      DoubleVector im0 = fromArray(SPECIES, work, at + WIDTH);
      DoubleVector re1 = fromArray(SPECIES, work, at + gap);
      DoubleVector im1 = fromArray(SPECIES, work, at + gap + WIDTH);
      DoubleVector cos1 = broadcast(SPECIES, twiddles[2 * j]);
      DoubleVector sin1 = broadcast(SPECIES, twiddles[2 * j + 1]);
      DoubleVector turnedRe1 = re1.mul(cos1).sub(im1.mul(sin1));
      DoubleVector turnedIm1 = re1.fma(sin1, im1.mul(cos1));
      re0.add(turnedRe1).intoArray(work, at);
      im0.add(turnedIm1).intoArray(work, at + WIDTH);
      re0.sub(turnedRe1).intoArray(work, at + gap);
      im0.sub(turnedIm1).intoArray(work, at + gap + WIDTH);
      at += POINT;
      if (++j == part) {
        j = 0;
        at += gap;
      }
    }
  }

  @Override
  public void split2(double[] work, int at, int part, int blocks, double[] twiddles) {
    int gap = part * POINT;
    for (int left = part * blocks, j = 0; left > 0; left--) {
      DoubleVector re0 = fromArray(SPECIES, work, at);
      DoubleVector im0 = fromArray(SPECIES, work, at + WIDTH);
      DoubleVector re1 = fromArray(SPECIES, work, at + gap);
      DoubleVector im1 = fromArray(SPECIES, work, at + gap + WIDTH);
      re0.add(re1).intoArray(work, at);
      im0.add(im1).intoArray(work, at + WIDTH);
      DoubleVector outRe1 = re0.sub(re1);
      DoubleVector outIm1 = im0.sub(im1);
      DoubleVector cos1 = broadcast(SPECIES, twiddles[2 * j]);
      DoubleVector sin1 = broadcast(SPECIES, twiddles[2 * j + 1]);
      outRe1.fma(cos1, outIm1.mul(sin1)).intoArray(work, at + gap);
      outIm1.mul(cos1).sub(outRe1.mul(sin1)).intoArray(work, at + gap + WIDTH);
      at += POINT;
      if (++j == part) {
        j = 0;
        at += gap;
      }
    }
  }

  @Override
  public void multiply(double[] work, int from, int to, double[] table, double sign) {
    for (int j = 0; j < table.length; j += 2, from += POINT, to += POINT) {
      DoubleVector re = fromArray(SPECIES, work, from);
      DoubleVector im = fromArray(SPECIES, work, from + WIDTH);
      DoubleVector cos = broadcast(SPECIES, table[j]);
      DoubleVector sin = broadcast(SPECIES, sign * table[j + 1]);
      re.mul(cos).sub(im.mul(sin)).intoArray(work, to);
      re.fma(sin, im.mul(cos)).intoArray(work, to + WIDTH);
    }
  }

  @Override
  public void fold(
      double[] work, int phases, int stride, int count, int spectrum, RingPlan ring, double sign) {
    int[] places = ring.places();
    double[] shifts = ring.shifts();
    DoubleVector x = broadcast(SPECIES, ring.pair().cosTheta());
    for (int j = 0; j < count; j++, phases += stride) {
      int plus = spectrum + places[j] * POINT;
      int minus = spectrum + places[places.length - 1 - j] * POINT;
      DoubleVector cos = broadcast(SPECIES, sign * shifts[2 * j]);
      DoubleVector sin = broadcast(SPECIES, sign * shifts[2 * j + 1]);
      DoubleVector evenCos = fromArray(SPECIES, work, phases);
      DoubleVector evenSin = fromArray(SPECIES, work, phases + WIDTH);
      DoubleVector oddCos = fromArray(SPECIES, work, phases + 2 * WIDTH).mul(x);
      DoubleVector oddSin = fromArray(SPECIES, work, phases + 3 * WIDTH).mul(x);
      DoubleVector northCos = evenCos.add(oddCos);
      DoubleVector northSin = evenSin.add(oddSin);
      DoubleVector southCos = evenCos.sub(oddCos);
      DoubleVector southSin = evenSin.sub(oddSin);
      DoubleVector re = northCos.add(southSin);
      DoubleVector im = southCos.sub(northSin);
      re.fma(cos, fromArray(SPECIES, work, plus)).sub(im.mul(sin)).intoArray(work, plus);
      re.fma(sin, im.fma(cos, fromArray(SPECIES, work, plus + WIDTH)))
          .intoArray(work, plus + WIDTH);
      re = northCos.sub(southSin);
      im = southCos.add(northSin);
      re.fma(cos, im.fma(sin, fromArray(SPECIES, work, minus))).intoArray(work, minus);
      im.fma(cos, fromArray(SPECIES, work, minus + WIDTH))
          .sub(re.mul(sin))
          .intoArray(work, minus + WIDTH);
    }
  }

  @Override
  public void unfold(
      double[] work, int phases, int stride, int count, int spectrum, RingPlan ring, double sign) {
    int[] places = ring.places();
    double[] shifts = ring.shifts();
    DoubleVector x = broadcast(SPECIES, ring.pair().cosTheta());
    for (int j = 0; j < count; j++, phases += stride) {
      int plus = spectrum + places[j] * POINT;
      int minus = spectrum + places[places.length - 1 - j] * POINT;
      DoubleVector cos = broadcast(SPECIES, sign * shifts[2 * j]);
      DoubleVector sin = broadcast(SPECIES, sign * shifts[2 * j + 1]);
      DoubleVector re = fromArray(SPECIES, work, plus);
      DoubleVector im = fromArray(SPECIES, work, plus + WIDTH);
      DoubleVector plusRe = re.fma(cos, im.mul(sin));
      DoubleVector plusIm = im.mul(cos).sub(re.mul(sin));
      re = fromArray(SPECIES, work, minus);
      im = fromArray(SPECIES, work, minus + WIDTH);
      DoubleVector minusRe = re.mul(cos).sub(im.mul(sin));
      DoubleVector minusIm = re.fma(sin, im.mul(cos));
      DoubleVector northCos = plusRe.add(minusRe);
      DoubleVector northSin = minusIm.sub(plusIm);
      DoubleVector southCos = plusIm.add(minusIm);
      DoubleVector southSin = plusRe.sub(minusRe);
      northCos.add(southCos).intoArray(work, phases);
      northSin.add(southSin).intoArray(work, phases + WIDTH);
      northCos.sub(southCos).mul(x).intoArray(work, phases + 2 * WIDTH);
      northSin.sub(southSin).mul(x).intoArray(work, phases + 3 * WIDTH);
    }
  }

  @Override
  public void toMaps(
      double[] work, int part, int[] pixels, RingPair.Span span, double[] maps, int firstValue) {
    int start = span.ringStart();
    for (int i = span.from(), end = i + span.count(); i < end; i++) {
      fromArray(SPECIES, work, part + (pixels[i] - start) * POINT)
          .intoArray(maps, (firstValue + i) * WIDTH);
    }
  }

  @Override
  public void fromMaps(
      double[] work, int part, int[] pixels, RingPair.Span span, double[] maps, int firstValue) {
    int start = span.ringStart();
    for (int i = span.from(), end = i + span.count(); i < end; i++) {
      fromArray(SPECIES, maps, (firstValue + i) * WIDTH)
          .intoArray(work, part + (pixels[i] - start) * POINT);
    }
  }
}
