package org.skylike.core.subset;

import java.util.List;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.DenseCovariance;
import org.skylike.core.covariance.WhitenedTemplates;
import org.skylike.core.data.Observation;

/** ln|M| itself, from the dense matrix, with the templates projected out. */
record FullDeterminant(Observation observation) implements SubsetDeterminant {
  FullDeterminant {
    DenseCovariance.requireMemory(observation.size());
  }

  @Override
  public List<DeterminantPart> parts(List<Covariance> points) {
    return points.stream().map(this::part).toList();
  }

  @Override
  public double diagonalScale(Covariance point) {
    return 1;
  }

  private DeterminantPart part(Covariance point) {
    double logDeterminant =
        DenseCovariance.inTurn(
            observation,
            point.reduced(),
            dense ->
                dense.logDeterminant()
                    + new WhitenedTemplates(dense, observation.templates()).logDeterminant());
    return new DeterminantPart(logDeterminant).scaled(point, observation.degreesOfFreedom());
  }
}
