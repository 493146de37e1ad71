package org.skylike.core.harmonic;

import static org.skylike.core.harmonic.LegendreKernels.TILE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.sphere.Coverage;
import org.skylike.core.sphere.PixelSet;

/**
 * Synthesis Y at the centres of the observed pixels, and its exact adjoint, for a batch of lanes.
 *
 * <p>The basis is real and orthonormal: λ(l, 0), and √2 λ(l, m) times cos mφ or sin mφ, without the
 * Condon–Shortley sign. So Y diag(S) Yᵀ is the Legendre sum Σ S (2l + 1) P(cos γ) / 4π. Batches are
 * {@code alm[slot * width + lane]}, with the slots of {@link AlmLayout}, and {@code maps[pixel *
 * width + lane]}. A lane's result depends neither on the other lanes nor on the number of threads.
 *
 * <p>Vectorised lanes put a map in each slot of a vector. Any others, such as those of a lone map,
 * fill the JVM's vectors with neighbouring rings and with the quarters of a ring, so they cost in
 * proportion to their number. Within each kind no width, of the batch or of the vectors, changes a
 * bit. The two kinds differ by rounding, as does a JVM without vectors.
 *
 * <p>An instance owns its workspace, so it is not thread safe. Building one costs about as much as
 * a few transforms: reuse it.
 */
public final class HarmonicTransform implements SkyTransform {
  /** Each band reads all coefficients again, while a wider band needs a larger phase buffer. */
  private static final int MAX_BAND_TILES = 11;

  /** Ring pairs times slots, below which waking other threads costs more than it saves. */
  private static final long PARALLEL_WORK = 2_000_000;

  /** Neighbouring orders that a thread takes at once. */
  private static final int ORDERS_PER_TASK = 4;

  private final AlmLayout layout;
  private final BatchShape shape;
  private final Workspace space;
  private final List<Band> bands = new ArrayList<>();
  private final LegendreStage legendre;
  private final FourierStage fourier;

  public HarmonicTransform(PixelSet pixels, int lmax, Lanes lanes) {
    this(pixels, lmax, lanes, Parallel.threads());
  }

  /** With {@code threads} at 1 all work stays on the caller; else it is every thread. */
  HarmonicTransform(PixelSet pixels, int lmax, Lanes lanes, int threads) {
    this(pixels, lmax, 0, lanes, threads);
  }

  /** Divides each ring by sin θ to the power {@code spin}, at no cost to a transform. */
  HarmonicTransform(PixelSet pixels, int lmax, int spin, Lanes lanes, int threads) {
    this(pixels, lmax, spin, lanes, lanes.simd(), threads);
  }

  /** Lanes that are not vectorised run on the kernels of {@code simd}, of 2, 4 or 8 slots. */
  HarmonicTransform(PixelSet pixels, int lmax, int spin, Lanes lanes, Lanes simd, int threads) {
    layout = new AlmLayout(lmax);
    shape = new BatchShape(1, layout.size(), pixels.size(), lanes.width());
    List<RingPair> pairs = RingPair.observed(pixels);
    space = workspace(pixels.grid().nside(), pairs.size(), layout, lanes.width(), threads);
    Recurrence[] recurrences = new Recurrence[lmax + 1];
    Arrays.setAll(recurrences, m -> Recurrence.of(m, lmax));
    for (int first = 0; first < pairs.size(); first += space.bandRings()) {
      int end = Math.min(first + space.bandRings(), pairs.size());
      bands.add(new Band(pairs.subList(first, end), first, recurrences, spin, space.threads() > 1));
    }
    double[] work = new double[Math.toIntExact(space.size())];
    if (lanes.vectorised()) {
      legendre = new LegendreAcrossLanes(lanes, recurrences, space, work);
      fourier = new FourierAcrossLanes(lanes, pixels.indices(), pairs, space, work);
    } else {
      legendre = new LegendreAcrossRings(simd, recurrences, space, work);
      fourier = new FourierWithinRings(simd, pixels.indices(), pairs, space, work);
    }
  }

  /** Roughly the heap that one instance holds. */
  static long bytes(Coverage pixels, int lmax, int width) {
    AlmLayout layout = new AlmLayout(lmax);
    int pairs = pixels.ringPairs();
    long work = workspace(pixels.grid().nside(), pairs, layout, width, Parallel.threads()).size();
    long recurrences = 5L * layout.size() / 4;
    long seeds = 9L * (pairs + TILE) * (lmax + 1) / 4;
    long plans = 11 * pixels.ringLengths() / 2;
    return Double.BYTES * (work + recurrences + seeds + plans);
  }

