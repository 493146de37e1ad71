package org.skylike.pipeline.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.skylike.pipeline.load.Inputs.rounded;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.skylike.core.BadInputException;
import org.skylike.core.io.MapWriter;
import org.skylike.core.io.Ordering;
import org.skylike.core.model.BuiltInSpectra;
import org.skylike.core.resample.Degrader;
import org.skylike.core.sphere.Healpix;
import org.skylike.core.sphere.PixelSet;
import org.skylike.core.sphere.PixelWindow;
import org.skylike.pipeline.files.Locations;
import org.skylike.pipeline.files.OutputFile;
import org.skylike.pipeline.load.ExpectedSky;
import org.skylike.pipeline.load.Inputs;
import org.skylike.pipeline.load.ObservedSky;
import org.skylike.pipeline.load.Windows;
import org.skylike.pipeline.run.NoiseSection;
import org.skylike.pipeline.run.RunFile;
import org.skylike.pipeline.run.Sections;
import org.skylike.pipeline.run.WindowSection;

/** Smooths a run's map to a lower Nside, and writes all that a fit of the result needs. */
public final class Degrading {
  /** White noise for the new run, which hides what the mask and the cut at lmax leave over. */
  private static final double ADDED_RMS = 2;

  /** The multipoles that carry a fit's weight, in units of the new Nside. */
  private static final double USED_MULTIPOLES = 2;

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
  private final Healpix coarse;
  private final int lmax;
  private final double[] beam;
  private final double[] pixelWindow;
  private final double[] newWindow;
  private final double[] kernel;

  /** Reads the run's map, mask, beam and templates. */
  public Degrading(RunFile file, Target target) {
    run = file.sections();
    this.target = target;
    WindowSection windows = run.require(run.channel().windows(), "beam", "{fwhm_arcmin: 5}");
    sky =
        ObservedSky.read(
            run,
            run.channel().noise() != null ? run.channel().noise() : new NoiseSection(null, 0, 0),
            true,
            inputs);
    Healpix fine = sky.pixels().grid();
    if (target.nside() >= fine.nside()) {
      throw new BadInputException(
          "--nside %s is not below the map's Nside of %s.".formatted(target.nside(), fine.nside()));
    }
    coarse = new Healpix(target.nside());
    lmax = 3 * target.nside() - 1;
    beam = Windows.gaussian(target.fwhmArcmin(), lmax);
    pixelWindow = PixelWindow.compute(coarse, lmax);
    newWindow = IntStream.rangeClosed(0, lmax).mapToDouble(l -> beam[l] * pixelWindow[l]).toArray();
    double[] oldWindow = Windows.read(windows, fine, inputs).product(lmax);
    kernel =
        IntStream.rangeClosed(0, lmax)
            .mapToDouble(l -> l < 2 ? 1 : newWindow[l] / oldWindow[l])
            .toArray();
    if (!Arrays.stream(kernel).allMatch(factor -> Math.abs(factor) < 1.01)) {
      throw new BadInputException(
          "The map's own beam is wider than the new one of %s arcmin, and sharpening would blow up its noise. Raise --fwhm."
              .formatted(target.fwhmArcmin()));
    }
    if (beam[lmax] > 0.05) {
      inputs.warn(
          "A beam of %s arcmin is narrow for Nside %s: the map rings at the mask's edge, which can bias a fit. About %s is safe."
              .formatted(target.fwhmArcmin(), target.nside(), Target.standardFwhm(target.nside())));
    }
    checkSmoothedNoise(oldWindow);
  }

  /** What was understood, in a few lines. */
  public List<String> notes() {
    return inputs.notes();
  }

  public List<String> warnings() {
    return inputs.warnings();
  }

