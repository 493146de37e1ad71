package org.skylike.core.solve;

import java.util.Optional;
import org.skylike.core.BadInputException;
import org.skylike.core.data.Observation;

/** A way to solve M z = Δ, as {@code method.solver} names it. */
public interface SolverKind {

  /** The name in run files. */
  String key();

  /** The solver of the observation that {@code gradients} serves. */
  Solver solver(GradientSolver gradients);

  /**
   * What to know before starting this solver on an observation.
   *
   * @throws BadInputException if it cannot serve it
   */
  default Optional<String> warning(Observation observation) {
    return Optional.empty();
  }
}
