package org.skylike.transforms;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.util.SerializableUtils;
import org.junit.jupiter.api.Test;
import org.skylike.core.BadInputException;
import org.skylike.core.TestSky;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.lanes.Lanes;
import org.skylike.schemas.Run;
import org.skylike.schemas.Status;

class ContextCacheTest {
  private static final FitProblem PROBLEM =
      TestSky.problem(TestSky.cut(8, 10), FitSettings.DEFAULT, TestSky.AMPLITUDE);
  private static final long BYTES = new FitContext(PROBLEM, Lanes.best()).memory().retainedBytes();

  private final List<Integer> loads = new ArrayList<>();

  @Test
  void runsThatFitAreLoadedOnce() {
    ContextCache<Integer> cache = new ContextCache<>(4 * BYTES);
    Stream.of(1, 2, 3, 1, 2, 3).forEach(key -> cache.get(key, () -> load(key)));
    assertThat(loads, contains(1, 2, 3));
  }

  @Test
  void runsBeyondTheCapacityAreDroppedAndLoadedAgain() {
    ContextCache<Integer> cache = new ContextCache<>(5 * BYTES / 2);
    IntStream.range(0, 6).forEach(key -> cache.get(key, () -> load(key)));
    loads.clear();
    IntStream.range(0, 6).forEach(key -> cache.get(key, () -> load(key)));
    assertThat(loads.size(), greaterThan(3));
  }

  @Test
  void aRunLargerThanTheCapacityIsKeptAloneWhileItWorks() {
    ContextCache<Integer> cache = new ContextCache<>(BYTES / 2);
    cache.work(1, () -> load(1), FitContext::problem);
    FitContext second = cache.work(2, () -> load(2), context -> context);
    loads.clear();
    assertThat(cache.get(2, () -> load(2)), is(second));
    cache.get(1, () -> load(1));
    assertThat(loads, contains(1));
  }

  @Test
  void aLoadWaitsWhileARunLargerThanTheCapacityWorks() throws InterruptedException {
    ContextCache<Integer> cache = new ContextCache<>(BYTES / 2);
    Thread other = new Thread(() -> cache.get(2, () -> load(2)));
    cache.work(
        1,
        () -> load(1),
        context -> {
          other.start();
          while (other.isAlive() && other.getState() != Thread.State.WAITING) {
            Thread.onSpinWait();
          }
          // The working thread's own loads cannot wait for it.
          return cache.get(3, () -> load(3));
        });
    other.join();
    assertThat(loads, contains(1, 3, 2));
  }

  @Test
  void aFailedLoadIsTriedAgain() {
    ContextCache<Integer> cache = new ContextCache<>(4 * BYTES);
    assertThrows(
        BadInputException.class,
        () ->
            cache.get(
                1,
                () -> {
                  throw new BadInputException("no map");
                }));
    assertThat(cache.get(1, () -> load(1)).problem(), is(PROBLEM));
  }

  @Test
  void twoLoadersOfOneSpecificationKeepTheirOwnProblems() {
    Run run = Run.newBuilder().setId("a").setSpecification("the same").build();
    for (int nside : new int[] {2, 4}) {
      ProblemLoader loader =
          unused -> TestSky.problem(TestSky.cut(nside, 10), FitSettings.DEFAULT, TestSky.AMPLITUDE);
      FitContext context = RunContexts.of(loader).get(run);
      assertThat(context.problem().observation().layout().grid().nside(), is(nside));
      assertThat(SerializableUtils.clone(RunContexts.of(loader)).get(run), is(context));
    }
  }

  @Test
  void aFailedLoadLeavesAnotherThreadsContextAlone() {
    ContextCache<Integer> cache = new ContextCache<>(4 * BYTES);
    assertThrows(
        BadInputException.class,
        () ->
            cache.get(
                1,
                () -> {
                  cache.clear();
                  cache.get(1, () -> load(1));
                  throw new BadInputException("no map");
                }));
    cache.get(1, () -> load(1));
    assertThat(loads, contains(1));
  }

  @Test
  void aLoaderIsTheSameAfterTravellingAndMayHandOverItsProblem() {
    Run run = Run.newBuilder().setId("a").setSpecification("travels").build();
    Map<String, Integer> nsides = new HashMap<>(1024);
    nsides.put("a", 2);
    ProblemLoader loader =
        r ->
            TestSky.problem(
                TestSky.cut(nsides.get(r.getId()), 10), FitSettings.DEFAULT, TestSky.AMPLITUDE);
    FitContext context = RunContexts.of(loader).get(run);

    RunContexts elsewhere = RunContexts.of(SerializableUtils.clone(loader));
    assertThat(elsewhere.get(run), is(context));
    assertThat(elsewhere.take(run), is(Optional.of(context.problem())));
    assertThat(elsewhere.take(run), is(Optional.empty()));
  }

  @Test
  void aLoaderThatCannotTravelCanStartAFit() {
    Run run = Run.newBuilder().setId("a").setSpecification("stays").build();
    assertThat(FitStates.start(run, r -> load(1).problem()).getStatus(), is(Status.RUNNING));
  }

  private FitContext load(int key) {
    loads.add(key);
    return new FitContext(PROBLEM, Lanes.best());
  }
}
