package org.skylike.pipeline.validation;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import org.skylike.core.BadInputException;
import org.skylike.pipeline.files.AvroFiles;
import org.skylike.pipeline.files.Content;
import org.skylike.pipeline.files.Folder;
import org.skylike.pipeline.files.OutputFile;
import org.skylike.schemas.FitState;

/** The folder of a study of many fits, on any of Beam's file systems. */
public record StudyFolder(String location) implements Serializable {
  private static final String FITS = "fits.avro";

  /** Creates the folder, and refuses one that holds an earlier study or cannot be written. */
  public void claim() {
    if (file(FITS).exists()) {
      throw new BadInputException(
          "The output folder " + location + " already holds a study. Name another, or delete it.");
    }
    new Folder(location).requireWritable();
  }

  public void writeText(String name, String text) {
    file(name).write(Content.of(text));
  }

  /** Draws panels side by side, {@code columns} to a row, into a PNG file. */
  public void writeFigure(String name, int columns, List<Panel> panels) {
    file(name).write(out -> Panel.writePng(panels, columns, out));
  }

  /** The final states that {@link FitAndGather} stored, in the order of their ids. */
  public List<FitState> readFits() throws IOException {
    return AvroFiles.readAll(new Folder(location), FITS, FitState.class);
  }

  void writeFits(List<FitState> fits) throws IOException {
    AvroFiles.write(new Folder(location), FITS, fits);
  }

  private OutputFile file(String name) {
    return OutputFile.at(location + (location.endsWith("/") ? "" : "/") + name);
  }
}