  /** Smoothed noise is no longer white, so the new run takes it for signal. */
  private void checkSmoothedNoise(double[] oldWindow) {
    if (run.channel().noise() == null) {
      inputs.warn(
          "The map's own noise was not given, and the new run takes it as negligible. To have that checked, add `--set noise.rms=...`.");
      return;
    }
    Healpix fine = sky.pixels().grid();
    int last = (int) Math.min(USED_MULTIPOLES * target.nside(), ExpectedSky.TABULATED);
    double[] cl = BuiltInSpectra.planck2018(last);
    double noise = Arrays.stream(sky.variance()).average().orElse(0) * fine.pixelArea();
    double modes = (last + 1.0) * (last + 1) - 4;
    double bias =
        IntStream.rangeClosed(2, last)
                .mapToDouble(l -> (2 * l + 1) * noise / (cl[l] * oldWindow[l] * oldWindow[l]))
                .sum()
            / modes;
    double error = Math.sqrt(2 / (modes * sky.pixels().size() / fine.pixelCount()));
    if (bias > error / 3) {
      inputs.warn(
          "The map's own noise, once smoothed, looks like signal. It raises the fitted amplitude by about %s%%, against an error of %s%%. Choose a lower --nside, or fit the map as it is."
              .formatted(rounded(100 * bias), rounded(100 * error)));
    }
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
    Map<String, OutputFile> files = claim(folder, names, overwrite);
    Degrader degrader = new Degrader(sky.pixels(), coarse, lmax);
    double[] coverage = degrader.coverage(newWindow);
    PixelSet kept = PixelSet.where(coarse, pixel -> coverage[pixel] >= target.threshold());
    if (kept.size() <= run.marginalize().count()) {
      throw new BadInputException(
          "Only %s pixels lie clear of the mask at Nside %s. Raise --nside, or lower --fwhm or --threshold."
              .formatted(kept.size(), target.nside()));
    }
    writeMap(
        file(files, "map.fits"),
        "TEMPERATURE",
        "uK",
        kept,
        degrader.smooth(sky.temperature(), kernel));
    for (int i = 0; i < templates.size(); i++) {
      writeMap(
          file(files, templates.get(i)),
          "TEMPERATURE",
          "",
          kept,
          degrader.smooth(sky.foregrounds().get(i), kernel));
    }
    double[] mask =
        Arrays.stream(coverage).map(share -> share >= target.threshold() ? 1 : 0).toArray();
    writeMap(file(files, "mask.fits"), "MASK", "", PixelSet.fullSky(coarse), mask);
    writeText(file(files, "beam.txt"), table("b_l", beam));
    writeText(file(files, "pixel_window.txt"), table("w_l", pixelWindow));
    writeText(file(files, "run.yaml"), runFile(templates));
    return "Wrote %s: Nside %s, beam %s arcmin, lmax %s, %s of %s pixels kept."
        .formatted(
            file(files, "run.yaml").location(),
            target.nside(),
            target.fwhmArcmin(),
            lmax,
            kept.size(),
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

  private void writeMap(
      OutputFile file, String column, String unit, PixelSet pixels, double[] wholeSky) {
    List<String> history =
        List.of(
            "Smoothed to a Gaussian beam of " + target.fwhmArcmin() + " arcmin",
            "Band limit l = " + lmax);
    MapWriter writer =
        new MapWriter("skylike degrade", "SKY", column, unit, Ordering.RING, sky.frame(), history);
    file.write(
        out ->
            writer.write(
                out,
                pixels,
                Arrays.stream(pixels.indices()).mapToDouble(pixel -> wholeSky[pixel]).toArray()));
  }

  private static void writeText(OutputFile file, String text) {
    file.write(out -> out.write(text.getBytes(UTF_8)));
  }

  private static String table(String name, double[] values) {
    return IntStream.range(0, values.length)
        .mapToObj(l -> l + " " + values[l] + "\n")
        .collect(Collectors.joining("", "# l " + name + "\n", ""));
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
            : run.toYaml("model", "params", "method", "surface");
    return """
        map: {file: map.fits}
        mask: {file: mask.fits}
        noise: {add_rms: %s}
        beam: {file: beam.txt}
        pixel_window: {file: pixel_window.txt}
        lmax: %s
        marginalize: %s
        %s"""
        .formatted(ADDED_RMS, lmax, modes, model);
  }
}
