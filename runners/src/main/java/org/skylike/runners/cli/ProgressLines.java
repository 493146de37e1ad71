package org.skylike.runners.cli;

import java.util.Locale;
import java.util.Optional;

/** Words the progress of a fit: a line for each round, and more while a long one lasts. */
final class ProgressLines {
  /** Lines come after a fifth of the time so far, within these limits. */
  private static final double SHORTEST_GAP = 3;

  private static final double LONGEST_GAP = 60;

  private final Forecast forecast = new Forecast();
  private long shownRound;
  private double shownAt;

  /** The line to show now, so many seconds after the start, if any. */
  Optional<String> update(double seconds, Work work) {
    forecast.observe(seconds, work);
    double gap = Math.max(SHORTEST_GAP, Math.min(LONGEST_GAP, seconds / 5));
    if (work.solvesPlanned() == 0
        || work.round() == 0
        || (work.round() == shownRound && seconds - shownAt < gap)) {
      return Optional.empty();
    }
    shownRound = work.round();
    shownAt = seconds;
    return Optional.of(
        String.format(
            Locale.ROOT,
            "round %d: %d of %d solves done after %s; %s",
            work.round(),
            work.solves(),
            work.solvesPlanned(),
            duration(seconds),
            forecast.leftAt(seconds).map(ProgressLines::words).orElse("setting up")));
  }

  private static String words(Forecast.Left left) {
    return left.isGuess()
        ? "at a guess " + duration(left.seconds()) + " left in all"
        : "about " + duration(left.seconds()) + " left in all, unless a round is added";
  }

  private static String duration(double seconds) {
    if (seconds < 100) {
      return (long) Math.ceil(seconds) + " s";
    }
    return seconds < 6000
        ? Math.round(seconds / 60) + " min"
        : String.format(Locale.ROOT, "%.1f h", seconds / 3600);
  }
}
