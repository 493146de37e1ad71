package org.skylike.core.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.skylike.core.BadInputException;

/**
 * Spectra computed with CLASS 3.3.4 (Blas, Lesgourgues and Tram 2011). An array is a new one, of TT
 * as C_ℓ in µK², indexed by ℓ from 0 to lmax.
 */
public final class BuiltInSpectra {
  private static final List<Spectrum> COLUMNS =
      List.of(Spectrum.TT, Spectrum.EE, Spectrum.BB, Spectrum.TE);

  private BuiltInSpectra() {}

  /** Lensed flat ΛCDM at the Planck 2018 best fit, for lmax up to 3200. */
  public static double[] planck2018(int lmax) {
    return planck2018(lmax, Spectrum.TEMPERATURE).get(Spectrum.TT);
  }

  /** The same sky's TT, EE, BB and TE, as far as they are wanted. */
  public static CmbSpectra planck2018(int lmax, Set<Spectrum> wanted) {
    return parse(reaching(lmax, "Planck 2018", rows("planck2018.txt")), lmax, wanted);
  }

  /** That cosmology's tensor modes alone, for r = 1 at 0.05/Mpc and n_t = 0; zero above ℓ = 600. */
  public static CmbSpectra tensor(int lmax, Set<Spectrum> wanted) {
    return parse(rows("tensor.txt"), lmax, wanted);
  }

  /**
   * Open CDM after Kogut (1999), with Ω = 0.7, Ω_b = 0.05, h = 0.5, n = 1 and Q = 18 µK, for lmax
   * up to 400.
   */
  public static double[] paperCdm(int lmax) {
    return parse(reaching(lmax, "open CDM", rows("open-cdm.txt")), lmax, Spectrum.TEMPERATURE)
        .get(Spectrum.TT);
  }

  private static List<String> rows(String resource) {
    try (InputStream in = BuiltInSpectra.class.getResourceAsStream(resource)) {
      String text = new String(Objects.requireNonNull(in, resource).readAllBytes(), UTF_8);
      return text.lines().filter(line -> !line.startsWith("#")).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<String> reaching(int lmax, String name, List<String> rows) {
    int last = rows.size() + 1;
    if (lmax > last) {
      throw new BadInputException(
          ("The built-in %s spectrum ends at l = %s, but lmax is %s. Lower lmax, or give a longer"
                  + " spectrum as model.spectrum.file.")
              .formatted(name, last, lmax));
    }
    return rows;
  }

  private static CmbSpectra parse(List<String> rows, int lmax, Set<Spectrum> wanted) {
    Map<Spectrum, double[]> spectra = new EnumMap<>(Spectrum.class);
    COLUMNS.stream().filter(wanted::contains).forEach(s -> spectra.put(s, new double[lmax + 1]));
    for (int row = 0; row < Math.min(rows.size(), lmax - 1); row++) {
      int l = row + 2;
      String[] cells = rows.get(row).split(" ", -1);
      spectra.forEach(
          (spectrum, cl) ->
              cl[l] = Double.parseDouble(cells[COLUMNS.indexOf(spectrum)]) / Spectra.dlFactor(l));
    }
    return new CmbSpectra(spectra);
  }
}
