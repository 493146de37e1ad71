package org.skylike.core.solve;

import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * What is kept of z = M⁻¹Δ for one map at one parameter point.
 *
 * @param error the estimated error of χ² when the solve stopped
 * @param power q_ℓ = Σ_m (Yᵀz)_ℓm (Yᵀz)_ℓmᵀ in µK⁻², so that ∂χ² = −Σ tr(∂S_ℓ q_ℓ)
 * @param errorByIteration the estimated error after each step
 */
public record Solution(
    double chiSquared, double error, SpectrumMatrix power, double[] errorByIteration) {

  public int iterations() {
    return errorByIteration.length;
  }

  /** The solution for the map times √{@code mapVariance}, and M times {@code matrixScale}. */
  Solution scaled(double mapVariance, double matrixScale) {
    double factor = mapVariance / matrixScale;
    return new Solution(
        factor * chiSquared,
        factor * error,
        power.times(factor / matrixScale),
        MathArrays.scale(factor, errorByIteration));
  }
}
