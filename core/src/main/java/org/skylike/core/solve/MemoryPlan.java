package org.skylike.core.solve;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.skylike.core.BadInputException;
import org.skylike.core.data.Observation;
import org.skylike.core.data.RunSize;
import org.skylike.core.harmonic.AlmLayout;
import org.skylike.core.io.Memory;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.subset.SubsetGroups;

/**
 * How wide a batch is, how large its preconditioner, and how many batches are solved at once. They
 * are chosen together before any work, as the fastest that fit the heap. None changes a result by
 * more than the tolerance of a solve.
 *
 * @param groups those of the preconditioner
 * @param anchors for how many the preconditioners are kept
 * @param bytes the heap that the work then takes with one of them, roughly
 * @param slowdown about how many times longer a solve takes than in an ample heap
 * @param ampleBytes what the work takes there, with one batch at a time
 */
public record MemoryPlan(
    Lanes lanes,
    SubsetGroups groups,
    int concurrency,
    int anchors,
    long bytes,
    double slowdown,
    long ampleBytes) {

  /** From this size on, one batch keeps several cores busy. */
  private static final int LARGE_MAP = 65_536;

  private static final int CORES_PER_LARGE_BATCH = 4;

  /** The posterior of a small map may be too wide for one anchor. */
  private static final int ANCHORS_OF_SMALL_MAP = 4;

  /** The time of an iteration for each map, beside that in eight vectorised lanes, at Nside 256. */
  private static final double TIME_IN_SHORT_VECTORS = 1.6;

  private static final double TIME_IN_NARROW_BATCH = 2.4;
  private static final double TIME_ALONE = 3.1;

  /** One way to solve. */
  private record Choice(Lanes lanes, SubsetGroups groups, HeapUse use) {
    long bytes(int concurrency) {
      return use.peak(concurrency);
    }

    /** If each batch may have an anchor of its own, which is no longer among those kept. */
    long bytes(int concurrency, int anchors) {
      return bytes(concurrency) + (anchors + concurrency - 2) * use.preconditioner();
    }

    double time() {
      return timeIn(lanes) * groups.slowdown();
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

  /** Whether a heap has room for work of so many bytes. */
  public static boolean fits(long bytes, long heap) {
    return bytes <= Memory.usableShare() * heap;
  }

  /** A heap in which work of so many bytes fits, in whole MiB. */
  public static long heapFor(long bytes) {
    // Java keeps a little of what -Xmx gives it.
    return (long) Math.ceil(1.01 * bytes / Memory.usableShare() / (1 << 20)) + 8;
  }

  /** Says that a run does not fit a heap, and that its work takes from least to most bytes. */
  public static String refusal(long values, String lmax, long least, long most, long heap) {
    long enough = heapFor(most);
    return String.format(
        Locale.ROOT,
        "This run (%,d values, lmax %s) needs a heap of %s, and Java has %d MB. Give it more"
            + " (SKYLIKE_JAVA_OPTS=-Xmx%dm for the launcher), or lower the Nside or lmax.",
        values,
        lmax,
        heapFor(least) == enough
            ? enough + " MB"
            : heapFor(least) + " MB, or up to " + enough + " MB if it is deep",
        heap >> 20,
        enough);
  }

  /**
   * The heap that keeping this run adds to a JVM. The overhead is paid once for all runs, while a
   * small run keeps several preconditioners.
   */
  public long retainedBytes() {
    return Math.min(bytes, 2 * (bytes - HeapUse.OVERHEAD));
  }

  private static boolean isLarge(Observation observation) {
    return observation.size() >= LARGE_MAP;
  }

  private static int mostAnchors(Observation observation) {
    return isLarge(observation) ? 1 : ANCHORS_OF_SMALL_MAP;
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
                  return new BadInputException(
                      refusal(observation.size(), lmax, least, least, heap));
                });
    boolean large = isLarge(observation);
    int concurrency = large ? Math.max(1, threads / CORES_PER_LARGE_BATCH) : threads;
    while (!fits(large ? best.bytes(concurrency) : best.bytes(concurrency, 1), heap)) {
      concurrency--;
    }
    int anchors = mostAnchors(observation);
    while (anchors > 1 && !fits(best.bytes(concurrency, anchors), heap)) {
      anchors--;
    }
    return new MemoryPlan(
        best.lanes(),
        best.groups(),
        concurrency,
        anchors,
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
    for (SubsetGroups groups : leanerAndLeaner(richest)) {
      long factor = groups.bytes();
      for (Lanes lanes : widths) {
        // Each preconditioner that is kept has workspace of its own for the corrections.
        long corrections =
            groups.sumLayouts().stream()
                .mapToLong(sum -> CutOffCorrection.bytes(sum, size.lmax(), lanes.width()))
                .sum();
        HeapUse use =
            HeapUse.of(size, factor, groups.mostJoined(), lanes.width())
                .plusInEachBatch(mostAnchors(observation) * corrections);
        choices.add(new Choice(lanes, groups, use));
      }
    }
    choices.sort(Comparator.comparingDouble(Choice::time));
    return choices;
  }

  private static List<SubsetGroups> leanerAndLeaner(SubsetGroups richest) {
    return Stream.iterate(
            Optional.of(richest), Optional::isPresent, some -> some.flatMap(SubsetGroups::leaner))
        .map(Optional::orElseThrow)
        .toList();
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
