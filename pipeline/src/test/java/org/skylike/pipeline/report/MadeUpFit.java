package org.skylike.pipeline.report;

import static org.skylike.core.model.Spectrum.BB;
import static org.skylike.core.model.Spectrum.EE;
import static org.skylike.core.model.Spectrum.TE;
import static org.skylike.core.model.Spectrum.TT;
import static org.skylike.core.posterior.MadeUpPeak.NO_BOUND;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.skylike.core.covariance.Covariance;
import org.skylike.core.covariance.Realizations;
import org.skylike.core.data.Observation;
import org.skylike.core.data.Templates;
import org.skylike.core.fit.FitContext;
import org.skylike.core.fit.FitProblem;
import org.skylike.core.fit.FitSettings;
import org.skylike.core.fit.FreeParameter;
import org.skylike.core.fit.SurfaceAxis;
import org.skylike.core.io.Frame;
import org.skylike.core.lanes.Lanes;
import org.skylike.core.layout.DataLayout;
import org.skylike.core.layout.Stokes;
import org.skylike.core.model.BandpowersModel;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.SpectrumModel;
import org.skylike.core.noise.NoiseModel;
import org.skylike.core.posterior.BestFit;
import org.skylike.core.posterior.MadeUpPeak;
import org.skylike.core.posterior.Posterior;
import org.skylike.core.signal.SignalModel;
import org.skylike.core.signal.Windows;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;
import org.skylike.pipeline.store.OutputFolder;
import org.skylike.schemas.BandFit;
import org.skylike.schemas.Calibration;
import org.skylike.schemas.FitState;
import org.skylike.schemas.Maximum;
import org.skylike.schemas.Plan;
import org.skylike.schemas.RoundKind;
import org.skylike.schemas.RoundSummary;
import org.skylike.schemas.Run;
import org.skylike.schemas.Status;
import org.skylike.transforms.PosteriorRecords;

/** The end of a fit with a chosen maximum, so that its files can be tested without a search. */
final class MadeUpFit {
  static final int LMAX = MadeUpPeak.LMAX;
  static final int REALIZATIONS = 25;

  final BestFit fit;
  PixelSet pixels = PixelSet.where(new Healpix(8), pixel -> pixel < 304 || pixel >= 464);
  List<Stokes> stokes = List.of(Stokes.I);
  private MadeUpPeak peak;
  List<String> warnings = List.of();
  Map<String, String> checksums = Map.of();

  private MadeUpFit(MadeUpPeak peak) {
    this.peak = peak;
    fit = peak.fit();
  }

  /** A fit that ends at each parameter's start. */
  MadeUpFit(SpectrumModel model, List<FreeParameter> free, double[][] covariance) {
    this(MadeUpPeak.of(model, free, covariance));
  }

  /** The same for a model whose spectrum follows its first parameter alone. */
  static MadeUpFit of(double[][] covariance, FreeParameter... free) {
    return new MadeUpFit(MadeUpPeak.of(covariance, free));
  }

  /** Gives it a calibrated surface; the function takes values in the order of the axes. */
  MadeUpFit withSurface(ToDoubleFunction<double[]> delta, SurfaceAxis... axes) {
    peak = peak.withSurface(delta, axes);
    return this;
  }

  /** Gives it a calibrated posterior, as −2 ln(L/L_max) at a point. */
  MadeUpFit with(ToDoubleFunction<double[]> delta) {
    peak = peak.with(delta);
    return this;
  }

  /** An amplitude at zero, whose likelihood falls as exp(−10 a). */
  static MadeUpFit ofNothing() {
    return of(MadeUpPeak.covariance(0, 0.1), new FreeParameter("a", 0, 0, NO_BOUND))
        .with(point -> 20 * point[0]);
  }

  /** Bands of BB and TE and a noise scale, fitted to I, Q and U. */
  static MadeUpFit polarized() {
    CmbSpectra flat =
        CmbSpectra.of(Map.of(TT, flat(1000), EE, flat(100), BB, flat(10), TE, flat(-30)));
    MadeUpFit made =
        new MadeUpFit(
            new BandpowersModel(flat, new int[] {2, 5, 12}, List.of(BB, TE)),
            List.of(
                new FreeParameter("BB_2", 2, 0, NO_BOUND),
                MadeUpPeak.unbounded("TE_1", 50),
                new FreeParameter("noise_scale", 1.5, 1, 2)),
            MadeUpPeak.covariance(0, 0.1, 4, 0.01));
    made.stokes = List.of(Stokes.values());
    return made;
  }

