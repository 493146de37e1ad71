package org.skylike.pipeline.load;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.skylike.core.BadInputException;
import org.skylike.core.io.ByteSource;
import org.skylike.core.io.SpectrumFile;
import org.skylike.core.io.TextTable;
import org.skylike.core.lanes.Parallel;
import org.skylike.core.model.CmbSpectra;
import org.skylike.core.model.FileSpectra;
import org.skylike.core.model.ModelAccuracy;
import org.skylike.core.model.Spectrum;
import org.skylike.core.model.SpectrumTable;
import org.skylike.core.model.TableModel;
import org.skylike.pipeline.files.Locations;
import org.skylike.pipeline.run.SpectrumReference;

/** Reads an index of spectra: a column for each parameter, and {@code file} for the paths. */
public final class TableIndex {
  private final String location;
  private final ByteSource source;
  private final TextTable table;
  private final int fileColumn;

  private TableIndex(String location, Inputs inputs) {
    this.location = location;
    source = inputs.source(location);
    table = TextTable.read(source);
    fileColumn =
        table.names().stream().map(name -> name.toLowerCase(Locale.ROOT)).toList().indexOf("file");
    if (fileColumn < 0) {
      throw source.refusal(
          "it has no column `file`. Its first line must name each parameter and then that column, as in `omega_b,H0,file`.");
    }
  }

  /** The spectra, up to lmax, that the index at a path or URL lists. */
  public static SpectrumTable read(String location, int lmax, Set<Spectrum> wanted) {
    Inputs inputs = new Inputs();
    return new TableIndex(Locations.absolute(location), inputs)
        .spectra(SpectrumFile.Request.AS_IS, lmax, wanted, inputs);
  }

  /** The reference's reading keys apply to every spectrum in the index. */
  static TableModel model(
      SpectrumReference reference, int lmax, Set<Spectrum> fitted, Inputs inputs) {
    TableIndex index = new TableIndex(reference.location(), inputs);
    SpectrumTable spectra = index.spectra(reference.request(), lmax, fitted, inputs);
    TableModel model;
    try {
      model = new TableModel(spectra);
    } catch (BadInputException e) {
      throw new BadInputException(index.location + ": " + e.getMessage(), e);
    }
    inputs.note(
        String.format(
            Locale.ROOT,
            "model: %d spectra, interpolated by %s; cross-validated error %.1e rms",
            spectra.points().length,
            model.method(),
            ModelAccuracy.rms(model)));
    return model;
  }

  private SpectrumTable spectra(
      SpectrumFile.Request request, int lmax, Set<Spectrum> wanted, Inputs inputs) {
    int[] columns = parameterColumns();
    double[][] points = new double[table.rowCount()][columns.length];
    for (int row = 0; row < points.length; row++) {
      for (int i = 0; i < columns.length; i++) {
        points[row][i] = table.number(row, columns[i]);
      }
    }
    List<ByteSource> sources = files().stream().map(inputs::source).toList();
    SpectrumFile[] files = new SpectrumFile[sources.size()];
    Parallel.forEach(
        files.length,
        row ->
            files[row] =
                FileSpectra.read(sources.get(row), request, SpectrumFile.Role.SKY, wanted).file());

    List<CmbSpectra> spectra = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (int row = 0; row < files.length; row++) {
      checkAlike(files[row], files[0]);
      spectra.add(positive(files[row], lmax));
      warnings.addAll(files[row].warnings());
    }
    inputs.note(
        "spectrum: " + Inputs.fileName(sources.get(0).name()) + ", " + files[0].description());
    if (!warnings.isEmpty()) {
      int more = warnings.size() - 1;
      inputs.warn(
          warnings.get(0)
              + (more > 0 ? " The table's files gave " + more + " more warnings." : ""));
    }
    List<String> names = IntStream.of(columns).mapToObj(table.names()::get).toList();
    return new SpectrumTable(names, points, spectra);
  }

  /** A first column without a heading holds the row numbers of pandas or R. */
  private int[] parameterColumns() {
    List<String> names = table.names();
    int[] columns =
        IntStream.range(names.get(0).isEmpty() ? 1 : 0, names.size())
            .filter(column -> column != fileColumn && !holdsRemarks(column))
            .toArray();
    if (columns.length == 0) {
      throw source.refusal("it has no column of parameter values beside `file`.");
    }
    for (int column : columns) {
      String name = names.get(column);
      if (!name.matches("[^\\s,=]+") || names.lastIndexOf(name) != column) {
        throw source.refusal(
            "column %s is headed '%s'. Give it a name of its own, without spaces, commas or =."
                .formatted(column + 1, name));
      }
    }
    return columns;
  }

  private boolean holdsRemarks(int column) {
    return IntStream.range(0, table.rowCount())
        .noneMatch(row -> table.text(row, column).matches("\\W?\\.?\\d.*"));
  }

  private List<String> files() {
    List<String> files = new ArrayList<>();
    Map<String, Integer> lines = new HashMap<>();
    for (int row = 0; row < table.rowCount(); row++) {
      String name = table.text(row, fileColumn);
      int line = table.line(row);
      if (name.isEmpty()) {
        throw source.refusal("line " + line + " names no file.");
      }
      String file = Locations.sibling(location, name);
      if (!Locations.exists(file)) {
        throw source.refusal(
            "line %s names %s, but there is no file %s. Paths start from the index's folder."
                .formatted(line, name, file));
      }
      Integer earlier = lines.put(file, line);
      if (earlier != null) {
        throw source.refusal(
            "lines %s and %s both name %s. Each sample needs its own spectrum."
                .formatted(earlier, line, name));
      }
      files.add(file);
    }
    return files;
  }

  private static void checkAlike(SpectrumFile file, SpectrumFile first) {
    if (!file.columns().keySet().equals(first.columns().keySet())) {
      throw file.source()
          .refusal(
              "it holds %s, but %s holds %s. The files of a table must hold the same spectra."
                  .formatted(
                      file.columns().keySet(), first.source().name(), first.columns().keySet()));
    }
  }

  private static CmbSpectra positive(SpectrumFile file, int lmax) {
    CmbSpectra spectra = new FileSpectra(file).upTo(lmax);
    Spectrum leading = spectra.present().iterator().next();
    for (int l = 2; l <= lmax; l++) {
      if (spectra.at(leading, l) == 0) {
        throw file.source()
            .refusal(
                "the power at l = %s is zero, and a table needs its %s positive. Lower lmax, or compute the spectra further."
                    .formatted(l, leading));
      }
    }
    return spectra;
  }
}
