package org.skylike.runners.cli;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.model.LcdmFit;
import org.skylike.core.model.Spectrum;
import org.skylike.core.model.SpectrumTable;
import org.skylike.pipeline.load.TableIndex;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "rebuild-lcdm",
    hidden = true,
    description = "Fits a part of the built-in lcdm model anew. For maintainers.")
@SuppressWarnings("NullAway.Init")
final class RebuildLcdmCommand implements Callable<Integer> {
  /** Errors are given apart up to here, where reionisation shapes polarisation. */
  private static final int BUMP = 40;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "INDEX", description = "The index of the spectra to fit.")
  private String index;

  @Option(
      names = "--part",
      paramLabel = "PART",
      description = "temperature (the default), polarization or tensor.")
  private LcdmFit.Part part = LcdmFit.Part.TEMPERATURE;

  @Option(names = "--test", paramLabel = "INDEX", description = "Other spectra, to test on.")
  private @Nullable String test;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "FILE",
      description = "The new resource.")
  private Path output;

  @Override
  public Integer call() throws IOException {
    Set<Spectrum> wanted = Spectrum.measuredBy(true, part != LcdmFit.Part.TEMPERATURE);
    SpectrumTable table = TableIndex.read(index, part.lmax(), wanted);
    SpectrumTable unseen = test == null ? null : TableIndex.read(test, part.lmax(), wanted);
    if (unseen != null && !unseen.names().equals(table.names())) {
      throw new BadInputException(test + ": its columns must be those of " + index + ".");
    }
    LcdmFit fit = LcdmFit.of(part, table);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    fit.write(bytes);
    try {
      Files.write(output, bytes.toByteArray());
    } catch (IOException e) {
      throw new BadInputException(output + ": the file cannot be written: " + e, e);
    }
    PrintWriter out = spec.commandLine().getOut();
    out.printf("%s: %d bytes, for %s%n", output, bytes.size(), part.resource());
    for (Spectrum spectrum : part.spectra()) {
      print(out, spectrum + ", cross-validated", new double[][] {fit.error(spectrum)});
      if (unseen != null) {
        print(
            out,
            spectrum + ", on " + unseen.points().length + " unseen spectra",
            fit.misses(unseen, spectrum));
      }
    }
    return 0;
  }

  private void print(PrintWriter out, String label, double[][] errors) {
    DoubleSummaryStatistics low = squares(errors, 2, BUMP);
    DoubleSummaryStatistics high = squares(errors, BUMP + 1, part.lmax());
    out.printf(
        "%s: %.2e rms up to l = %d, %.2e above, %.2e at worst%n",
        label,
        Math.sqrt(low.getAverage()),
        BUMP,
        Math.sqrt(high.getAverage()),
        Math.sqrt(Math.max(low.getMax(), high.getMax())));
  }

  private static DoubleSummaryStatistics squares(double[][] errors, int first, int last) {
    return Arrays.stream(errors)
        .flatMapToDouble(error -> Arrays.stream(error, first, last + 1))
        .map(error -> error * error)
        .summaryStatistics();
  }
}
