package org.skylike.core.model;

import static org.skylike.core.model.Spectrum.BB;
import static org.skylike.core.model.Spectrum.EB;
import static org.skylike.core.model.Spectrum.EE;
import static org.skylike.core.model.Spectrum.TB;
import static org.skylike.core.model.Spectrum.TE;
import static org.skylike.core.model.Spectrum.TT;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The spectra of a sky: C_ℓ in µK² for ℓ from 0 to lmax. One that was not given is zero. Immutable.
 */
public final class CmbSpectra {
  /** What rounding may add to a squared correlation of 1. */
  private static final double SLACK = 1e-9;

  private final Map<Spectrum, double[]> spectra;
  private final int lmax;

  /** Keeps the map and its arrays, which nobody may then modify. */
  CmbSpectra(Map<Spectrum, double[]> spectra) {
    if (spectra.isEmpty()) {
      throw new IllegalArgumentException("At least one spectrum is needed");
    }
    this.spectra = spectra;
    lmax = spectra.values().iterator().next().length - 1;
    for (double[] cl : spectra.values()) {
      if (cl.length != lmax + 1) {
        throw new IllegalArgumentException("The spectra must all end at the same l");
      }
    }
  }

  /** Copies one or more arrays of the same length, each indexed by ℓ. */
  public static CmbSpectra of(Map<Spectrum, double[]> spectra) {
    Map<Spectrum, double[]> copy = new EnumMap<>(Spectrum.class);
    spectra.forEach((spectrum, cl) -> copy.put(spectrum, cl.clone()));
    return new CmbSpectra(copy);
  }

  /** TT alone. */
  public static CmbSpectra temperature(double[] cl) {
    return of(Map.of(TT, cl));
  }

  /** These spectra, with one added or replaced. */
  public CmbSpectra with(Spectrum spectrum, double[] cl) {
    Map<Spectrum, double[]> changed = new EnumMap<>(spectra);
    changed.put(spectrum, cl.clone());
    return new CmbSpectra(changed);
  }

  /** Those of these spectra that are among the wanted ones; zeros if none is. */
  public CmbSpectra only(Set<Spectrum> wanted) {
    Map<Spectrum, double[]> kept = new EnumMap<>(spectra);
    kept.keySet().retainAll(wanted);
    if (kept.isEmpty()) {
      kept.put(wanted.iterator().next(), new double[lmax + 1]);
    }
    return new CmbSpectra(kept);
  }

  public int lmax() {
    return lmax;
  }

  /** The spectra that were given. */
  public Set<Spectrum> present() {
    return Collections.unmodifiableSet(spectra.keySet());
  }

  /** A new array, indexed by ℓ. */
  public double[] get(Spectrum spectrum) {
    double[] cl = spectra.get(spectrum);
    return cl == null ? new double[lmax + 1] : cl.clone();
  }

  /** Adds a multiple of one spectrum to an array that is at least as long. */
  public void addTo(double[] sum, double factor, Spectrum spectrum) {
    double[] cl = spectra.get(spectrum);
    for (int l = 0; cl != null && l <= lmax; l++) {
      sum[l] += factor * cl[l];
    }
  }

  public double at(Spectrum spectrum, int l) {
    double[] cl = spectra.get(spectrum);
    return cl == null ? 0 : cl[l];
  }

  /**
   * The spectra once the polarisation has turned by an angle β, so that E′ = E cos 2β − B sin 2β
   * and B′ = E sin 2β + B cos 2β.
   */
  public CmbSpectra rotated(double degrees) {
    if (degrees == 0) {
      return this;
    }
    double c = Math.cos(2 * Math.toRadians(degrees));
    double s = Math.sin(2 * Math.toRadians(degrees));
    double[] ee = get(EE);
    double[] bb = get(BB);
    double[] eb = get(EB);
    double[] te = get(TE);
    double[] tb = get(TB);
    for (int l = 0; l <= lmax; l++) {
      double e = ee[l];
      double b = bb[l];
      double x = eb[l];
      ee[l] = c * c * e + s * s * b - 2 * c * s * x;
      bb[l] = s * s * e + c * c * b + 2 * c * s * x;
      eb[l] = c * s * (e - b) + (c * c - s * s) * x;
      double t = te[l];
      te[l] = c * t - s * tb[l];
      tb[l] = s * t + c * tb[l];
    }
    Map<Spectrum, double[]> turned = new EnumMap<>(spectra);
    turned.putAll(Map.of(EE, ee, BB, bb, EB, eb, TE, te, TB, tb));
    return new CmbSpectra(turned);
  }

  /**
   * Why no sky can have these spectra, as in "C_l = -1.0 at l = 5 in EE, ...". It is empty if they
   * are finite and positive semi-definite from ℓ = 2 up.
   */
  public Optional<String> flaw() {
    for (Map.Entry<Spectrum, double[]> entry : spectra.entrySet()) {
      Spectrum spectrum = entry.getKey();
      double[] cl = entry.getValue();
      for (int l = 2; l <= lmax; l++) {
        if (!Double.isFinite(cl[l]) || (cl[l] < 0 && !spectrum.isCross())) {
          return describe(
              "C_l = %s at l = %d in %s, which must be finite%s",
              cl[l], l, spectrum, spectrum.isCross() ? "" : " and not negative");
        }
        if (spectrum.isCross() && Math.abs(cl[l]) > (1 + SLACK) * scale(spectrum, l)) {
          return describe(
              "%s^2 > %s * %s at l = %d (%.4g against %.4g), which no sky can have",
              spectrum,
              spectrum.first(),
              spectrum.second(),
              l,
              cl[l] * cl[l],
              Math.pow(scale(spectrum, l), 2));
        }
      }
    }
    boolean linksB = spectra.containsKey(TB) || spectra.containsKey(EB);
    for (int l = 2; linksB && l <= lmax; l++) {
      double te = correlation(TE, l);
      double tb = correlation(TB, l);
      double eb = correlation(EB, l);
      if (te * te + tb * tb + eb * eb - 2 * te * tb * eb > 1 + 10 * SLACK) {
        return describe(
            "TE, TB and EB that together are too large at l = %d: the matrix of the spectra is not positive semi-definite",
            l);
      }
    }
    return Optional.empty();
  }

  /** √(TT·EE) for TE, and so on; a power spectrum's own value. */
  double scale(Spectrum spectrum, int l) {
    return Math.sqrt(at(spectrum.first(), l)) * Math.sqrt(at(spectrum.second(), l));
  }

  /** TE/√(TT·EE), and so on; zero where either field has no power. */
  double correlation(Spectrum cross, int l) {
    double scale = scale(cross, l);
    return scale > 0 ? at(cross, l) / scale : 0;
  }

  private static Optional<String> describe(String format, Object... values) {
    return Optional.of(String.format(Locale.ROOT, format, values));
  }
}
