package org.skylike.runners.cli;

/**
 * What a command's fits have done, and have yet to do, at one moment.
 *
 * @param round the latest that has begun
 * @param searching how many fits have not yet begun to calibrate
 * @param solves those of the batches that have ended
 * @param solvesPlanned those of the rounds that have begun
 * @param solvesAhead a guess at those of the later rounds
 * @param iterations of the batches that have ended
 * @param iterationsUnderWay of the batches in hand, if this JVM solves them
 * @param passes over the subsets, for the determinant
 */
record Work(
    long round,
    long searching,
    long solves,
    long solvesPlanned,
    long solvesAhead,
    long iterations,
    long iterationsUnderWay,
    long passes,
    long passesPlanned) {
  static final Work NONE = new Work(0, 0, 0, 0, 0, 0, 0, 0, 0);

  long allIterations() {
    return iterations + iterationsUnderWay;
  }

  /** A fit that still searches has at least one to come. */
  long passesLeft() {
    return Math.max(0, passesPlanned - passes) + searching;
  }
}
