package org.skylike.core.covariance;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.skylike.core.TestSky;
import org.skylike.core.data.Observation;
import org.skylike.core.signal.SpectrumMatrix;

class DenseCovarianceTest {
  @Test
  void threadsHoldOneWholeMatrixAtATime() throws InterruptedException, ExecutionException {
    Observation sky = TestSky.cut(2, 10);
    SpectrumMatrix signal = TestSky.covariance(sky, 1).signal();
    AtomicInteger held = new AtomicInteger();
    Function<DenseCovariance, Integer> count =
        dense -> {
          held.incrementAndGet();
          LockSupport.parkNanos(50_000_000);
          return held.getAndDecrement();
        };
    ExecutorService threads = Executors.newFixedThreadPool(4);
    List<Future<Integer>> counts =
        Stream.generate(() -> threads.submit(() -> DenseCovariance.inTurn(sky, signal, count)))
            .limit(4)
            .toList();
    threads.shutdown();
    for (Future<Integer> atOnce : counts) {
      assertEquals(1, atOnce.get());
    }
  }
}
