package org.skylike.runners.cli;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.skylike.core.BadInputException;
import org.skylike.core.model.LcdmModel;
import org.skylike.core.model.ModelAccuracy;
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
    description = "Fits the built-in lcdm model anew. For maintainers.")
@SuppressWarnings("NullAway.Init")
final class RebuildLcdmCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "INDEX", description = "The index of the spectra to fit.")
  private String index;

  @Option(names = "--test", paramLabel = "INDEX", description = "Other spectra, to test on.")
  private @Nullable String test;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "FILE",
      description = "The new lcdm.bin.")
  private Path output;

  @Override
  public Integer call() throws IOException {
    SpectrumTable table = TableIndex.read(index, LcdmModel.MAX_LMAX);
    SpectrumTable unseen = test == null ? null : TableIndex.read(test, LcdmModel.MAX_LMAX);
    if (unseen != null && !unseen.names().equals(table.names())) {
      throw new BadInputException(test + ": its columns must be those of " + index + ".");
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    LcdmModel model = LcdmModel.rebuild(table, bytes);
    try {
      Files.write(output, bytes.toByteArray());
    } catch (IOException e) {
      throw new BadInputException(output + ": the file cannot be written: " + e, e);
    }
    PrintWriter out = spec.commandLine().getOut();
    out.printf("%s: %d bytes%n", output, bytes.size());
    out.printf("cross-validated error: %.2e rms%n", ModelAccuracy.rms(model.relativeError()));
    if (unseen != null) {
      DoubleSummaryStatistics squares = squaredErrors(model, unseen);
      out.printf(
          "error on %d unseen spectra: %.2e rms, %.2e at worst%n",
          unseen.points().length, Math.sqrt(squares.getAverage()), Math.sqrt(squares.getMax()));
    }
    return 0;
  }

  private static DoubleSummaryStatistics squaredErrors(LcdmModel model, SpectrumTable table) {
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    for (int i = 0; i < table.points().length; i++) {
      double[] cl = model.spectrum(table.points()[i]);
      for (int l = 2; l < cl.length; l++) {
        squares.accept(Math.pow(cl[l] / table.spectra()[i][l] - 1, 2));
      }
    }
    return squares;
  }
}
