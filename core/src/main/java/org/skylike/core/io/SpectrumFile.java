package org.skylike.core.io;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Power spectra from a text or FITS file.
 *
 * @param columns those of the wanted spectra that the file holds, as C_ℓ in µK² indexed by ℓ; NaN
 *     where it has no value
 * @param description how the file was understood, in one line
 */
public record SpectrumFile(
    ByteSource source,
    Role role,
    Map<SpectrumName, double[]> columns,
    String description,
    List<String> warnings) {
  /** Whether a file holds C_ℓ, D_ℓ = ℓ(ℓ+1)C_ℓ/2π, or ℓ(ℓ+1)C_ℓ. */
  public enum Convention {
    CL,
    DL,
    LLCL
  }

  /** What the spectra are of. In polarisation they all need EE. */
  public enum Role {
    SKY,

    /** Needs BB too, and is zero beyond the file's end. */
    TENSOR,

    /** Needs BB too, unless a single column serves TT, EE and BB alike. */
    NOISE
  }

  /**
   * What the user says about the file. What is null or empty comes from the file.
   *
   * @param column that of TT, or of all noise: a name, or a number from 1
   * @param columns for each column of values in turn, the name of a {@link SpectrumName} or {@link
   *     #SKIP}
   * @param dimensionless whether the values are in units of T_CMB²
   * @param firstMultipole the ℓ of the first row of a file without an ℓ column
   */
  public record Request(
      @Nullable String column,
      List<String> columns,
      @Nullable String hdu,
      @Nullable Convention convention,
      @Nullable TemperatureUnit unit,
      boolean dimensionless,
      @Nullable Integer firstMultipole) {
    public static final String SKIP = "skip";
    public static final Request AS_IS = new Request(null, List.of(), null, null, null, false, null);
  }

  /** Reads the sky's TT, whatever else the file holds. */
  public static SpectrumFile read(ByteSource source, Request request) {
    return read(source, request, Role.SKY, Set.of(SpectrumName.TT));
  }

  /** Reads the wanted spectra, which include TT or EE, and looks at no others. */
  public static SpectrumFile read(
      ByteSource source, Request request, Role role, Set<SpectrumName> wanted) {
    return new SpectrumReader(source, request, role).read(wanted);
  }

  /** The first of the {@link #columns}: TT if it was wanted, and EE if not. */
  public double[] values() {
    return Objects.requireNonNull(columns.get(leading()));
  }

  public int lastMultipole() {
    return values().length - 1;
  }

  /** The first of {@link #allUpTo}. */
  public double[] upTo(int lmax) {
    return Objects.requireNonNull(allUpTo(lmax).get(leading()));
  }

  /** C_ℓ in µK² for ℓ from 0 to lmax, zero for ℓ = 0 and 1. Gaps and negative power are refused. */
  public Map<SpectrumName, double[]> allUpTo(int lmax) {
    int last = role == Role.TENSOR ? Math.min(lmax, lastMultipole()) : lmax;
    Map<SpectrumName, double[]> cut = new EnumMap<>(SpectrumName.class);
    columns.forEach(
        (spectrum, values) -> {
          ByteSource place =
              columns.size() > 1
                  ? new ByteSource(source.name() + ", " + spectrum, source.opener())
                  : source;
          double[] cl = Arrays.copyOf(MultipoleTable.upTo(place, values, last), lmax + 1);
          Arrays.fill(cl, 0, Math.min(2, cl.length), 0);
          checkSign(spectrum, cl);
          cut.put(spectrum, cl);
        });
    if (role != Role.NOISE
        && cut.values().stream().flatMapToDouble(Arrays::stream).allMatch(value -> value == 0)) {
      throw source.refusal(
          "the spectrum is zero up to lmax. Is this the " + leading() + " column?");
    }
    return cut;
  }

  private SpectrumName leading() {
    return columns.containsKey(SpectrumName.TT) ? SpectrumName.TT : SpectrumName.EE;
  }

  private void checkSign(SpectrumName spectrum, double[] cl) {
    for (int l = 2; l < cl.length && !spectrum.isCross(); l++) {
      if (cl[l] < 0) {
        throw source.refusal(
            "the power at l = %s is negative. Use a theory spectrum's %s column."
                .formatted(l, spectrum));
      }
    }
  }
}
