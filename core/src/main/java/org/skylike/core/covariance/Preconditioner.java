package org.skylike.core.covariance;

import org.skylike.core.lanes.Lanes;

/** A cheap, symmetric and positive definite P ≈ M⁻¹. Immutable. */
public interface Preconditioner {
  /**
   * Adds P x to {@code out}, for a batch.
   *
   * @return xᵀP x for each lane
   */
  double[] addProduct(double[] x, double[] out, Lanes lanes);
}
