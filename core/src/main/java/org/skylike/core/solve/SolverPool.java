package org.skylike.core.solve;

import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;
import org.skylike.core.data.Observation;
import org.skylike.core.lanes.Lanes;

/** Lends out the workspaces of one observation, as many at once as memory allows. Thread safe. */
final class SolverPool {
  private final Observation observation;
  private final Lanes lanes;
  private final Semaphore turns;
  private final Queue<BatchSolver> idle = new ConcurrentLinkedQueue<>();

  SolverPool(Observation observation, MemoryPlan memory) {
    this.observation = observation;
    lanes = memory.lanes();
    turns = new Semaphore(memory.concurrency());
  }

  /** Frees the solvers that are not in use. */
  void release() {
    idle.clear();
  }

  /** Does some work with a solver, waiting first if all are in use. */
  <T> T with(Function<BatchSolver, T> work) {
    return inTurn(
        () -> {
          BatchSolver solver =
              Objects.requireNonNullElseGet(idle.poll(), () -> new BatchSolver(observation, lanes));
          try {
            return work.apply(solver);
          } finally {
            idle.add(solver);
          }
        });
  }

  /** The same for work that needs no solver, but takes the place of a batch. */
  <T> T inTurn(Supplier<T> work) {
    turns.acquireUninterruptibly();
    try {
      return work.get();
    } finally {
      turns.release();
    }
  }
}
