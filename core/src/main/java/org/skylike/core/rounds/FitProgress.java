package org.skylike.core.rounds;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skylike.core.fit.CalibratedDeterminant;
import org.skylike.core.fit.Estimate;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.RoundPlan;
import org.skylike.core.fit.Search;
import org.skylike.core.posterior.Survey;

/**
 * A fit between two rounds: all that is needed to go on.
 *
 * @param plan of the next round; null once the fit has ended
 * @param centres of the rounds so far, in order
 * @param determinant from the latest round that calibrated
 * @param estimate present once the maximum is found, as is the {@code survey}
 * @param controlled whether it uses the control variate. One that began without it ends so too.
 */
public record FitProgress(
    @Nullable RoundPlan plan,
    List<double[]> centres,
    @Nullable CalibratedDeterminant determinant,
    @Nullable Estimate estimate,
    @Nullable Survey survey,
    boolean controlled) {

  /** Before the first round. */
  public static FitProgress start(FitProblem problem) {
    return new FitProgress(Search.first(problem), List.of(), null, null, null, true);
  }
}
