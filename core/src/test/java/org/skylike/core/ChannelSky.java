package org.skylike.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Segment;
import org.skylike.core.layout.Stokes;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.ModelParameter;
import org.skylike.core.model.Spectrum;
import org.skylike.core.model.SpectrumModel;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.signal.SignalModel;
import org.skylike.core.signal.Windows;
import org.skylike.core.spectral.Bandpass;
import org.skylike.core.spectral.Channel;
import org.skylike.core.spectral.Foreground;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;

/** Small skies in several channels, which are named c0, c1 and so on. */
public final class ChannelSky {
  private ChannelSky() {}

  /** Flat C_ℓ: TT is 4, EE and TE are 1, and BB is r. */
  public record FlatCmb(int lmax) implements SpectrumModel {
    @Override
    public List<ModelParameter> parameters() {
      return List.of(new ModelParameter("r", 0.1, 0, Double.POSITIVE_INFINITY, false));
    }

    @Override
    public double[] spectrum(double[] values) {
      return flat(4);
    }

    @Override
    public CmbSpectra spectra(double[] values) {
      return CmbSpectra.temperature(spectrum(values))
          .with(Spectrum.EE, flat(1))
          .with(Spectrum.TE, flat(1))
          .with(Spectrum.BB, flat(values[0]));
    }

    @Override
    public boolean isPolarized() {
      return true;
    }

    private double[] flat(double power) {
      double[] spectrum = new double[lmax + 1];
      Arrays.fill(spectrum, power);
      return spectrum;
    }
  }

  /** With every foreground. */
  public static SignalModel model(int lmax, double... ghz) {
    List<Channel> channels = new ArrayList<>();
    for (double frequency : ghz) {
      channels.add(new Channel("c" + channels.size(), Optional.of(Bandpass.at(frequency))));
    }
    return new SignalModel(new FlatCmb(lmax), channels, EnumSet.allOf(Foreground.class));
  }

  /**
   * Blank maps under one mask, each with its own beam, level and pattern of noise.
   *
   * @param rms about that of every value
   */
  public static Observation blank(int nside, String stokes, int channels, double rms) {
    Healpix grid = new Healpix(nside);
    PixelSet pixels = PixelSet.where(grid, p -> grid.cosTheta(grid.ringOf(p)) > 0.1);
    Map<Stokes, PixelSet> masks = new EnumMap<>(Stokes.class);
    Stokes.ALL.stream().filter(s -> stokes.contains(s.name())).forEach(s -> masks.put(s, pixels));
    DataLayout layout = new DataLayout(Collections.nCopies(channels, masks));
    double[] variance = new double[layout.size()];
    List<double[]> windows = new ArrayList<>();
    int lmax = 5 * nside / 2;
    for (Segment segment : layout.segments()) {
      int c = segment.channel();
      for (int i = 0; i < segment.size(); i++) {
        variance[segment.first() + i] = rms * rms * (1 + c % 3) * (1 + 0.3 * Math.sin(i / 9.0 + c));
      }
      double[] window = new double[lmax + 1];
      Arrays.setAll(window, l -> Math.exp(-(1 + 1.0 / (1 + c)) * l * l / lmax / lmax));
      windows.add(window);
    }
    return new Observation(
        layout,
        new double[layout.size()],
        NoiseModel.independent(variance),
        new Windows(windows),
        Templates.none().withMonopole(layout));
  }
}
