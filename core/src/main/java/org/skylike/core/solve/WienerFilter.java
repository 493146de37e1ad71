package org.skylike.core.solve;

import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.util.MathArrays;
import org.jspecify.annotations.Nullable;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.data.RunSize;
import org.skylike.core.harmonic.SkyTransform;
import org.skylike.core.signal.CrossSpectra;
import org.skylike.core.signal.Modes;
import org.skylike.core.signal.SpectrumMatrix;
import org.skylike.core.sphere.Coverage;

/**
 * The expected signal given the data, S Yᵀ M⁻¹Δ. It can make a solve that a fit needs anyway, and
 * then keeps what it needs of it. Thread safe.
 */
public final class WienerFilter {
  /** Its maps cover the whole sky, unless less than one part in this many is observed. */
  public static final int PATCH = 4;

  private record Kept(Covariance point, Covariance anchor, Modes modes) {}

  private final GradientSolver gradients;
  private volatile @Nullable Kept kept;

  public WienerFilter(GradientSolver gradients) {
    this.gradients = gradients;
  }

  /** The heap that its maps take while they are made and drawn, roughly. */
  static long bytes(RunSize size) {
    Coverage sky = Coverage.wholeSky(size.grid());
    Coverage widest =
        size.spins().stream()
            .flatMap(List::stream)
            .max(Comparator.comparingInt(Coverage::pixels))
            .orElseThrow();
    Coverage shown = widest.pixels() < sky.pixels() / PATCH ? widest : sky;
    // Q and U also give E and B.
    long maps = size.spins().stream().mapToLong(spin -> spin.size() == 1 ? 1 : 4).sum();
    return (Integer.BYTES + Double.BYTES * maps) * shown.pixels()
        + 2 * Modes.bytes(size.fields(), size.lmax(), 1)
        + Math.max(
            SkyTransform.bytes(List.of(shown), size.lmax(), 1), Double.BYTES * size.values());
  }

  /** As {@link Solver#solve}, for a request whose first map is the data. */
  public List<List<Solution>> solveAndKeep(SolveRequest request) {
    // Room is made first, so that a large map never holds two.
    kept = null;
    GradientSolver.WithModes solved = gradients.solveWithModes(request);
    kept = new Kept(request.points().get(0), request.anchor(), solved.firstModes());
    return solved.solutions();
  }

  /**
   * One part of the signal, in µK and in one lane. It costs a solve unless that was kept. The
   * solver is then {@linkplain GradientSolver#release released}, so that maps can take its place in
   * the heap.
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
      kept = null;
      SolveRequest request = SolveRequest.ofData(List.of(point), anchor);
      own = new Kept(point, anchor, gradients.solveWithModes(request).firstModes());
      kept = own;
    }
    gradients.release();
    return own.modes().times((a, b) -> MathArrays.scale(1 / point.noiseScale(), part.get(a, b)));
  }
}
