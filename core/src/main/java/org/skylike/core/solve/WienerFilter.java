package org.skylike.core.solve;

import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.signal.CrossSpectra;
import org.skylike.core.signal.Modes;
import org.skylike.core.signal.SpectrumMatrix;

/**
 * The expected signal given the data, S Yᵀ M⁻¹Δ. It can make a solve that a fit needs anyway, and
 * then keeps what it needs of it. Thread safe.
 */
public final class WienerFilter {
  private record Kept(Covariance point, Covariance anchor, Modes modes) {}

  private final GradientSolver gradients;
  private volatile @Nullable Kept kept;

  public WienerFilter(GradientSolver gradients) {
    this.gradients = gradients;
  }

  /** As {@link Solver#solve}, for a request whose first map is the data. */
  public List<List<Solution>> solveAndKeep(SolveRequest request) {
    GradientSolver.WithModes solved = gradients.solveWithModes(request);
    kept = new Kept(request.points().get(0), request.anchor(), solved.firstModes());
    return solved.solutions();
  }

  /**
   * One part of the signal, in µK and in one lane. It costs a solve unless that was kept.
   *
   * @param part the covariance of that part with the whole signal
   */
  public Modes filter(SpectrumMatrix part, Covariance point, Covariance anchor) {
    return filter(part::get, point, anchor);
  }

  /** The same for a part that correlates with the rest, whose covariance is then not symmetric. */
  public Modes filter(CrossSpectra part, Covariance point, Covariance anchor) {
    Kept own = kept;
    if (own == null || !own.point().equals(point) || !own.anchor().equals(anchor)) {
      SolveRequest request = SolveRequest.ofData(List.of(point), anchor);
      own = new Kept(point, anchor, gradients.solveWithModes(request).firstModes());
      kept = own;
    }
    return own.modes().times((a, b) -> MathArrays.scale(1 / point.noiseScale(), part.get(a, b)));
  }
}
