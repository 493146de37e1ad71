package org.skylike.core.posterior;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.skylike.core.TestSky;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.ParameterSpace;
import org.skylike.core.fit.SurfaceAxis;
import org.skylike.core.model.BuiltInSpectra;
import org.skylike.core.model.ModelParameter;
import org.skylike.core.model.SpectrumModel;

/**
 * A chosen maximum and the likelihood around it, so that no search is needed.
 *
 * @param delta −2 ln(L/L_max) at a point; null for the Gaussian
 */
public record MadeUpPeak(BestFit fit, List<SurfaceAxis> axes, ToDoubleFunction<double[]> delta) {
  public static final double NO_BOUND = Double.POSITIVE_INFINITY;
  public static final int LMAX = 23;

  /** A peak at each parameter's start. */
  public static MadeUpPeak of(
      SpectrumModel model, List<FreeParameter> free, double[][] covariance) {
    ParameterSpace space = new ParameterSpace(model, free, Map.of());
    double[] sigma =
        IntStream.range(0, free.size()).mapToDouble(i -> Math.sqrt(covariance[i][i])).toArray();
    double[][] finite =
        Arrays.stream(covariance)
            .map(row -> Arrays.stream(row).map(c -> Double.isFinite(c) ? c : 0).toArray())
            .toArray(double[][]::new);
    return new MadeUpPeak(new BestFit(space, space.start(), finite, sigma), List.of(), null);
  }

  /** The same for a model whose spectrum follows its first parameter alone. */
  public static MadeUpPeak of(double[][] covariance, FreeParameter... free) {
    SpectrumModel model =
        new SpectrumModel() {
          @Override
          public List<ModelParameter> parameters() {
            return Arrays.stream(free)
                .map(p -> new ModelParameter(p.name(), p.start(), p.min(), p.max(), true))
                .toList();
          }

          @Override
          public double[] spectrum(double[] values) {
            return Arrays.stream(BuiltInSpectra.planck2018(LMAX)).map(c -> c * values[0]).toArray();
          }
        };
    return of(model, List.of(free), covariance);
  }

  public static FreeParameter unbounded(String name, double value) {
    return new FreeParameter(name, value, -NO_BOUND, NO_BOUND);
  }

  /** A covariance whose correlations fall off as a power of the distance between parameters. */
  public static double[][] covariance(double correlation, double... sigma) {
    double[][] rows = new double[sigma.length][sigma.length];
    for (int i = 0; i < sigma.length; i++) {
      for (int j = 0; j < sigma.length; j++) {
        rows[i][j] = sigma[i] * sigma[j] * Math.pow(correlation, Math.abs(i - j));
      }
    }
    return rows;
  }

  /** With a calibrated surface; the function takes values in the order of the axes. */
  public MadeUpPeak withSurface(ToDoubleFunction<double[]> ofNode, SurfaceAxis... grid) {
    List<String> names = fit.space().names();
    int[] order = Arrays.stream(grid).mapToInt(axis -> names.indexOf(axis.name())).toArray();
    return new MadeUpPeak(
        fit,
        List.of(grid),
        point -> ofNode.applyAsDouble(Arrays.stream(order).mapToDouble(i -> point[i]).toArray()));
  }

  /** With a likelihood of its own, as a function of a point. */
  public MadeUpPeak with(ToDoubleFunction<double[]> ofPoint) {
    return new MadeUpPeak(fit, axes, ofPoint);
  }

  public Posterior posterior() {
    FitProblem problem = new FitProblem(TestSky.cut(2, 10), fit.space(), FitSettings.DEFAULT, axes);
    return delta == null
        ? Sampling.ofGaussian(problem, fit).posterior(null, new double[0])
        : new Sampling(problem, fit, delta)
            .posterior(new Posterior.Accuracy(0.05, 0.2, 6), new double[0]);
  }
}
