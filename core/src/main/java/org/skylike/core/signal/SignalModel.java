package org.skylike.core.signal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.ModelParameter;
import org.skylike.core.model.Spectrum;
import org.skylike.core.model.SpectrumModel;

/**
 * From parameters to the signal in every field: a theory of the sky, and what lies between it and
 * the maps. Immutable.
 */
public final class SignalModel {
  /** Turns the polarisation, before the beam. Its effect repeats after 180°. */
  private static final ModelParameter ROTATION =
      new ModelParameter("rotation_deg", 0, -90, 90, false);

  /** Multiplies all of the noise, which must stay positive. */
  private static final ModelParameter NOISE_SCALE =
      new ModelParameter("noise_scale", 1, 1e-6, Double.POSITIVE_INFINITY, false);

  /** By the Stokes parameters whose fields it relates. */
  private static final Spectrum[][] SPECTRA = {
    {Spectrum.TT, Spectrum.TE, Spectrum.TB},
    {Spectrum.TE, Spectrum.EE, Spectrum.EB},
    {Spectrum.TB, Spectrum.EB, Spectrum.BB}
  };

  private final SpectrumModel cmb;
  private final int ownCount;
  private final List<ModelParameter> parameters;

  /** A theory that has a parameter of the same name as one of those added here keeps its own. */
  public SignalModel(SpectrumModel cmb) {
    this.cmb = cmb;
    List<ModelParameter> own = cmb.parameters();
    ownCount = own.size();
    Stream<ModelParameter> added =
        Stream.of(ROTATION, NOISE_SCALE)
            .filter(extra -> own.stream().noneMatch(p -> p.name().equals(extra.name())));
    parameters = Stream.concat(own.stream(), added).toList();
  }

  /** The spectrum that relates the fields of two segments. */
  public static Spectrum spectrumOf(Segment one, Segment other) {
    return SPECTRA[one.stokes().index()][other.stokes().index()];
  }

  /** The theory, whose parameters come first. */
  public SpectrumModel cmb() {
    return cmb;
  }

  /** The parameters, in the order of every array of {@code values}. */
  public List<ModelParameter> parameters() {
    return parameters;
  }

  /** The temperature's C_ℓ in µK², without beam. */
  public double[] spectrum(double[] values) {
    return cmb.spectrum(Arrays.copyOf(values, ownCount));
  }

  /** Every C_ℓ in µK² after the rotation, without beam. */
  public CmbSpectra spectra(double[] values) {
    CmbSpectra spectra = cmb.spectra(Arrays.copyOf(values, ownCount));
    double degrees = added(ROTATION, values);
    return degrees == 0 ? spectra : spectra.rotated(degrees);
  }

  /** As {@link SpectrumModel#derived}. */
  public Map<String, Double> derived(double[] values) {
    return cmb.derived(Arrays.copyOf(values, ownCount));
  }

  /** S_ℓ in µK². */
  public SpectrumMatrix signal(double[] values, DataLayout layout, Windows windows) {
    if (!layout.isPolarized()) {
      double[] spectrum = spectrum(values);
      return windows.apply((a, b) -> spectrum);
    }
    CmbSpectra spectra = spectra(values);
    return windows.apply((a, b) -> spectra.get(spectrumOf(layout.segment(a), layout.segment(b))));
  }

  /** The factor on all of the noise. */
  public double noiseScale(double[] values) {
    return added(NOISE_SCALE, values);
  }

  private double added(ModelParameter parameter, double[] values) {
    int index = parameters.subList(ownCount, parameters.size()).indexOf(parameter);
    return index < 0 ? parameter.standard() : values[ownCount + index];
  }
}
