package org.skylike.runners.cli;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.io.FileKind;
import org.skylike.pipeline.files.Locations;
import org.skylike.pipeline.run.RunFile;
import org.skylike.pipeline.tools.Degrading;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "degrade",
    description = {
      "Smooths a masked map to a lower Nside, in harmonic space.",
      "Writes map.fits, mask.fits, beam.txt, pixel_window.txt and a run.yaml that fits them.",
      "For Q and U it also writes noise.txt, the spectrum of the smoothed noise."
    },
    footer = {
      "%nExamples:",
      "  skylike degrade run.yaml --nside 32 --output n32",
      "  skylike degrade sky.fits --mask mask.fits --input-fwhm 5 --nside 32 -o n32"
    })
@SuppressWarnings("NullAway.Init")
final class DegradeCommand implements Runnable {
  @Spec private CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "INPUT",
      description = "A run file that names the map, its mask and its beam; or the map itself.")
  private String input = "";

  @Option(names = "--nside", required = true, paramLabel = "N", description = "The new Nside.")
  private int nside;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "The folder to write to.")
  private String output = "";

  @Option(
      names = "--fwhm",
      paramLabel = "ARCMIN",
      description = "The Gaussian beam of the result. Default: 10240/N, about three pixels.")
  private @Nullable Double fwhm;

  @Option(
      names = "--threshold",
      paramLabel = "SHARE",
      description =
          "Keeps a pixel if this share of its beam is on observed sky. Default: ${DEFAULT-VALUE}.")
  private double threshold = 0.9;

  @Option(names = "--mask", paramLabel = "MASK.fits", description = "The mask of the input map.")
  private @Nullable String mask;

  @Option(
      names = "--input-fwhm",
      paramLabel = "ARCMIN",
      description =
          "The Gaussian beam of the input map. For another shape, use --set beam.file=FILE.")
  private @Nullable Double inputFwhm;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "Sets a run-file key for the input, as in map.unit=uK or map.stokes=IQU. Repeatable.")
  private List<String> overrides = new ArrayList<>();

  @Option(names = "--overwrite", description = "Replaces files in DIR, but never an input.")
  private boolean overwrite;

  @Override
  public void run() {
    Degrading.Target target =
        new Degrading.Target(
            nside, fwhm != null ? fwhm : Degrading.Target.standardFwhm(nside), threshold);
    Degrading degrading = new Degrading(readInput(), target);
    Notices.print(degrading.notes(), degrading.warnings(), spec.commandLine().getErr());
    spec.commandLine().getOut().println(degrading.write(output, overwrite));
  }

  private RunFile readInput() {
    List<String> keys = new ArrayList<>();
    if (mask != null) {
      keys.add("mask.file=" + Locations.absolute(mask));
    }
    if (inputFwhm != null) {
      keys.add("beam={fwhm_arcmin: " + inputFwhm + "}");
    }
    keys.addAll(overrides);
    if (!FileKind.isFits(Locations.source(Locations.absolute(input)))) {
      return RunFile.read(input, keys);
    }
    if (keys.stream().noneMatch(key -> key.startsWith("beam"))) {
      throw new BadInputException(
          "The beam of "
              + input
              + " is needed, to replace it. Give --input-fwhm (0 for none) or --set beam.file=FILE.");
    }
    return RunFile.ofMap(input, keys);
  }
}
