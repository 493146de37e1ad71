package org.skylike.pipeline.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.skylike.pipeline.load.Inputs.rounded;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.MathArrays;
import org.skylike.core.BadInputException;
import org.skylike.core.io.MapWriter;
import org.skylike.core.io.Ordering;
import org.skylike.core.io.PolarizationConvention;
import org.skylike.core.layout.Stokes;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;
import org.skylike.pipeline.files.Locations;
import org.skylike.pipeline.files.OutputFile;
import org.skylike.pipeline.load.Bands;
import org.skylike.pipeline.load.ExpectedSky;
import org.skylike.pipeline.load.FieldWindow;
import org.skylike.pipeline.load.Inputs;
import org.skylike.pipeline.load.ObservedSky;
import org.skylike.pipeline.run.ChannelSection;
import org.skylike.pipeline.run.NoiseSection;
import org.skylike.pipeline.run.RunFile;
import org.skylike.pipeline.run.Sections;
import org.skylike.pipeline.run.StokesChoice;
import org.skylike.pipeline.run.WindowSection;

/** Smooths a run's map to a lower Nside, and writes all that a fit of the result needs. */
public final class Degrading {
  /** White noise for the new run, which hides what the mask and the cut at lmax leave over. */
  private static final double ADDED_RMS = 2;

  /** The same for Q and U, as a share of the rms of the real sky. */
  private static final double ADDED_SHARE = 0.1;

  /**
   * What to make.
   *
   * @param fwhmArcmin the Gaussian beam of the result, which replaces the map's own
   * @param threshold the share of its beam that must fall on observed sky for a pixel to be kept
   */
  public record Target(int nside, double fwhmArcmin, double threshold) {
    public Target {
      if (nside < 1 || nside > Healpix.MAX_NSIDE || Integer.bitCount(nside) != 1) {
        throw new BadInputException("--nside must be a power of two, not " + nside + ".");
      }
      if (!(fwhmArcmin > 0 && Double.isFinite(fwhmArcmin))) {
        throw new BadInputException("--fwhm must be above zero, not " + fwhmArcmin + ".");
      }
      if (!(threshold > 0 && threshold < 1)) {
        throw new BadInputException("--threshold must be between 0 and 1, not " + threshold + ".");
      }
    }

    /** About three pixels: 640′ at Nside 16. */
    public static double standardFwhm(int nside) {
      return 10_240.0 / nside;
    }
  }

  private final Sections run;
  private final Target target;
  private final Inputs inputs = new Inputs();
  private final ObservedSky sky;
  private final StokesChoice stokes;
  private final Healpix coarse;
  private final int lmax;
  private final DegradedNoise noise;

  /** That of each field; E and B share one. */
  private final List<Smoothing> smoothings = new ArrayList<>();

  /** Reads the run's map, mask, beam and templates. */
  public Degrading(RunFile file, Target target) {
    run = file.sections();
    this.target = target;
    if (run.hasChannels()) {
      throw run.refusal(
          "`degrade` takes one map, and this run lists `channels`. Give it a run file for each map, and then list the degraded maps as channels.");
    }
    ChannelSection channel = run.channels().get(0);
    stokes = channel.stokes();
    WindowSection windows = run.require(channel.windows(), "beam", "{fwhm_arcmin: 5}");
    NoiseSection noiseSection = Objects.requireNonNullElse(channel.noise(), NoiseSection.NONE);
    sky =
        inputs.within(
            Bands.read(run, inputs).get(0),
            own -> ObservedSky.read(run, channel, noiseSection, true, own));
    Healpix fine = sky.layout().grid();
    coarse = new Healpix(target.nside());
    lmax = 3 * target.nside() - 1;
    if (target.nside() >= fine.nside() || lmax > 2 * fine.nside()) {
      throw new BadInputException(
          "--nside %s is not below the map's Nside of %s by a third or more."
              .formatted(target.nside(), fine.nside()));
    }
    List<double[]> oldWindows =
        FieldWindow.read(windows, stokes, fine, inputs).stream()
            .map(field -> field.product(lmax))
            .toList();
    for (int[] spin : sky.layout().spins()) {
      double[] window = oldWindows.get(spin[0]);
      if (MathArrays.distanceInf(window, oldWindows.get(spin[spin.length - 1])) > 1e-3) {
        inputs.warn("The beams of E and B differ, and that of E is removed from both.");
      }
      Smoothing smoothing =
          new Smoothing(
              Arrays.stream(spin).mapToObj(sky.layout()::segment).toList(),
              window,
              coarse,
              target.fwhmArcmin());
      smoothings.addAll(Collections.nCopies(spin.length, smoothing));
    }
    if (smoothings.get(0).beam()[lmax] > 0.05) {
      inputs.warn(
          "A beam of %s arcmin is narrow for Nside %s: the map rings at the mask's edge, which can bias a fit. About %s is safe."
              .formatted(target.fwhmArcmin(), target.nside(), Target.standardFwhm(target.nside())));
    }
    noise = new DegradedNoise(sky, noiseSection, stokes, lmax, inputs);
    if (channel.noise() == null) {
      inputs.warn(
          "The map's own noise was not given, and the new run takes it as negligible. To have %s, add `--set noise.rms=...`."
              .formatted(stokes.polarization() ? "it carried over" : "that checked"));
    } else if (hasNoiseSpectrum()) {
      noise.checkAsSpectrum(inputs);
    } else if (!stokes.polarization()) {
      noise.checkAsSignal(target.nside(), oldWindows.get(0), inputs);
    }
  }

