package org.skylike.pipeline.load;

import java.util.List;
import org.skylike.core.data.Observation;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.model.ModelAccuracy;
import org.skylike.core.model.TableModel;
import org.skylike.pipeline.run.ParamsSection;

/** What can be found wrong with a run's model before the long work starts. */
final class ModelChecks {
  private ModelChecks() {}

  static void alone(ParameterSpace space, ParamsSection params, Inputs inputs) {
    space.model().cmb().warnings().forEach(inputs::warn);
    // The other models have standard values that mean something; a table's first row may not.
    if (space.model().cmb() instanceof TableModel table) {
      List<String> unlisted =
          table.parameters().stream()
              .filter(p -> p.min() < p.max() && !params.entries().containsKey(p.name()))
              .map(p -> p.name() + " = " + p.standard())
              .toList();
      if (!unlisted.isEmpty()) {
        inputs.warn(
            "What `params` does not list defaults to the table's first row: "
                + String.join(", ", unlisted)
                + ".");
      }
    }
  }

  /** Also refuses a start at which the model has no spectrum. */
  static void againstMap(FitProblem problem, Inputs inputs) {
    Observation observation = problem.observation();
    double[] error = problem.parameters().model().cmb().relativeError();
    double shift =
        ModelAccuracy.largestShift(
            error,
            problem.sky(problem.parameters().start()).get(0, 0),
            observation.noise().whiteVariance(),
            observation.layout().grid().pixelCount());
    ModelAccuracy.warning(error, shift).ifPresent(inputs::warn);
  }
}
