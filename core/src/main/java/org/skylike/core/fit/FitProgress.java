package org.skylike.core.fit;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fit between two rounds: all that is needed to go on.
 *
 * @param plan of the next round; null once the fit has ended
 * @param centres of the rounds so far, in order
 * @param determinant from the latest round that calibrated
 * @param estimate present once the maximum is found
 */
public record FitProgress(
    @Nullable RoundPlan plan,
    List<double[]> centres,
    @Nullable CalibratedDeterminant determinant,
    @Nullable Estimate estimate) {

  /** Before the first round. */
  public static FitProgress start(FitProblem problem) {
    return new FitProgress(Search.first(problem), List.of(), null, null);
  }
}
