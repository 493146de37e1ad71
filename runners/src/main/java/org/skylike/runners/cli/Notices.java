package org.skylike.runners.cli;

import java.io.PrintWriter;
import java.util.List;
import org.skylike.core.lanes.VectorSupport;
import org.skylike.core.solve.MemoryPlan;

/** What a command says on standard error before and after its work. */
final class Notices {
  /** A slowdown that is worth a line. */
  private static final double NOTICEABLE = 1.05;

  private Notices() {}

  static void print(List<String> notes, List<String> warnings, PrintWriter err) {
    notes.forEach(err::println);
    warnings.forEach(warning -> err.println("warning: " + warning));
  }

  static void printPlan(MemoryPlan plan, PrintWriter err) {
    err.printf(
        "solver: %s kernels, %d %s in a batch, up to %d at a time, about %.1f GB of a heap of %.1f GB%n",
        plan.lanes().label(),
        plan.lanes().width(),
        plan.lanes().width() == 1 ? "map" : "maps",
        plan.concurrency(),
        plan.bytes() / 1e9,
        Runtime.getRuntime().maxMemory() / 1e9);
    if (plan.slowdown() > NOTICEABLE) {
      err.printf(
          "memory: to fit the heap of %.1f GB, solves take about %.1f times as long as they would with SKYLIKE_JAVA_OPTS=-Xmx%dm%n",
          Runtime.getRuntime().maxMemory() / 1e9,
          plan.slowdown(),
          MemoryPlan.heapFor(plan.ampleBytes()));
    }
    if (!plan.lanes().simd().vectorised()) {
      print(
          List.of(),
          List.of(
              "using scalar code, which is much slower: " + VectorSupport.fallbackReason() + "."),
          err);
    }
  }
}