  /** The C_ℓ of a constant D_ℓ. */
  static double[] flat(double power) {
    double[] cl = new double[LMAX + 1];
    Arrays.setAll(cl, l -> l < 2 ? 0 : power * 2 * Math.PI / (l * (l + 1)));
    return cl;
  }

  FitProblem problem() {
    DataLayout layout =
        new DataLayout(List.of(stokes.stream().collect(Collectors.toMap(s -> s, s -> pixels))));
    double[] variance = new double[layout.size()];
    Arrays.setAll(variance, i -> 100 + pixels.indices()[i % pixels.size()] % 7 * 40);
    double[] window =
        IntStream.rangeClosed(0, LMAX).mapToDouble(l -> Math.exp(-l * (l + 1) / 500.0)).toArray();
    Observation blank =
        new Observation(
            layout,
            new double[layout.size()],
            NoiseModel.independent(variance),
            new Windows(Collections.nCopies(layout.fields(), window)),
            Templates.none().withMonopole(layout),
            Optional.of(Frame.ECLIPTIC));
    SignalModel model = fit.space().model();
    double[] map =
        Realizations.draw(
            blank, Covariance.of(blank, model, fit.space().modelValues(fit.point())), 3, 0);
    if (stokes.contains(Stokes.I)) {
      IntStream.range(0, pixels.size()).forEach(i -> map[i] += 5000);
    }
    return new FitProblem(blank.withValues(map), fit.space(), FitSettings.DEFAULT, List.of());
  }

  FitState state() {
    List<Double> point = list(fit.point());
    int dof = stokes.size() * pixels.size() - 1;
    List<RoundSummary> rounds = new ArrayList<>();
    for (RoundKind kind : List.of(RoundKind.SEARCH, RoundKind.CALIBRATE, RoundKind.SURFACE)) {
      Plan plan = new Plan(kind, point, point, List.of(), REALIZATIONS, 4);
      double step = kind == RoundKind.SURFACE ? 0 : 8 / Math.pow(30, rounds.size());
      List<Double> errors = List.of(NO_BOUND, 20.0, 0.4, 0.004 / (1 + rounds.size()));
      rounds.add(new RoundSummary(plan, dof + 9.0, errors, step, 9, 36L, 4, 5, List.of("scalar")));
    }
    List<Double> alphas =
        IntStream.range(0, REALIZATIONS).mapToObj(r -> 1 + Math.sin(r) * Math.sin(r * r)).toList();
    Posterior posterior = peak.posterior();
    return FitState.newBuilder()
        .setRun(
            Run.newBuilder()
                .setId("made-up")
                .setSpecification(UUID.randomUUID().toString())
                .setChecksums(checksums)
                .setNotes(List.copyOf(checksums.keySet()))
                .build())
        .setStatus(Status.CONVERGED)
        .setNames(fit.space().names())
        .setPixels(pixels.size())
        .setValues(stokes.size() * pixels.size())
        .setDegreesOfFreedom(dof)
        .setRounds(rounds)
        .setCalibration(new Calibration("made-up", 2, point, 1., .1, 1., alphas, point, List.of()))
        .setMaximum(
            new Maximum(
                point,
                Arrays.stream(fit.covariance()).map(MadeUpFit::list).toList(),
                list(fit.sigma()),
                Arrays.stream(fit.sigma()).mapToObj(s -> s / Math.sqrt(REALIZATIONS)).toList(),
                0.01))
        .setSurface(PosteriorRecords.toAvro(posterior.surface()))
        .setPosterior(PosteriorRecords.toAvro(posterior))
        .setBands(
            List.of(
                new BandFit(0, "TT", 2, 9, 900., 950., 100., 0.5),
                new BandFit(0, "TT", 10, LMAX, 900., 650., 100., -2.5)))
        .setWarnings(warnings)
        .build();
  }

  Path write(Path folder) throws IOException {
    return write(state(), folder);
  }

  Path write(FitState state, Path folder) throws IOException {
    FileSystems.setDefaultPipelineOptions(PipelineOptionsFactory.create());
    new OutputFolder(folder.toString())
        .writeResults(
            state,
            files -> {
              if (state.getStatus() == Status.CONVERGED) {
                ResultFiles.writeConverged(state, new FitContext(problem(), Lanes.best()), files);
              } else {
                ResultFiles.writeFailed(state, files);
              }
            });
    return folder;
  }

  private static List<Double> list(double[] values) {
    return Arrays.stream(values).boxed().toList();
  }
}
