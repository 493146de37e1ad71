package org.skylike.core.signal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.skylike.core.harmonic.AlmLayout;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.lanes.Sweep;
import org.skylike.core.linalg.BatchKernels;
import org.skylike.core.signal.SpectrumBatch.Entry;

/**
 * A batch of harmonic coefficients, with an array for each field. Workspace, so not thread safe.
 */
public final class Modes {
  private final AlmLayout layout;
  private final Lanes lanes;
  private final int width;
  private final BatchKernels kernels;
  private final Sweep orders;
  private final List<double[]> fields;

  /** All zero. */
  public Modes(int fieldCount, int lmax, Lanes lanes) {
    layout = new AlmLayout(lmax);
    this.lanes = lanes;
    width = lanes.width();
    kernels = BatchKernels.of(lanes);
    orders = Sweep.overOrders(lmax);
    int length = Math.multiplyExact(layout.size(), width);
    fields = Stream.generate(() -> new double[length]).limit(fieldCount).toList();
  }

  /** The heap that one instance takes. */
  public static long bytes(int fieldCount, int lmax, int width) {
    return (long) Double.BYTES * fieldCount * new AlmLayout(lmax).size() * width;
  }

  /** The batch of each field, in the slots of {@link AlmLayout}. */
  public List<double[]> fields() {
    return fields;
  }

  public int lmax() {
    return layout.lmax();
  }

  public void clear() {
    fields.forEach(Lanes::clear);
  }

  public void set(Modes other) {
    forEachStretch(
        (f, from, to) ->
            System.arraycopy(other.fields.get(f), from, fields.get(f), from, to - from));
  }

  /** Room for what {@link #roundInto} saves, which is half that of the modes. */
  public List<float[]> newRounded() {
    return fields.stream().map(field -> new float[field.length]).toList();
  }

  /** Rounds every coefficient to single precision, and saves it. */
  public void roundInto(List<float[]> saved) {
    forEachStretch(
        (f, from, to) -> {
          double[] field = fields.get(f);
          float[] rounded = saved.get(f);
          for (int i = from; i < to; i++) {
            rounded[i] = (float) field[i];
            field[i] = rounded[i];
          }
        });
  }

  /** Goes back to what {@link #roundInto} left. */
  public void restore(List<float[]> saved) {
    forEachStretch(
        (f, from, to) -> {
          double[] field = fields.get(f);
          float[] rounded = saved.get(f);
          for (int i = from; i < to; i++) {
            field[i] = rounded[i];
          }
        });
  }

  /** One lane, as a batch of its own. */
  public Modes lane(int lane) {
    Modes single = new Modes(fields.size(), lmax(), Lanes.scalar(1));
    for (int f = 0; f < fields.size(); f++) {
      double[] batch = fields.get(f);
      Arrays.setAll(single.fields.get(f), slot -> batch[slot * width + lane]);
    }
    return single;
  }

  /** aᵀS a in each lane. */
  public double[] weigh(SpectrumBatch spectra) {
    return orders.run(
        width,
        (m, to, sums) -> {
          for (Entry entry : spectra.entries()) {
            kernels.weighProducts(
                fields.get(entry.first()),
                fields.get(entry.second()),
                layout.index(m, m),
                entry.values(),
                entry.first() == entry.second() ? 1 : 2,
                m,
                sums);
          }
        });
  }

  /** Overwrites a with S a. */
  public void filter(SpectrumBatch spectra) {
    filter(spectra, m -> {});
  }

  /** K a as new modes, for any matrix K over the fields. */
  public Modes times(CrossSpectra matrix) {
    Modes product = new Modes(fields.size(), lmax(), lanes);
    for (int a = 0; a < fields.size(); a++) {
      for (int b = 0; b < fields.size(); b++) {
        double[] entry = matrix.get(a, b);
        double[] inLanes = new double[entry.length * width];
        Arrays.setAll(inLanes, at -> entry[at / width]);
        for (int m = 0; m <= lmax(); m++) {
          int at = layout.index(m, m);
          kernels.addFiltered(fields.get(b), at, inLanes, m, product.fields.get(a), at);
        }
      }
    }
    return product;
  }

  /**
   * Adds a times each lane's weight to {@code sum}, and then overwrites a with S a, in one pass.
   */
  public void addToAndFilter(Modes sum, double[] weights, SpectrumBatch spectra) {
    filter(
        spectra,
        m -> {
          for (int f = 0; f < fields.size(); f++) {
            kernels.addScaled(
                sum.fields.get(f), fields.get(f), weights, layout.index(m, m), endOf(m));
          }
        });
  }

  /** Σ_m a_ℓm a_ℓmᵀ, for each of the first lanes. */
  public List<SpectrumMatrix> power(int count) {
    SpectrumMatrix interleaved =
        SpectrumMatrix.of(
            fields.size(),
            (a, b) ->
                orders.run(
                    (lmax() + 1) * width,
                    (m, to, sums) ->
                        kernels.addProducts(
                            fields.get(a), fields.get(b), layout.index(m, m), m, sums)));
    return IntStream.range(0, count)
        .mapToObj(
            lane ->
                SpectrumMatrix.of(
                    fields.size(), (a, b) -> Lanes.gather(interleaved.get(a, b), width, lane)))
        .toList();
  }

  private void filter(SpectrumBatch spectra, IntConsumer beforeOrder) {
    boolean mixes = spectra.entries().size() > fields.size();
    int perChunk = orders.slicesPerChunk();
    Parallel.forEach(
        Parallel.chunks(lmax() + 1, perChunk),
        () -> new double[mixes ? fields.size() : 0][2 * (lmax() + 1) * width],
        (unmixed, chunk) -> {
          for (int m = chunk * perChunk; m < Math.min(lmax() + 1, (chunk + 1) * perChunk); m++) {
            beforeOrder.accept(m);
            filterOrder(spectra, m, unmixed);
          }
        });
  }

  private void filterOrder(SpectrumBatch spectra, int m, double[][] unmixed) {
    int at = layout.index(m, m);
    for (int f = 0; f < unmixed.length; f++) {
      System.arraycopy(fields.get(f), at * width, unmixed[f], 0, (endOf(m) - at) * width);
    }
    for (Entry entry : spectra.entries()) {
      if (entry.first() == entry.second()) {
        double[] field = fields.get(entry.first());
        kernels.filter(field, at, entry.values(), m, field, at);
      }
    }
    for (Entry entry : spectra.entries()) {
      int a = entry.first();
      int b = entry.second();
      if (a != b) {
        kernels.addFiltered(unmixed[a], 0, entry.values(), m, fields.get(b), at);
        kernels.addFiltered(unmixed[b], 0, entry.values(), m, fields.get(a), at);
      }
    }
  }

  /** Work on a range of one field's array. */
  private interface Stretch {
    void run(int field, int from, int to);
  }

  private void forEachStretch(Stretch work) {
    orders.run(
        0,
        (m, to, unused) -> {
          for (int f = 0; f < fields.size(); f++) {
            work.run(f, layout.index(m, m) * width, endOf(m) * width);
          }
        });
  }

  private int endOf(int m) {
    return layout.index(lmax(), m) + 2;
  }
}
