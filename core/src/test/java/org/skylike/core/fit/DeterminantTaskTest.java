package org.skylike.core.fit;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.hasSize;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.skylike.core.TestSky;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.subset.DeterminantPart;
import org.skylike.core.subset.SubsetKind;

class DeterminantTaskTest {
  /** The plan has room for only one set of its tables in each batch. */
  @Test
  void aPassWithoutMapsWaitsWhileEveryBatchIsInHand()
      throws ExecutionException, InterruptedException {
    FitSettings settings = new FitSettings(SubsetKind.LOCAL, 8, 1, 1000);
    FitContext context =
        new FitContext(
            TestSky.problem(TestSky.cut(4, 10), settings, TestSky.AMPLITUDE), Lanes.best());
    double[] point = {1};
    DeterminantTask task = new DeterminantTask(0, List.of(point), point, new int[0]);
    FutureTask<List<DeterminantPart>> pass = new FutureTask<>(() -> task.run(context));
    assertTrue(holding(context, context.memory().concurrency(), () -> waitsForATurn(pass)));
    assertThat(pass.get(), hasSize(1));
  }

  private static boolean holding(FitContext context, int turns, BooleanSupplier check) {
    return turns == 0
        ? check.getAsBoolean()
        : context.gradients().inTurn(() -> holding(context, turns - 1, check));
  }

  private static boolean waitsForATurn(Runnable work) {
    Thread thread = new Thread(work);
    thread.start();
    while (thread.isAlive()) {
      Object blocker = LockSupport.getBlocker(thread);
      if (blocker != null && Semaphore.class.equals(blocker.getClass().getEnclosingClass())) {
        return true;
      }
      LockSupport.parkNanos(1_000_000);
    }
    return false;
  }
}