  /** What was understood, in a few lines. */
  public List<String> notes() {
    return inputs.notes();
  }

  public List<String> warnings() {
    return inputs.warnings();
  }

  /** Polarisation is too faint for its smoothed noise to be left out. */
  private boolean hasNoiseSpectrum() {
    return stokes.polarization() && noise.isPresent();
  }

  /**
   * Writes the map, mask, beam, pixel window, templates and a run file to a folder.
   *
   * @return a line that says what was made
   */
  public String write(String folder, boolean overwrite) {
    List<String> templates =
        IntStream.rangeClosed(1, sky.foregrounds().size())
            .mapToObj(n -> "template_" + n + ".fits")
            .toList();
    List<String> names =
        new ArrayList<>(
            List.of("map.fits", "mask.fits", "beam.txt", "pixel_window.txt", "run.yaml"));
    names.addAll(templates);
    if (hasNoiseSpectrum()) {
      names.add("noise.txt");
    }
    Map<String, OutputFile> files = claim(folder, names, overwrite);
    List<double[]> vectors =
        Stream.concat(Stream.of(sky.values()), sky.foregrounds().stream()).toList();
    List<Smoothing.Result> results = new ArrayList<>();
    List<PixelSet> kept = new ArrayList<>();
    for (int[] spin : sky.layout().spins()) {
      Smoothing.Result result = smoothings.get(spin[0]).apply(vectors, target.threshold());
      if (result.kept().size() <= run.marginalize().count(stokes)) {
        throw new BadInputException(
            "Only %s pixels lie clear of the mask at Nside %s. Raise --nside, or lower --fwhm or --threshold."
                .formatted(result.kept().size(), target.nside()));
      }
      results.add(result);
      kept.addAll(Collections.nCopies(spin.length, result.kept()));
    }
    for (int i = 0; i < vectors.size(); i++) {
      int vector = i;
      double[] values =
          results.stream()
              .flatMapToDouble(result -> Arrays.stream(result.maps().get(vector)))
              .toArray();
      writeMap(
          file(files, i == 0 ? "map.fits" : templates.get(i - 1)),
          stokes.columnNames(),
          i == 0 ? "uK" : "",
          kept,
          values);
    }
    writeMask(file(files, "mask.fits"), kept);
    writeText(
        file(files, "beam.txt"),
        table(
            field -> stokes.polarization() ? "b_" + fieldName(field) : "b_l",
            field -> smoothings.get(field).beam()));
    writeText(
        file(files, "pixel_window.txt"),
        table(
            field -> stokes.polarization() ? "w_" + fieldName(field) : "w_l",
            field -> smoothings.get(field).pixelWindow()));
    if (hasNoiseSpectrum()) {
      writeText(
          file(files, "noise.txt"),
          table(
              field -> fieldName(field).repeat(2),
              field -> noise.smoothed(field, smoothings.get(field).kernel())));
    }
    writeText(file(files, "run.yaml"), runFile(templates));
    return "Wrote %s: Nside %s, beam %s arcmin, lmax %s, %s of %s pixels kept."
        .formatted(
            file(files, "run.yaml").location(),
            target.nside(),
            target.fwhmArcmin(),
            lmax,
            kept.stream().mapToInt(PixelSet::size).max().orElseThrow(),
            coarse.pixelCount());
  }