  /** Overwrites {@code maps} with Y {@code alm}. The sine slots of m = 0 are ignored. */
  public void synthesize(double[] alm, double[] maps) {
    synthesize(List.of(alm), maps, 0);
  }

  /** Overwrites {@code alm} with Yᵀ {@code maps}. The sine slots of m = 0 become zero. */
  public void adjoint(double[] maps, double[] alm) {
    adjoint(maps, 0, List.of(alm));
  }

  @Override
  public void synthesize(List<double[]> alm, double[] maps, int firstValue) {
    shape.check(alm, maps, firstValue);
    synthesizeOrders(reading(alm.get(0)), maps, firstValue);
  }

  @Override
  public void adjoint(double[] maps, int firstValue, List<double[]> alm) {
    shape.check(alm, maps, firstValue);
    if (bands.isEmpty()) {
      shape.clear(alm);
    }
    adjointOrders(maps, firstValue, writing(alm.get(0)));
  }

  /** Sets an order's phases from a field. */
  OrderStep reading(double[] field) {
    return (stage, band, m, thread) -> stage.synthesize(field, offset(m, m), band, m, thread);
  }

  /** Adds a band's share of an order to a field; the first band overwrites it. */
  OrderStep writing(double[] field) {
    return (stage, band, m, thread) -> {
      if (band.firstPair() == 0) {
        Arrays.fill(field, offset(m, m), offset(layout.lmax() + 1, m), 0);
      }
      stage.addAdjoint(field, offset(m, m), band, m, thread);
    };
  }

  /** Synthesis from the phases that {@code step} sets. The caller checks the arrays. */
  void synthesizeOrders(OrderStep step, double[] maps, int firstValue) {
    for (Band band : bands) {
      runOrders(step, band);
      runRings(band, (ring, thread) -> fourier.synthesize(maps, firstValue, band, ring, thread));
    }
  }

  /** The adjoint up to the phases, which {@code step} takes. The caller checks the arrays. */
  void adjointOrders(double[] maps, int firstValue, OrderStep step) {
    for (Band band : bands) {
      runRings(band, (ring, thread) -> fourier.adjoint(maps, firstValue, band, ring, thread));
      runOrders(step, band);
    }
  }

  List<Band> bands() {
    return bands;
  }

  LegendreStage legendre() {
    return legendre;
  }

  private static Workspace workspace(
      int nside, int pairs, AlmLayout layout, int width, int threads) {
    int tiles = Math.max(1, Parallel.chunks(pairs, TILE));
    int bands = Parallel.chunks(tiles, MAX_BAND_TILES);

    boolean large = nside > 32 && (long) pairs * layout.size() >= PARALLEL_WORK;
    return new Workspace(
        width, layout.lmax(), TILE * Parallel.chunks(tiles, bands), 4 * nside, large ? threads : 1);
  }

  private int offset(int l, int m) {
    return layout.index(l, m) * space.width();
  }

  private void runOrders(OrderStep step, Band band) {
    run(layout.lmax() + 1, ORDERS_PER_TASK, (m, thread) -> step.run(legendre, band, m, thread));
  }

  private void runRings(Band band, Step step) {
    run(band.size(), fourier.ringsPerTask(), step);
  }

  private void run(int count, int taskSize, Step step) {
    if (space.threads() == 1) {
      runRange(0, count, 0, step);
      return;
    }
    AtomicInteger threads = new AtomicInteger();
    Parallel.forEach(
        Parallel.chunks(count, taskSize),
        threads::getAndIncrement,
        (thread, task) ->
            runRange(task * taskSize, Math.min(count, (task + 1) * taskSize), thread, step));
  }

  private static void runRange(int from, int to, int thread, Step step) {
    for (int item = from; item < to; item++) {
      step.run(item, thread);
    }
  }

  /** Takes one order between its coefficients, wherever they are, and a band's phases. */
  interface OrderStep {
    void run(LegendreStage stage, Band band, int m, int thread);
  }

  /** The work on one order or ring, in a thread's own scratch area. */
  private interface Step {
    void run(int item, int thread);
  }
}
