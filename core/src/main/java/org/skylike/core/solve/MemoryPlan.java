package org.skylike.core.solve;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.skylike.core.BadInputException;
import org.skylike.core.data.Observation;
import org.skylike.core.data.RunSize;
import org.skylike.core.harmonic.AlmLayout;
import org.skylike.core.io.Memory;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.signal.Modes;
import org.skylike.core.subset.SubsetGroups;

/**
 * How wide a batch is, how large its preconditioner, and how many batches are solved at once. They
 * are chosen together before any work, as the fastest that fit the heap. None changes a result by
 * more than the tolerance of a solve.
 *
 * @param groups those of the preconditioner
 * @param bytes the heap that the work then takes, roughly
 * @param slowdown about how many times longer a solve takes than in an ample heap
 * @param ampleBytes what the work takes there, with one batch at a time
 */
public record MemoryPlan(
    Lanes lanes,
    SubsetGroups groups,
    int concurrency,
    long bytes,
    double slowdown,
    long ampleBytes) {
  /** For Beam, tables of C(θ) and short-lived objects. */
  public static final long OVERHEAD = 160L << 20;

  /** From this size on, one batch keeps several cores busy. */
  private static final int LARGE_MAP = 65_536;

  private static final int CORES_PER_LARGE_BATCH = 4;

  /** The time of an iteration for each map, beside that in eight vectorised lanes. */
  private static final double TIME_IN_SHORT_VECTORS = 1.6;

  private static final double TIME_IN_NARROW_BATCH = 2;
  private static final double TIME_ALONE = 2.3;

  /** One way to solve, with the heap that all batches share and that each one adds. */
  private record Choice(Lanes lanes, SubsetGroups groups, long shared, long batch, long outputs) {
    long bytes(int concurrency) {
      return Math.max(shared + concurrency * batch, outputs);
    }

    double time() {
      return timeIn(lanes);
    }
  }

  /** The plan for this JVM, with its one vector width. */
  public static MemoryPlan of(Observation observation, SubsetGroups groups, Lanes widest) {
    long heap = Runtime.getRuntime().maxMemory();
    List<Choice> choices = choices(observation, groups, widest);
    MemoryPlan free = fastest(observation, choices, heap, Parallel.threads());
    Lanes settled = free.lanes().settled();
    return settled.equals(free.lanes())
        ? free
        : of(observation, groups, settled, heap, Parallel.threads());
  }

  /**
   * The fastest way that fits a heap, with as many batches as the threads can use.
   *
   * @param groups those that would serve best if memory were free
   * @throws BadInputException if not even the leanest fits
   */
  public static MemoryPlan of(
      Observation observation, SubsetGroups groups, Lanes widest, long heap, int threads) {
    return fastest(observation, choices(observation, groups, widest), heap, threads);
  }

  /** The least heap that the solves and outputs of a run can take, whatever its maps hold. */
  public static long leastBytes(RunSize size) {
    return choice(size, leastFactorBytes(size), 1);
  }

  /** Whether a heap has room for work of so many bytes. */
  public static boolean fits(long bytes, long heap) {
    return bytes <= Memory.usableShare() * heap;
  }

  /** A heap in which work of so many bytes fits, in whole MiB. */
  public static long heapFor(long bytes) {
    // Java keeps a little of what -Xmx gives it, and estimates from headers run a little low.
    return (long) Math.ceil(1.03 * bytes / Memory.usableShare() / (1 << 20)) + 8;
  }

  /** Says that a run does not fit a heap, and what it needs. */
  public static String refusal(long values, String lmax, long bytes, long heap) {
    return String.format(
        Locale.ROOT,
        "This run (%,d values, lmax %s) needs a heap of %d MB, and Java has %d MB. Give it more"
            + " (SKYLIKE_JAVA_OPTS=-Xmx%3$dm for the launcher), or lower the Nside or lmax.",
        values,
        lmax,
        heapFor(bytes),
        heap >> 20);
  }

  /**
   * The heap that keeping this run adds to a JVM. The overhead is paid once for all runs, while a
   * small run keeps several preconditioners.
   */
  public long retainedBytes() {
    return Math.min(bytes, 2 * (bytes - OVERHEAD));
  }

  static boolean isLarge(Observation observation) {
    return observation.size() >= LARGE_MAP;
  }

  private static MemoryPlan fastest(
      Observation observation, List<Choice> choices, long heap, int threads) {
    Choice ample = choices.get(0);
    Choice best =
        choices.stream()
            .filter(choice -> fits(choice.bytes(1), heap))
            .findFirst()
            .orElseThrow(
                () -> {
                  long least = choices.stream().mapToLong(c -> c.bytes(1)).min().orElseThrow();
                  String lmax = String.valueOf(observation.lmax());
                  return new BadInputException(refusal(observation.size(), lmax, least, heap));
                });
    int concurrency = isLarge(observation) ? Math.max(1, threads / CORES_PER_LARGE_BATCH) : threads;
    while (!fits(best.bytes(concurrency), heap)) {
      concurrency--;
    }
    return new MemoryPlan(
        best.lanes(),
        best.groups(),
        concurrency,
        best.bytes(concurrency),
        best.time() / ample.time(),
        ample.bytes(1));
  }

  /** The fastest first. */
  private static List<Choice> choices(Observation observation, SubsetGroups richest, Lanes widest) {
    RunSize size = RunSize.of(observation);
    List<Lanes> widths = new ArrayList<>(List.of(widest));
    while (widths.get(widths.size() - 1).width() > 1) {
      widths.add(widths.get(widths.size() - 1).halved());
    }
    widths.removeIf(lanes -> overflows(size, lanes));
    List<Choice> choices = new ArrayList<>();
    for (SubsetGroups groups : Stream.of(richest).toList()) {
      long factor = groups.bytes();
      for (Lanes lanes : widths) {
        // Each preconditioner that is kept has workspace of its own for the corrections.
        long corrections =
            groups.sumLayouts().stream()
                .mapToLong(sum -> CutOffCorrection.bytes(sum, size.lmax(), lanes.width()))
                .sum();
        long batch =
            BatchSolver.bytes(size, lanes.width())
                + Preconditioners.capacity(observation) * corrections;
        choices.add(
            new Choice(lanes, groups, sharedBytes(size, factor), batch, outputBytes(size, factor)));
      }
    }
    choices.sort(Comparator.comparingDouble(Choice::time));
    return choices;
  }

  private static long choice(RunSize size, long factor, int width) {
    return Math.max(
        sharedBytes(size, factor) + BatchSolver.bytes(size, width), outputBytes(size, factor));
  }

  private static long leastFactorBytes(RunSize size) {
    return 70 * size.values();
  }

  private static long sharedBytes(RunSize size, long factor) {
    // The preconditioner times each template, and one map to spare for work on the side.
    long maps =
        size.multipoles() * size.valuesToLastTemperature()
            + (size.givenTemplates() + 1) * size.values();
    // The data's solution, which is kept for the Wiener map, and the next one.
    long kept = 2 * Modes.bytes(size.fields(), size.lmax(), 1);
    return OVERHEAD + size.observationBytes() + factor + Double.BYTES * maps + kept;
  }

  /** The solvers have gone by then, and the factor too, but not its subsets. */
  private static long outputBytes(RunSize size, long factor) {
    return OVERHEAD + size.observationBytes() + factor + WienerFilter.bytes(size);
  }

  private static double timeIn(Lanes lanes) {
    if (lanes.vectorised()) {
      return lanes.width() == Lanes.MAX_WIDTH ? 1 : TIME_IN_SHORT_VECTORS;
    }
    return lanes.width() > 1 ? TIME_IN_NARROW_BATCH : TIME_ALONE;
  }

  /** Whether a batch of maps or of modes would be longer than an array can be. */
  private static boolean overflows(RunSize size, Lanes lanes) {
    long longest = Math.max(size.values(), new AlmLayout(size.lmax()).size());
    return lanes.width() > 1 && longest * lanes.width() > 2L * DataLayout.MOST_VALUES;
  }
}
