package org.skylike.runners.cli;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.endsWith;
import static org.hamcrest.Matchers.is;

import java.util.Optional;
import org.junit.jupiter.api.Test;

class ProgressLinesTest {
  private static Work firstBatch(long iterations) {
    return new Work(1, 1, 0, 8, 40, 0, iterations, 0, 0);
  }

  @Test
  void aLongFirstBatchGetsLinesAndSoonAGuess() {
    ProgressLines lines = new ProgressLines();
    assertThat(lines.update(0.5, Work.NONE), is(Optional.empty()));
    assertThat(
        lines.update(1, firstBatch(0)),
        is(Optional.of("round 1: 0 of 8 solves done after 1 s; setting up")));
    assertThat(lines.update(2, firstBatch(0)), is(Optional.empty()));
    assertThat(
        lines.update(300, firstBatch(8)),
        is(Optional.of("round 1: 0 of 8 solves done after 5 min; setting up")));
    // 4 s an iteration, for 24 + 200 + 15 of them, and a pass as long as the set-up.
    assertThat(lines.update(332, firstBatch(16)), is(Optional.empty()));
    assertThat(
        lines.update(360, firstBatch(16)).orElseThrow(),
        endsWith("after 6 min; at a guess 20 min left in all"));
  }

  @Test
  void eachRoundGetsALineAtOnce() {
    ProgressLines lines = new ProgressLines();
    lines.update(10, new Work(2, 0, 0, 24, 15, 0, 8, 1, 1));
    assertThat(
        lines.update(11, new Work(3, 0, 24, 39, 0, 108, 0, 1, 1)),
        is(
            Optional.of(
                "round 3: 24 of 39 solves done after 11 s; about 2 s left in all, unless a round is added")));
  }
}
