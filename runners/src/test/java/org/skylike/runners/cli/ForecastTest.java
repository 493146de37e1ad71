package org.skylike.runners.cli;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Plays fits on a clock of its own, so the true time left is known at every moment. */
class ForecastTest {
  private static final double ITERATION = 3;
  private static final double PASS = 240;
  private static final double OUTPUTS = 40;

  private record Moment(double seconds, Work work) {}

  /** Searches with one batch, calibrates with four and two passes, and ends with two batches. */
  private static final class Fit {
    private final List<Moment> moments = new ArrayList<>();
    private final int perSolve;
    private final boolean local;
    private double seconds;
    private int round;
    private long planned;
    private long ahead;
    private long solves;
    private long passes;

    Fit(double setUp, int perSolve, boolean local) {
      this.perSolve = perSolve;
      this.local = local;
      begin(8, 48);
      seconds = setUp;
      batches(1);
      begin(32, 16);
      batches(2);
      for (int pass = 0; pass < 2; pass++) {
        seconds += PASS;
        passes++;
        note(0);
      }
      batches(2);
      begin(16, 0);
      batches(2);
      seconds += OUTPUTS;
    }

    private void begin(int own, int later) {
      round++;
      planned += own;
      ahead = later;
      note(0);
    }

    private void batches(int count) {
      for (int batch = 0; batch < count; batch++) {
        for (int step = 1; step <= perSolve; step++) {
          seconds += 8 * ITERATION;
          solves += step == perSolve ? 8 : 0;
          note(local && step < perSolve ? 8L * step : 0);
        }
      }
    }

    private void note(long underWay) {
      int searching = round == 1 ? 1 : 0;
      moments.add(
          new Moment(
              seconds,
              new Work(
                  round,
                  searching,
                  solves,
                  planned,
                  ahead,
                  solves * perSolve,
                  underWay,
                  passes,
                  2L * (1 - searching))));
    }
  }

  @ParameterizedTest
  @CsvSource({"200, 5, true", "20000, 5, true", "200, 40, true", "20000, 5, false"})
  void coversTheWholeFitWhateverTheSetUpTook(double setUp, int perSolve, boolean local) {
    Fit fit = new Fit(setUp, perSolve, local);
    Forecast forecast = new Forecast();
    int measured = 0;
    for (Moment moment : fit.moments) {
      forecast.observe(moment.seconds(), moment.work());
      Optional<Forecast.Left> left = forecast.leftAt(moment.seconds());
      double truth = fit.seconds - moment.seconds();
      if (left.isEmpty()) {
        continue;
      }
      assertThat(left.get().isGuess(), is(moment.work().passes() == 0));
      if (!left.get().isGuess()) {
        measured++;
        assertThat(left.get().seconds(), closeTo(truth, 10));
      } else if (perSolve == 5 || moment.work().solves() > 0) {
        assertThat(left.get().seconds(), closeTo(truth, 0.3 * truth));
      }
    }
    assertThat(measured, greaterThan(4 * perSolve));
  }

  @Test
  void theGuessGrowsWhileAFirstBatchOutlastsIt() {
    Forecast forecast = new Forecast();
    List<Double> guesses = new ArrayList<>();
    for (Moment moment : new Fit(200, 40, true).moments.subList(0, 40)) {
      forecast.observe(moment.seconds(), moment.work());
      forecast.leftAt(moment.seconds()).ifPresent(left -> guesses.add(left.seconds()));
    }
    assertThat("from the second iteration on", guesses.size(), is(38));
    assertThat(guesses.get(37), greaterThan(5 * guesses.get(0)));
  }

  @Test
  void aLongPassCountsDownButLeavesTheLaterWorkAlone() {
    Forecast forecast = new Forecast();
    forecast.observe(100, new Work(2, 0, 0, 8, 20, 0, 8, 0, 1));
    forecast.observe(132, new Work(2, 0, 8, 8, 20, 40, 0, 0, 1));
    double atStart = forecast.leftAt(132).orElseThrow().seconds();

    assertThat(forecast.leftAt(192).orElseThrow().seconds(), closeTo(atStart - 60, 1e-9));
    double overdue = forecast.leftAt(5000).orElseThrow().seconds();
    assertThat(overdue, greaterThan(20 * 5.0));
    assertThat(overdue, lessThan(atStart - 60));
  }
}