  private Map<String, OutputFile> claim(String folder, List<String> names, boolean overwrite) {
    Map<String, OutputFile> files = new LinkedHashMap<>();
    for (String name : names) {
      OutputFile file = new OutputFile(Locations.resolve(Locations.absolute(folder), name));
      if (file.isAmong(inputs.reads()) || file.isAmong(List.of(run.location()))) {
        throw file.refusal("this is an input. Choose another --output folder.");
      }
      if (!overwrite && file.exists()) {
        throw file.refusal("the file exists. Choose another --output folder, or add --overwrite.");
      }
      files.put(name, file);
    }
    return files;
  }

  private static OutputFile file(Map<String, OutputFile> files, String name) {
    return Objects.requireNonNull(files.get(name));
  }

  private void writeMask(OutputFile file, List<PixelSet> kept) {
    double[] values = new double[kept.size() * coarse.pixelCount()];
    for (int field = 0; field < kept.size(); field++) {
      for (int pixel : kept.get(field).indices()) {
        values[field * coarse.pixelCount() + pixel] = 1;
      }
    }
    List<String> columns =
        stokes.polarization()
            ? stokes.parameters().stream().map(one -> one + "_MASK").toList()
            : List.of("MASK");
    writeMap(file, columns, "", Collections.nCopies(kept.size(), PixelSet.fullSky(coarse)), values);
  }

  private void writeMap(
      OutputFile file, List<String> columns, String unit, List<PixelSet> pixels, double[] values) {
    List<String> history =
        List.of(
            "Smoothed to a Gaussian beam of " + target.fwhmArcmin() + " arcmin",
            "Band limit l = " + lmax);
    Optional<PolarizationConvention> convention =
        Optional.of(PolarizationConvention.COSMO).filter(any -> stokes.polarization());
    MapWriter writer =
        new MapWriter(
            "skylike degrade",
            "SKY",
            columns,
            unit,
            Ordering.RING,
            sky.frame(),
            convention,
            history);
    file.write(out -> writer.write(out, pixels, values));
  }

  private static void writeText(OutputFile file, String text) {
    file.write(out -> out.write(text.getBytes(UTF_8)));
  }

  private String fieldName(int field) {
    return stokes.parameters().get(field).field();
  }

  /** Text with ℓ, and a column for each field. */
  private String table(IntFunction<String> name, IntFunction<double[]> values) {
    List<double[]> columns = IntStream.range(0, smoothings.size()).mapToObj(values).toList();
    String heading =
        IntStream.range(0, columns.size())
            .mapToObj(name)
            .collect(Collectors.joining(" ", "# l ", "\n"));
    return IntStream.rangeClosed(0, lmax)
        .mapToObj(
            l ->
                columns.stream()
                    .map(column -> " " + column[l])
                    .collect(Collectors.joining("", String.valueOf(l), "\n")))
        .collect(Collectors.joining("", heading, ""));
  }

  private String noiseKeys() {
    if (!stokes.polarization()) {
      return "add_rms: " + ADDED_RMS;
    }
    Smoothing smoothing = smoothings.get(smoothings.size() - 1);
    int last = Math.min(lmax, ExpectedSky.TABULATED);
    double[] ee = ExpectedSky.spectrum(Stokes.Q, last);
    double variance =
        IntStream.rangeClosed(2, last)
            .mapToDouble(
                l ->
                    (2 * l + 1)
                        / (8 * Math.PI)
                        * ee[l]
                        * Math.pow(smoothing.beam()[l] * smoothing.pixelWindow()[l], 2))
            .sum();
    return "add_rms: {%sP: %s}%s"
        .formatted(
            stokes.temperature() ? "I: " + ADDED_RMS + ", " : "",
            rounded(ADDED_SHARE * Math.sqrt(variance)),
            hasNoiseSpectrum() ? ", spectrum: {file: noise.txt, convention: cl, unit: uK}" : "");
  }

  private String runFile(List<String> templates) {
    List<String> modes = new ArrayList<>();
    if (run.marginalize().monopole()) {
      modes.add("monopole");
    }
    if (run.marginalize().dipole()) {
      modes.add("dipole");
    }
    templates.forEach(name -> modes.add("{file: " + name + "}"));
    String model =
        run.model() == null
            ? "model: {type: template}\nparams: {amplitude: {start: 1}}\n" + run.toYaml("method")
            : run.toYaml("model", "foregrounds", "params", "method", "surface");
    return """
        map: {file: map.fits%s}
        mask: {file: mask.fits}
        noise: {%s}
        beam: {file: beam.txt}
        pixel_window: {file: pixel_window.txt}
        lmax: %s
        marginalize: %s
        %s"""
        .formatted(
            stokes.polarization() ? ", stokes: " + stokes : "", noiseKeys(), lmax, modes, model);
  }
}
