package org.skylike.core.signal;

import java.util.stream.IntStream;
import org.skylike.core.layout.Stokes;

/** The beam exp(−[ℓ(ℓ+1) − s²]σ²/2) of a field of spin s, which is zero below ℓ = s. */
public record GaussianBeam(double fwhmArcmin) {
  /** b_ℓ of the field that a Stokes parameter stands for. */
  public double at(Stokes stokes, int l) {
    int spin = stokes.isPolarized() ? 2 : 0;
    double sigma = Math.toRadians(fwhmArcmin / 60) / Math.sqrt(8 * Math.log(2));
    return l < spin ? 0 : Math.exp(-0.5 * (l * (l + 1.0) - spin * spin) * sigma * sigma);
  }

  /** The same for ℓ from 0 to lmax. */
  public double[] upTo(Stokes stokes, int lmax) {
    return IntStream.rangeClosed(0, lmax).mapToDouble(l -> at(stokes, l)).toArray();
  }
}
