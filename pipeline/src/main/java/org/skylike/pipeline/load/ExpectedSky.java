package org.skylike.pipeline.load;

import java.util.Arrays;
import java.util.List;
import org.skylike.core.io.Limits;
import org.skylike.core.layout.Stokes;
import org.skylike.core.model.BuiltInSpectra;
import org.skylike.core.model.Spectrum;
import org.skylike.core.sphere.Healpix;

/**
 * The real microwave sky through a run's beam and pixels, at every ℓ, in I or in each of Q and U.
 * It is the yardstick for the default lmax and the checks before a fit, because it does not move
 * with a poor start.
 */
public final class ExpectedSky {
  /** Where the built-in spectrum ends. */
  public static final int TABULATED = 3200;

  /** Past that, C_ℓ of the lensed damping tail falls about as this power of ℓ. */
  private static final int TAIL_SLOPE = -8;

  /** The share of the scatter of χ² that the default lmax may leave out. */
  private static final double NEGLIGIBLE_SHIFT = 0.01;

  /** The share of the signal's variance that it may leave out when it stops below 3 Nside − 1. */
  private static final double NEGLIGIBLE_SIGNAL = 1e-9;

  /** The variance in µK² of all multipoles from the index up. */
  private final double[] varianceFrom = new double[Limits.LMAX + 2];

  private final List<FieldWindow> windows;
  private final Healpix grid;
  private final int highest;

  /** From the window of T, or those of E and B. */
  ExpectedSky(List<FieldWindow> windows) {
    this(windows, (field, l) -> 0);
  }

  /** C_ℓ in µK², by a field's place among the windows. */
  private interface Power {
    double at(int field, int l);
  }

  private ExpectedSky(List<FieldWindow> windows, Power extra) {
    this.windows = windows;
    grid = windows.get(0).grid();
    highest =
        Math.min(
            highestDefaultLmax(grid),
            windows.stream().mapToInt(FieldWindow::lastMultipole).min().orElseThrow());
    List<double[]> spectra =
        windows.stream().map(window -> spectrum(window.stokes(), TABULATED)).toList();
    for (int l = Limits.LMAX; l >= 0; l--) {
      varianceFrom[l] = varianceFrom[l + 1];
      for (int field = 0; l >= 2 && field < windows.size(); field++) {
        double[] cl = spectra.get(field);
        double power =
            l <= TABULATED ? cl[l] : cl[TABULATED] * Math.pow((double) l / TABULATED, TAIL_SLOPE);
        power += extra.at(field, l);
        double window = windows.get(field).estimate(l);
        varianceFrom[l] += (2 * l + 1) / (4 * Math.PI) * power * window * window / windows.size();
      }
    }
  }

  /** With more C_ℓ in each field, which goes on past its end as a power law, and never rises. */
  ExpectedSky plus(List<double[]> foregrounds) {
    return new ExpectedSky(
        windows,
        (field, l) -> {
          double[] cl = foregrounds.get(field);
          int last = cl.length - 1;
          if (l <= last || !(cl[last] > 0 && cl[last - 1] > 0)) {
            return l <= last ? cl[l] : 0;
          }
          double slope = Math.log(cl[last] / cl[last - 1]) / Math.log(last / (last - 1.0));
          return cl[last] * Math.pow((double) l / last, Math.min(0, slope));
        });
  }

  /** C_ℓ in µK² of the field that a Stokes parameter stands for. */
  public static double[] spectrum(Stokes stokes, int lmax) {
    return BuiltInSpectra.planck2018(
            lmax, Spectrum.measuredBy(!stokes.isPolarized(), stokes.isPolarized()))
        .get(Spectrum.valueOf(stokes.field().repeat(2)));
  }

  static int highestDefaultLmax(Healpix grid) {
    return Math.min(4 * grid.nside(), TABULATED);
  }

  double variance() {
    return varianceFrom[0];
  }

  double varianceAbove(int lmax) {
    return varianceFrom[lmax + 1];
  }

  /** The lowest lmax that leaves out no more than this variance. */
  int lmaxLeaving(double variance) {
    int lmax = 2;
    while (varianceAbove(lmax) > variance) {
      lmax++;
    }
    return lmax;
  }

  /** Depends on the noise and the windows but not on the map, so a simulation gets the same. */
  int defaultLmax(double[] noiseVariance) {
    double shift = NEGLIGIBLE_SHIFT * Math.sqrt(2.0 / noiseVariance.length);
    int forNoise = lmaxLeaving(shift * harmonicMean(noiseVariance));
    int forSignal = Math.min(3 * grid.nside() - 1, lmaxLeaving(NEGLIGIBLE_SIGNAL * variance()));
    return Math.max(2, Math.min(highest, Math.max(forNoise, forSignal)));
  }

  /** The noise variance that χ² feels, in which the deepest pixels count most. */
  static double harmonicMean(double[] noiseVariance) {
    return noiseVariance.length / Arrays.stream(noiseVariance).map(variance -> 1 / variance).sum();
  }
}
