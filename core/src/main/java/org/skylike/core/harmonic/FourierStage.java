package org.skylike.core.harmonic;

import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.skylike.core.lanes.Lanes;

/**
 * Between the phases of a ring pair and its observed pixels. One complex FFT carries the northern
 * ring as its real part and the southern as its imaginary part. Orders beyond the ring's length
 * alias, and are folded exactly.
 */
final class FourierStage {
  private final FourierKernels kernels;
  private final int[] pixels;
  private final Workspace space;
  private final double[] work;
  private final int width;
  private final RingPlan[] plans;
  private final Fft.Buffer[] buffers;

  FourierStage(Lanes lanes, int[] pixels, List<RingPair> pairs, Workspace space, double[] work) {
    kernels =
        lanes.kernel(
            MethodHandles.lookup(), FourierKernels.class, "VectorFourier", ScalarFourier::new);
    this.pixels = pixels;
    this.space = space;
    this.work = work;
    width = lanes.width();
    plans = plan(pairs);
    buffers = new Fft.Buffer[space.threads()];
    int point = 2 * width;
    Arrays.setAll(
        buffers,
        thread ->
            new Fft.Buffer(kernels, work, point, space.ring(thread) + point * space.ringLength()));
  }

  /**
   * Sets the pixels of one ring pair.
   *
   * @param ring the pair's place in the band
   */
  void synthesize(double[] maps, int firstValue, Band band, int ring, int thread) {
    RingPlan plan = plans[band.firstPair() + ring];
    RingPair pair = plan.pair();
    int at = space.ring(thread);
    Arrays.fill(work, at, at + 2 * width * pair.length(), 0);
    for (int m = 0; m < band.orders(ring); m += pair.length()) {
      int count = Math.min(pair.length(), band.orders(ring) - m);
      kernels.fold(work, space.phase(m, ring), space.orderStride(), count, at, plan, sign(pair, m));
    }
    plan.fft().toSamples(buffers[thread], at, 1);
    kernels.toMaps(work, at, pixels, pair.north(), maps, firstValue);
    kernels.toMaps(work, at + width, pixels, pair.south(), maps, firstValue);
  }

  /** Sets the phases of one ring pair. */
  void adjoint(double[] maps, int firstValue, Band band, int ring, int thread) {
    RingPlan plan = plans[band.firstPair() + ring];
    RingPair pair = plan.pair();
    int at = space.ring(thread);
    if (pair.north().count() + pair.south().count() < 2 * pair.length()) {
      Arrays.fill(work, at, at + 2 * width * pair.length(), 0);
    }
    kernels.fromMaps(work, at, pixels, pair.north(), maps, firstValue);
    kernels.fromMaps(work, at + width, pixels, pair.south(), maps, firstValue);
    plan.fft().toSpectrum(buffers[thread], at, 1);
    for (int m = 0; m < band.orders(ring); m += pair.length()) {
      int count = Math.min(pair.length(), band.orders(ring) - m);
      kernels.unfold(
          work, space.phase(m, ring), space.orderStride(), count, at, plan, sign(pair, m));
    }
  }

  /** exp(i m φ) at the first pixel, where m is a multiple of the ring's length. */
  private static double sign(RingPair pair, int m) {
    return pair.shifted() && m / pair.length() % 2 == 1 ? -1 : 1;
  }

  private static RingPlan[] plan(List<RingPair> pairs) {
    Map<Integer, Fft> ffts = new HashMap<>();
    Map<Integer, int[]> places = new HashMap<>();
    Map<Integer, double[]> shifts = new HashMap<>();
    RingPlan[] plans = new RingPlan[pairs.size()];
    for (int i = 0; i < plans.length; i++) {
      RingPair pair = pairs.get(i);
      int length = pair.length();
      Fft fft = Fft.of(length, ffts);
      plans[i] =
          new RingPlan(
              pair,
              fft,
              places.computeIfAbsent(length, unused -> places(fft, length)),
              shifts.computeIfAbsent(pair.shifted() ? length : -length, unused -> shifts(pair)));
    }
    return plans;
  }

  private static int[] places(Fft fft, int length) {
    int[] places = new int[length + 1];
    Arrays.setAll(places, frequency -> fft.place(frequency % length));
    return places;
  }

  private static double[] shifts(RingPair pair) {
    double[] shifts = new double[2 * pair.length()];
    for (int m = 0; m < pair.length(); m++) {
      double angle = pair.shifted() ? Math.PI * m / pair.length() : 0;
      shifts[2 * m] = Math.cos(angle);
      shifts[2 * m + 1] = Math.sin(angle);
    }
    return shifts;
  }
}
