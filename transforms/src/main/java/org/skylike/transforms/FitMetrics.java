package org.skylike.transforms;

import org.apache.beam.sdk.metrics.Counter;
import org.apache.beam.sdk.metrics.Metrics;

/** The Beam counters of a fit, summed over the runs of a job. */
public enum FitMetrics {
  SOLVES_PLANNED("solves_planned"),
  SOLVES("solves"),
  /** Solves that an earlier attempt had stored. */
  SOLVES_RESTORED("solves_restored"),
  ITERATIONS("iterations"),
  /** Parameter points at which ln|M′| was computed. */
  DETERMINANTS("determinants"),
  PASSES_PLANNED("passes_planned"),
  /** Passes over the subsets, each of which gives some determinants. */
  PASSES("passes"),
  /** A guess at the solves of the rounds that have not begun. It falls as they do. */
  SOLVES_AHEAD("solves_ahead"),
  /** The fits whose present round only searches. */
  SEARCHING("searching");

  public static final String NAMESPACE = "skylike";

  /** The distribution of the numbers of the rounds that were started. */
  public static final String ROUND = "round";

  private final String metricName;

  FitMetrics(String metricName) {
    this.metricName = metricName;
  }

  public String metricName() {
    return metricName;
  }

  static void roundStarted(int round) {
    Metrics.distribution(NAMESPACE, ROUND).update(round);
  }

  Counter counter() {
    return Metrics.counter(NAMESPACE, metricName);
  }
}
