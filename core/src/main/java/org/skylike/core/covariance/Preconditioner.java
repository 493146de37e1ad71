package org.skylike.core.covariance;

import org.skylike.core.lanes.Lanes;

/** A cheap, symmetric and positive definite P ≈ M⁻¹. Immutable. */
public interface Preconditioner {
  /**
   * Writes P x into {@code out}, which holds zeros, for a batch. It may round x's last bits.
   *
   * @return xᵀP x for each lane
   */
  double[] multiply(double[] x, double[] out, Lanes lanes);
}
