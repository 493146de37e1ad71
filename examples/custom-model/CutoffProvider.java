import java.util.List;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.ModelOptions;
import org.skylike.core.model.ModelParameter;
import org.skylike.core.model.Spectrum;
import org.skylike.core.model.SpectrumModel;
import org.skylike.core.model.SpectrumModelProvider;

/** A template times amplitude * (1 - exp(-(l / l_cut)^steepness)): less power on large scales. */
public final class CutoffProvider implements SpectrumModelProvider {
  @Override
  public String type() {
    return "cutoff";
  }

  @Override
  public List<String> keys() {
    return List.of("spectrum", "steepness");
  }

  @Override
  public SpectrumModel create(int lmax, ModelOptions options) {
    return new Cutoff(options.spectra("spectrum"), options.number("steepness", 2));
  }

  private record Cutoff(CmbSpectra template, double steepness) implements SpectrumModel {
    @Override
    public List<ModelParameter> parameters() {
      return List.of(
          new ModelParameter("amplitude", 1, 0, Double.POSITIVE_INFINITY, false),
          new ModelParameter("l_cut", 3, 0.5, 100, false));
    }

    @Override
    public double[] spectrum(double[] values) {
      return damped(Spectrum.TT, values);
    }

    // A model of temperature alone leaves out the next two methods.
    @Override
    public CmbSpectra spectra(double[] values) {
      CmbSpectra spectra = template;
      for (Spectrum spectrum : template.present()) {
        spectra = spectra.with(spectrum, damped(spectrum, values));
      }
      return spectra;
    }

    @Override
    public boolean isPolarized() {
      return true;
    }

    private double[] damped(Spectrum spectrum, double[] values) {
      double[] cl = template.get(spectrum);
      for (int l = 2; l < cl.length; l++) {
        cl[l] = values[0] * cl[l] * (1 - Math.exp(-Math.pow(l / values[1], steepness)));
      }
      return cl;
    }
  }
}
